{{- with .Values.monitoring }}
{{- if .enabled }}
{{- if and $.Values.networkPolicy.enabled (not $.Values.networkPolicy.opsFrom) }}
{{- fail "Prometheus could not reach the pods: name it in networkPolicy.opsFrom" }}
{{- end }}
---
# Only lists the pods for Prometheus: it has no address, and no route leads to it.
apiVersion: v1
kind: Service
metadata:
  {{- include "insula.metadata" (list $ "ops") | nindent 2 }}
spec:
  clusterIP: None
  selector:
    {{- include "insula.labels" (list $ "") | nindent 4 }}
  ports:
    - { name: ops, port: 9008, targetPort: ops }
---
apiVersion: monitoring.coreos.com/v1
kind: ServiceMonitor
metadata:
  {{- include "insula.metadata" (list $ "ops") | nindent 2 }}
    {{- with .labels }}{{ toYaml . | nindent 4 }}{{ end }}
spec:
  selector:
    matchLabels:
      {{- include "insula.labels" (list $ "ops") | nindent 6 }}
  endpoints:
    - port: ops
      interval: 30s
      relabelings:
        - { targetLabel: job, replacement: insula }
        - { targetLabel: component, sourceLabels: [__meta_kubernetes_pod_label_app_kubernetes_io_component] }
---
apiVersion: monitoring.coreos.com/v1
kind: PrometheusRule
metadata:
  {{- include "insula.metadata" (list $ "alerts") | nindent 2 }}
    {{- with .labels }}{{ toYaml . | nindent 4 }}{{ end }}
spec:
  {{- $.Files.Get "monitoring/alerts.yaml" | nindent 2 }}
{{- end }}
{{- if .dashboard }}
---
apiVersion: v1
kind: ConfigMap
metadata:
  {{- include "insula.metadata" (list $ "dashboard") | nindent 2 }}
    grafana_dashboard: "1"
data:
  insula.json: {{ $.Files.Get "monitoring/dashboard.json" | quote }}
{{- end }}
{{- end }}
