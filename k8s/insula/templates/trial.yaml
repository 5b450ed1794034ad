{{- /* One copy of each back end that has no Secret. None is replicated or backed up. */}}
{{- range $name, $port := dict "postgres" 5432 "nats" 4222 "redis" 6379 }}
{{- $backend := get $.Values $name }}
{{- $component := list $ $name }}
{{- if not $backend.existingSecret }}
---
apiVersion: v1
kind: Service
metadata:
  {{- include "insula.metadata" $component | nindent 2 }}
spec:
  selector:
    {{- include "insula.labels" $component | nindent 4 }}
  ports:
    - { name: {{ $name }}, port: {{ $port }}, targetPort: backend }
---
apiVersion: apps/v1
kind: StatefulSet
metadata:
  {{- include "insula.metadata" $component | nindent 2 }}
spec:
  replicas: 1
  serviceName: {{ $.Release.Name }}-{{ $name }}
  selector:
    matchLabels:
      {{- include "insula.labels" $component | nindent 6 }}
  template:
    metadata:
      labels:
        {{- include "insula.labels" $component | nindent 8 }}
    spec:
      {{- /* 70 is the account "postgres" in its Alpine image. */}}
      {{- include "insula.podSecurity" (eq $name "postgres" | ternary 70 65534) | nindent 6 }}
      containers:
        - name: {{ $name }}
          image: {{ quote $backend.trial.image }}
          {{- include "insula.containerSecurity" . | nindent 10 }}
          ports:
            - { name: backend, containerPort: {{ $port }} }
          readinessProbe:
            tcpSocket: { port: backend }
            periodSeconds: 3
          resources:
            requests: { cpu: 50m, memory: {{ eq $name "postgres" | ternary "512Mi" "64Mi" }} }
          env:
            {{- include "insula.trialPassword" $ | nindent 12 }}
          {{- if eq $name "nats" }}
          command: [nats-server, --auth, $(TRIAL_PASSWORD)]
          {{- else if eq $name "redis" }}
          command: [redis-server, --save, "", --requirepass, $(TRIAL_PASSWORD)]
          {{- else }}
            - { name: POSTGRES_USER, value: insula }
            - { name: POSTGRES_PASSWORD, value: $(TRIAL_PASSWORD) }
            - { name: POSTGRES_INITDB_ARGS, value: --encoding=UTF8 --locale=C }
          args: [postgres, -c, max_connections=300, -c, jit=off]
          volumeMounts:
            - { name: data, mountPath: /var/lib/postgresql }
            - { name: socket, mountPath: /var/run/postgresql }
            - { name: temporary, mountPath: /tmp }
      volumes:
        - { name: socket, emptyDir: {} }
        - { name: temporary, emptyDir: {} }
  volumeClaimTemplates:
    - metadata: { name: data }
      spec:
        {{- include "insula.claim" $backend.trial | nindent 8 }}
          {{- end }}
{{- end }}
{{- end }}
