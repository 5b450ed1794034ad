{{/* Takes (list $ name hooks arguments volumes). */}}
{{- define "insula.job" }}
{{- $root := first . }}
{{- $component := list $root (index . 1) }}
---
apiVersion: batch/v1
kind: Job
metadata:
  {{- include "insula.metadata" $component | nindent 2 }}
  annotations:
    helm.sh/hook: {{ index . 2 }}
    helm.sh/hook-delete-policy: before-hook-creation,hook-succeeded
spec:
  backoffLimit: 2
  ttlSecondsAfterFinished: 600
  template:
    metadata:
      labels:
        {{- include "insula.labels" $component | nindent 8 }}
    spec:
      restartPolicy: Never
      {{- include "insula.pod" (list $root $root.Values.defaults) | nindent 6 }}
      containers:
        - name: insula
          args: {{ index . 3 | toJson }}
          {{- include "insula.container" (list $root $root.Values.defaults) | nindent 10 }}
          {{- include "insula.volumes" (list $root (last .)) }}
{{- end }}

{{- /* If a migration fails, no pod is replaced. At install, whichever process comes first migrates. */}}
{{- if .Release.IsUpgrade }}
{{- $arguments := .Values.allowBreakingMigration | ternary (list "migrate") (list "migrate" "--additive-only") }}
{{- include "insula.job" (list $ "migrate" "pre-upgrade" $arguments list) }}
{{- end }}

{{- /* Its settings are kept in the database alone, so applying it would wipe them. */}}
{{- if gt (include "insula.tenants" . | fromJsonArray | len) (len .Values.tenants) }}
{{- $arguments := list "tenant" "create" .Values.serverName "--if-missing" }}
{{- include "insula.job" (list $ "server-name" "post-install,post-upgrade" $arguments list) }}
{{- end }}

{{- $secrets := dict "secret-tenants" .Values.tenantsSecret }}
{{- with .Values.tenants }}
{{- $_ := set $secrets "tenants" (printf "%s-tenants" $.Release.Name) }}
---
apiVersion: v1
kind: Secret
metadata:
  {{- include "insula.metadata" (list $ "tenants") | nindent 2 }}
stringData:
  tenants.yaml: |
    {{- toYaml . | nindent 4 }}
{{- end }}
{{- range $name, $secret := $secrets }}
{{- if $secret }}
{{- $volume := dict "name" "tenants" "path" "/etc/insula/tenants" "secret" (dict "secretName" $secret) }}
{{- $arguments := list "tenant" "apply" "/etc/insula/tenants/tenants.yaml" }}
{{- include "insula.job" (list $ $name "post-install,post-upgrade" $arguments (list $volume)) }}
{{- end }}
{{- end }}
