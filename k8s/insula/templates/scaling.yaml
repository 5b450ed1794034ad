{{- range $name, $_ := .Values.services }}
{{- $component := list $ $name }}
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  {{- include "insula.metadata" $component | nindent 2 }}
spec:
  maxUnavailable: 1
  unhealthyPodEvictionPolicy: AlwaysAllow
  selector:
    matchLabels:
      {{- include "insula.labels" $component | nindent 6 }}
{{- with (include "insula.serviceValues" $component | fromYaml).autoscaling }}
{{- if .enabled }}
{{- if gt (int .minReplicas) (int .maxReplicas) }}
{{- fail (printf "The minReplicas of %s is more than its maxReplicas" $name) }}
{{- end }}
---
apiVersion: autoscaling/v2
kind: HorizontalPodAutoscaler
metadata:
  {{- include "insula.metadata" $component | nindent 2 }}
spec:
  scaleTargetRef: { apiVersion: apps/v1, kind: Deployment, name: {{ $.Release.Name }}-{{ $name }} }
  minReplicas: {{ .minReplicas }}
  maxReplicas: {{ .maxReplicas }}
  metrics:
    - type: Resource
      resource: { name: cpu, target: { type: AverageValue, averageValue: {{ quote .cpu }} } }
    {{- if and (eq $name "sync") .waitingRequests }}
    - type: Pods
      pods:
        metric: { name: insula_sync_waiting_requests }
        target: { type: AverageValue, averageValue: {{ int .waitingRequests | quote }} }
    {{- end }}
  # A replica that goes hands its clients to others, whose caches are cold for them.
  behavior:
    scaleDown:
      policies: [{ type: Pods, value: 1, periodSeconds: 120 }]
{{- end }}
{{- end }}
{{- end }}
