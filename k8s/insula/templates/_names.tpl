{{/* The labels of one component. Takes (list $ component). */}}
{{- define "insula.labels" -}}
app.kubernetes.io/name: insula
app.kubernetes.io/instance: {{ quote (first .).Release.Name }}
{{- with last . }}
app.kubernetes.io/component: {{ . }}
{{- end }}
{{- end }}

{{/* The name and labels of one component's object. Takes (list $ component). */}}
{{- define "insula.metadata" -}}
name: {{ (first .).Release.Name }}-{{ last . }}
labels:
  {{- include "insula.labels" . | nindent 2 }}
{{- end }}

{{- define "insula.secretName" -}}
{{ .Values.existingSecret | default (printf "%s-keys" .Release.Name) }}
{{- end }}

{{/* One service's values over the defaults, as YAML. Takes (list $ service). */}}
{{- define "insula.serviceValues" -}}
{{- $values := (first .).Values }}
{{- mergeOverwrite (deepCopy $values.defaults) (get $values.services (last .) | default dict) | toYaml }}
{{- end }}

{{/* The declared tenants, and that of `serverName` if it is not among them, as a JSON list. */}}
{{- define "insula.tenants" -}}
{{- $tenants := .Values.tenants }}
{{- $names := list }}
{{- range $tenants }}{{ $names = append $names (lower .server_name) }}{{ end }}
{{- if and .Values.serverName (not (has (lower .Values.serverName) $names)) }}
{{- $tenants = prepend $tenants (dict "server_name" .Values.serverName) }}
{{- end }}
{{- toJson $tenants }}
{{- end }}

{{/* Every host to route, as a JSON list. Routes cannot name a port or an address. */}}
{{- define "insula.hosts" -}}
{{- $given := .Values.hosts }}
{{- range include "insula.tenants" . | fromJsonArray }}
{{- $given = concat $given (list .server_name) (.hosts | default list) }}
{{- end }}
{{- $hosts := list }}
{{- range $given }}
{{- $host := regexReplaceAll ":[0-9]+$" (lower .) "" }}
{{- if not (regexMatch "^[0-9.]+$" $host) }}{{ $hosts = append $hosts $host }}{{ end }}
{{- end }}
{{- uniq $hosts | toJson }}
{{- end }}
