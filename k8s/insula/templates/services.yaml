{{- if gt (len .Release.Name) 43 }}
{{- fail "The release's name may have 43 characters at most, as it starts the name of each Service" }}
{{- end }}
{{- range $name, $_ := .Values.services }}
{{- $component := list $ $name }}
{{- $service := include "insula.serviceValues" $component | fromYaml }}
{{- $onVolume := and (eq $name "media") (not $.Values.media.s3.bucket) }}
{{- $alone := and $onVolume (not $.Values.media.existingClaim) }}
{{- $several := or (gt (int $service.replicas) 1) $service.autoscaling.enabled }}
{{- if and $alone $several }}
{{- fail "Several media replicas need media.s3.bucket, or a ReadWriteMany volume in media.existingClaim" }}
{{- end }}
---
apiVersion: apps/v1
kind: Deployment
metadata:
  {{- include "insula.metadata" $component | nindent 2 }}
spec:
  {{- if not $service.autoscaling.enabled }}
  replicas: {{ $service.replicas }}
  {{- end }}
  {{- /* One replica's volume may be ReadWriteOnce, which a new pod on another node could never attach. */}}
  {{- if and $onVolume (not $several) }}
  strategy: { type: Recreate }
  {{- else }}
  strategy: { type: RollingUpdate, rollingUpdate: { maxUnavailable: 0, maxSurge: 1 } }
  {{- end }}
  selector:
    matchLabels:
      {{- include "insula.labels" $component | nindent 6 }}
  template:
    metadata:
      labels:
        {{- include "insula.labels" $component | nindent 8 }}
      {{- with $service.podAnnotations }}
      annotations: {{ toJson . }}
      {{- end }}
    spec:
      {{- include "insula.pod" (list $ $service) | nindent 6 }}
      terminationGracePeriodSeconds: {{ add $service.preStopSeconds 25 }}
      topologySpreadConstraints:
        {{- range list "kubernetes.io/hostname" "topology.kubernetes.io/zone" }}
        - topologyKey: {{ . }}
          maxSkew: 1
          whenUnsatisfiable: ScheduleAnyway
          labelSelector:
            matchLabels:
              {{- include "insula.labels" $component | nindent 14 }}
        {{- end }}
      containers:
        - name: insula
          args: [serve, {{ $name }}]
          {{- include "insula.container" (list $ $service) | nindent 10 }}
          ports:
            - { name: matrix, containerPort: 8008 }
            - { name: ops, containerPort: 9008 }
          startupProbe:
            httpGet: { path: /healthz, port: ops }
            periodSeconds: 2
            failureThreshold: 60
          livenessProbe:
            httpGet: { path: /healthz, port: ops }
            timeoutSeconds: 5
            failureThreshold: 6
          readinessProbe:
            httpGet: { path: /readyz, port: ops }
            periodSeconds: 5
            timeoutSeconds: 3
          # The port closes at SIGTERM, so the proxies must have heard first.
          lifecycle:
            preStop: { sleep: { seconds: {{ $service.preStopSeconds }} } }
          {{- $volumes := list }}
          {{- if $onVolume }}
          {{- $claim := $.Values.media.existingClaim | default (printf "%s-media" $.Release.Name) }}
          {{- $volumes = list (dict "name" "media" "path" "/data" "persistentVolumeClaim" (dict "claimName" $claim)) }}
          {{- end }}
          {{- include "insula.volumes" (list $ $volumes) }}
---
apiVersion: v1
kind: Service
metadata:
  {{- include "insula.metadata" $component | nindent 2 }}
spec:
  selector:
    {{- include "insula.labels" $component | nindent 4 }}
  ports:
    - { name: matrix, port: 8008, targetPort: matrix }
{{- if $alone }}
---
apiVersion: v1
kind: PersistentVolumeClaim
metadata:
  {{- include "insula.metadata" $component | nindent 2 }}
  annotations: { helm.sh/resource-policy: keep }
spec:
  {{- include "insula.claim" $.Values.media | nindent 2 }}
{{- end }}
{{- end }}
