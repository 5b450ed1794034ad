{{- with .Values.networkPolicy }}
{{- if .enabled }}
{{- /* One policy covers every pod of the release: a named port matches only the pods that have it. */}}
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  {{- include "insula.metadata" (list $ "ports") | nindent 2 }}
spec:
  podSelector:
    matchLabels:
      {{- include "insula.labels" (list $ "") | nindent 6 }}
  policyTypes: [Ingress]
  ingress:
    - ports: [{ port: matrix }]
      {{- with .proxyFrom }}
      from: {{ toJson . }}
      {{- end }}
    {{- with .opsFrom }}
    - ports: [{ port: ops }]
      from: {{ toJson . }}
    {{- end }}
    - ports: [{ port: backend }]
      from:
        - podSelector:
            matchLabels:
              {{- include "insula.labels" (list $ "") | nindent 14 }}
{{- end }}
{{- end }}
