{{- if not .Values.existingSecret }}
{{- $name := include "insula.secretName" . }}
{{- $kept := (lookup "v1" "Secret" .Release.Namespace $name).data | default dict }}
{{- if and .Release.IsUpgrade (not (hasKey $kept "secret-key")) }}
{{- fail (printf "The Secret %s was not found, and a new key could not read the database: restore it, or set existingSecret. A dry run sees it only with --dry-run=server" $name) }}
{{- end }}
apiVersion: v1
kind: Secret
metadata:
  {{- include "insula.metadata" (list $ "keys") | nindent 2 }}
  # The database is of no use without the key.
  annotations: { helm.sh/resource-policy: keep }
data:
  {{- range list "secret-key" "operator-token" "trial-password" }}
  {{ . }}: {{ get $kept . | default (randAlphaNum 48 | b64enc) | quote }}
  {{- end }}
{{- end }}
