{{/* What the "restricted" Pod Security Standard asks of a pod. Takes the user's id. */}}
{{- define "insula.podSecurity" -}}
automountServiceAccountToken: false
enableServiceLinks: false
securityContext:
  runAsNonRoot: true
  runAsUser: {{ . }}
  runAsGroup: {{ . }}
  fsGroup: {{ . }}
  fsGroupChangePolicy: OnRootMismatch
  seccompProfile: { type: RuntimeDefault }
{{- end }}

{{- define "insula.containerSecurity" -}}
securityContext:
  allowPrivilegeEscalation: false
  readOnlyRootFilesystem: true
  capabilities: { drop: [ALL] }
{{- end }}

{{/* A variable from a Secret. Takes (list variable secret key). */}}
{{- define "insula.fromSecret" -}}
- name: {{ index . 0 }}
  valueFrom: { secretKeyRef: { name: {{ index . 1 | quote }}, key: {{ index . 2 | quote }} } }
{{- end }}

{{- define "insula.trialPassword" -}}
{{ include "insula.fromSecret" (list "TRIAL_PASSWORD" (include "insula.secretName" .) "trial-password") }}
{{- end }}

{{/* The fields that every pod of Insula's image has. Takes (list $ serviceValues). */}}
{{- define "insula.pod" -}}
{{ include "insula.podSecurity" 65534 }}
{{- with (first .).Values.image.pullSecrets }}
imagePullSecrets:
  {{- range . }}
  - name: {{ quote . }}
  {{- end }}
{{- end }}
{{- range $field, $value := pick (last .) "serviceAccountName" "nodeSelector" "tolerations" }}
{{- if $value }}
{{ $field }}: {{ toJson $value }}
{{- end }}
{{- end }}
{{- end }}

{{/* The fields that every container of Insula's image has. Takes (list $ serviceValues). */}}
{{- define "insula.container" -}}
{{- $root := first . }}
{{- $values := $root.Values }}
{{- $release := $root.Release.Name -}}
image: "{{ $values.image.repository }}:{{ $values.image.tag | default $root.Chart.AppVersion }}"
imagePullPolicy: {{ $values.image.pullPolicy }}
resources: {{ toJson (last .).resources }}
{{ include "insula.containerSecurity" . }}
env:
  {{- include "insula.fromSecret" (list "INSULA_SECRET_KEY" (include "insula.secretName" $root) "secret-key") | nindent 2 }}
  {{- include "insula.fromSecret" (list "INSULA_OPERATOR_TOKEN" (include "insula.secretName" $root) "operator-token") | nindent 2 }}
  {{- if not (and $values.postgres.existingSecret $values.nats.existingSecret $values.redis.existingSecret) }}
  {{- include "insula.trialPassword" $root | nindent 2 }}
  {{- end }}
  {{- range list
    (list "INSULA_DATABASE_URL" $values.postgres "postgres://insula:$(TRIAL_PASSWORD)@%s-postgres:5432/insula")
    (list "INSULA_NATS_URL" $values.nats "nats://$(TRIAL_PASSWORD)@%s-nats:4222")
    (list "INSULA_REDIS_URL" $values.redis "redis://:$(TRIAL_PASSWORD)@%s-redis:6379") }}
  {{- $backend := index . 1 }}
  {{- if $backend.existingSecret }}
  {{- include "insula.fromSecret" (list (first .) $backend.existingSecret $backend.key) | nindent 2 }}
  {{- else }}
  - { name: {{ first . }}, value: {{ printf (last .) $release | quote }} }
  {{- end }}
  {{- end }}
  {{- with $values.media.s3.existingSecret }}
  {{- include "insula.fromSecret" (list "INSULA_S3_ACCESS_KEY_ID" . "access-key-id") | nindent 2 }}
  {{- include "insula.fromSecret" (list "INSULA_S3_SECRET_ACCESS_KEY" . "secret-access-key") | nindent 2 }}
  {{- end }}
  {{- $env := dict "INSULA_LISTEN" "0.0.0.0" "INSULA_OPS_LISTEN" "0.0.0.0" "INSULA_OPS_PORT" "9008" "INSULA_DATA_DIR" "/data"
    "INSULA_WAIT_SECONDS" "600" "INSULA_TRUSTED_PROXIES" (join "," $values.trustedProxies) }}
  {{- range $key, $value := omit $values.media.s3 "existingSecret" }}
  {{- if $value }}{{ $_ := set $env (print "INSULA_S3_" (upper $key)) $value }}{{ end }}
  {{- end }}
  {{- if $values.caSecret }}{{ $_ := set $env "NODE_EXTRA_CA_CERTS" "/etc/insula/ca/ca.crt" }}{{ end }}
  {{- range $name, $value := mergeOverwrite $env $values.env (last .).env }}
  - { name: {{ $name }}, value: {{ kindIs "string" $value | ternary $value (toJson $value) | quote }} }
  {{- end }}
{{- end }}

{{/* Ends a pod's last container with its mounts, and adds the volumes. Takes (list $ volumes), each with a `path`. */}}
{{- define "insula.volumes" -}}
{{- $volumes := last . }}
{{- with (first .).Values.caSecret }}
{{- $volumes = append $volumes (dict "name" "ca" "path" "/etc/insula/ca" "secret" (dict "secretName" .)) }}
{{- end }}
{{- if $volumes }}
          volumeMounts:
            {{- range $volumes }}
            - { name: {{ .name }}, mountPath: {{ .path }} }
            {{- end }}
      volumes:
        {{- range $volumes }}
        - {{ omit . "path" | toJson }}
        {{- end }}
{{- end }}
{{- end }}

{{- define "insula.claim" -}}
accessModes: [ReadWriteOnce]
resources: { requests: { storage: {{ quote .size }} } }
{{- with .storageClass }}
storageClassName: {{ quote . }}
{{- end }}
{{- end }}
