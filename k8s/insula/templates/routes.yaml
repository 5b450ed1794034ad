{{- /* routes.json is what `insula routes --json` prints. */}}
{{- $routes := .Files.Get "routes.json" | fromJsonArray }}
{{- $hosts := include "insula.hosts" . | fromJsonArray }}
{{- /* A rule that names no host takes those that no other rule names. */}}
{{- $any := .Values.anyHost }}

{{- if and .Values.ingress.enabled (or $hosts $any) }}
{{- with .Values.ingress }}
---
apiVersion: networking.k8s.io/v1
kind: Ingress
metadata:
  {{- include "insula.metadata" (list $ "matrix") | nindent 2 }}
  annotations: {{ .annotations | default dict | toJson }}
spec:
  {{- with .className }}
  ingressClassName: {{ quote . }}
  {{- end }}
  {{- with .tlsSecret }}
  tls:
    - { secretName: {{ quote . }}{{ with $hosts }}, hosts: {{ toJson . }}{{ end }} }
  {{- end }}
  rules:
    {{- range $any | ternary (append $hosts "") $hosts }}
    - {{ with . }}host: {{ quote . }}
      {{ end }}http:
        paths:
          {{- range $routes }}
          - path: {{ .prefix }}
            {{- /* Some versions of ingress-nginx refuse a Prefix that holds a dot. Nothing is served below such a path. */}}
            pathType: {{ contains "." .prefix | ternary "ImplementationSpecific" "Prefix" }}
            backend: { service: { name: {{ $.Release.Name }}-{{ .service }}, port: { name: matrix } } }
          {{- end }}
    {{- end }}
{{- end }}
{{- end }}

{{- if .Values.gateway.parentRefs }}
{{- $prefixes := dict }}
{{- range $routes }}
{{- $_ := set $prefixes .service (append (get $prefixes .service | default list) .prefix) }}
{{- end }}
{{- /* An HTTPRoute takes 16 hosts and 16 rules, and a rule 8 matches in the API's first versions. */}}
{{- $groups := chunk 16 $hosts }}
{{- range $index, $some := $any | ternary (append $groups list) $groups }}
---
apiVersion: gateway.networking.k8s.io/v1
kind: HTTPRoute
metadata:
  {{- include "insula.metadata" (list $ (empty $some | ternary "matrix-any" (printf "matrix-%d" $index))) | nindent 2 }}
spec:
  parentRefs: {{ toJson $.Values.gateway.parentRefs }}
  {{- with $some }}
  hostnames: {{ toJson . }}
  {{- end }}
  rules:
    {{- range $service, $all := $prefixes }}
    {{- range chunk 8 $all }}
    - backendRefs: [{ name: {{ $.Release.Name }}-{{ $service }}, port: 8008 }]
      timeouts: { request: {{ eq $service "media" | ternary "1h" "10m" }} }
      # Insula believes this header of a proxy, so a client's own must not get through.
      filters: [{ type: RequestHeaderModifier, requestHeaderModifier: { remove: [X-Forwarded-Host] } }]
      matches:
        {{- range . }}
        - path: { type: PathPrefix, value: {{ . }} }
        {{- end }}
    {{- end }}
    {{- end }}
{{- end }}
{{- end }}
