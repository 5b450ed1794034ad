---
# Source: insula/templates/network-policies.yaml
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: insula-ports
  labels:
    app.kubernetes.io/name: insula
    app.kubernetes.io/instance: "insula"
    app.kubernetes.io/component: ports
spec:
  podSelector:
    matchLabels:
      app.kubernetes.io/name: insula
      app.kubernetes.io/instance: "insula"
  policyTypes: [Ingress]
  ingress:
    - ports: [{ port: matrix }]
    - ports: [{ port: backend }]
      from:
        - podSelector:
            matchLabels:
              app.kubernetes.io/name: insula
              app.kubernetes.io/instance: "insula"

---
# Source: insula/templates/scaling.yaml
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: insula-client-api
  labels:
    app.kubernetes.io/name: insula
    app.kubernetes.io/instance: "insula"
    app.kubernetes.io/component: client-api
spec:
  maxUnavailable: 1
  unhealthyPodEvictionPolicy: AlwaysAllow
  selector:
    matchLabels:
      app.kubernetes.io/name: insula
      app.kubernetes.io/instance: "insula"
      app.kubernetes.io/component: client-api
---
# Source: insula/templates/scaling.yaml
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: insula-federation-receiver
  labels:
    app.kubernetes.io/name: insula
    app.kubernetes.io/instance: "insula"
    app.kubernetes.io/component: federation-receiver
spec:
  maxUnavailable: 1
  unhealthyPodEvictionPolicy: AlwaysAllow
  selector:
    matchLabels:
      app.kubernetes.io/name: insula
      app.kubernetes.io/instance: "insula"
      app.kubernetes.io/component: federation-receiver
---
# Source: insula/templates/scaling.yaml
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: insula-federation-sender
  labels:
    app.kubernetes.io/name: insula
    app.kubernetes.io/instance: "insula"
    app.kubernetes.io/component: federation-sender
spec:
  maxUnavailable: 1
  unhealthyPodEvictionPolicy: AlwaysAllow
  selector:
    matchLabels:
      app.kubernetes.io/name: insula
      app.kubernetes.io/instance: "insula"
      app.kubernetes.io/component: federation-sender
---
# Source: insula/templates/scaling.yaml
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: insula-identity
  labels:
    app.kubernetes.io/name: insula
    app.kubernetes.io/instance: "insula"
    app.kubernetes.io/component: identity
spec:
  maxUnavailable: 1
  unhealthyPodEvictionPolicy: AlwaysAllow
  selector:
    matchLabels:
      app.kubernetes.io/name: insula
      app.kubernetes.io/instance: "insula"
      app.kubernetes.io/component: identity
---
# Source: insula/templates/scaling.yaml
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: insula-media
  labels:
    app.kubernetes.io/name: insula
    app.kubernetes.io/instance: "insula"
    app.kubernetes.io/component: media
spec:
  maxUnavailable: 1
  unhealthyPodEvictionPolicy: AlwaysAllow
  selector:
    matchLabels:
      app.kubernetes.io/name: insula
      app.kubernetes.io/instance: "insula"
      app.kubernetes.io/component: media
---
# Source: insula/templates/scaling.yaml
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: insula-notifier
  labels:
    app.kubernetes.io/name: insula
    app.kubernetes.io/instance: "insula"
    app.kubernetes.io/component: notifier
spec:
  maxUnavailable: 1
  unhealthyPodEvictionPolicy: AlwaysAllow
  selector:
    matchLabels:
      app.kubernetes.io/name: insula
      app.kubernetes.io/instance: "insula"
      app.kubernetes.io/component: notifier
---
# Source: insula/templates/scaling.yaml
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: insula-sync
  labels:
    app.kubernetes.io/name: insula
    app.kubernetes.io/instance: "insula"
    app.kubernetes.io/component: sync
spec:
  maxUnavailable: 1
  unhealthyPodEvictionPolicy: AlwaysAllow
  selector:
    matchLabels:
      app.kubernetes.io/name: insula
      app.kubernetes.io/instance: "insula"
      app.kubernetes.io/component: sync

---
# Source: insula/templates/services.yaml
apiVersion: v1
kind: PersistentVolumeClaim
metadata:
  name: insula-media
  labels:
    app.kubernetes.io/name: insula
    app.kubernetes.io/instance: "insula"
    app.kubernetes.io/component: media
  annotations: { helm.sh/resource-policy: keep }
spec:
  accessModes: [ReadWriteOnce]
  resources: { requests: { storage: "20Gi" } }
---
# Source: insula/templates/services.yaml
apiVersion: v1
kind: Service
metadata:
  name: insula-client-api
  labels:
    app.kubernetes.io/name: insula
    app.kubernetes.io/instance: "insula"
    app.kubernetes.io/component: client-api
spec:
  selector:
    app.kubernetes.io/name: insula
    app.kubernetes.io/instance: "insula"
    app.kubernetes.io/component: client-api
  ports:
    - { name: matrix, port: 8008, targetPort: matrix }
---
# Source: insula/templates/services.yaml
apiVersion: v1
kind: Service
metadata:
  name: insula-federation-receiver
  labels:
    app.kubernetes.io/name: insula
    app.kubernetes.io/instance: "insula"
    app.kubernetes.io/component: federation-receiver
spec:
  selector:
    app.kubernetes.io/name: insula
    app.kubernetes.io/instance: "insula"
    app.kubernetes.io/component: federation-receiver
  ports:
    - { name: matrix, port: 8008, targetPort: matrix }
---
# Source: insula/templates/services.yaml
apiVersion: v1
kind: Service
metadata:
  name: insula-federation-sender
  labels:
    app.kubernetes.io/name: insula
    app.kubernetes.io/instance: "insula"
    app.kubernetes.io/component: federation-sender
spec:
  selector:
    app.kubernetes.io/name: insula
    app.kubernetes.io/instance: "insula"
    app.kubernetes.io/component: federation-sender
  ports:
    - { name: matrix, port: 8008, targetPort: matrix }
---
# Source: insula/templates/services.yaml
apiVersion: v1
kind: Service
metadata:
  name: insula-identity
  labels:
    app.kubernetes.io/name: insula
    app.kubernetes.io/instance: "insula"
    app.kubernetes.io/component: identity
spec:
  selector:
    app.kubernetes.io/name: insula
    app.kubernetes.io/instance: "insula"
    app.kubernetes.io/component: identity
  ports:
    - { name: matrix, port: 8008, targetPort: matrix }
---
# Source: insula/templates/services.yaml
apiVersion: v1
kind: Service
metadata:
  name: insula-media
  labels:
    app.kubernetes.io/name: insula
    app.kubernetes.io/instance: "insula"
    app.kubernetes.io/component: media
spec:
  selector:
    app.kubernetes.io/name: insula
    app.kubernetes.io/instance: "insula"
    app.kubernetes.io/component: media
  ports:
    - { name: matrix, port: 8008, targetPort: matrix }
---
# Source: insula/templates/services.yaml
apiVersion: v1
kind: Service
metadata:
  name: insula-notifier
  labels:
    app.kubernetes.io/name: insula
    app.kubernetes.io/instance: "insula"
    app.kubernetes.io/component: notifier
spec:
  selector:
    app.kubernetes.io/name: insula
    app.kubernetes.io/instance: "insula"
    app.kubernetes.io/component: notifier
  ports:
    - { name: matrix, port: 8008, targetPort: matrix }
---
# Source: insula/templates/services.yaml
apiVersion: v1
kind: Service
metadata:
  name: insula-sync
  labels:
    app.kubernetes.io/name: insula
    app.kubernetes.io/instance: "insula"
    app.kubernetes.io/component: sync
spec:
  selector:
    app.kubernetes.io/name: insula
    app.kubernetes.io/instance: "insula"
    app.kubernetes.io/component: sync
  ports:
    - { name: matrix, port: 8008, targetPort: matrix }

---
# Source: insula/templates/trial.yaml
apiVersion: v1
kind: Service
metadata:
  name: insula-nats
  labels:
    app.kubernetes.io/name: insula
    app.kubernetes.io/instance: "insula"
    app.kubernetes.io/component: nats
spec:
  selector:
    app.kubernetes.io/name: insula
    app.kubernetes.io/instance: "insula"
    app.kubernetes.io/component: nats
  ports:
    - { name: nats, port: 4222, targetPort: backend }
---
# Source: insula/templates/trial.yaml
apiVersion: v1
kind: Service
metadata:
  name: insula-postgres
  labels:
    app.kubernetes.io/name: insula
    app.kubernetes.io/instance: "insula"
    app.kubernetes.io/component: postgres
spec:
  selector:
    app.kubernetes.io/name: insula
    app.kubernetes.io/instance: "insula"
    app.kubernetes.io/component: postgres
  ports:
    - { name: postgres, port: 5432, targetPort: backend }
---
# Source: insula/templates/trial.yaml
apiVersion: v1
kind: Service
metadata:
  name: insula-redis
  labels:
    app.kubernetes.io/name: insula
    app.kubernetes.io/instance: "insula"
    app.kubernetes.io/component: redis
spec:
  selector:
    app.kubernetes.io/name: insula
    app.kubernetes.io/instance: "insula"
    app.kubernetes.io/component: redis
  ports:
    - { name: redis, port: 6379, targetPort: backend }
---
# Source: insula/templates/services.yaml
apiVersion: apps/v1
kind: Deployment
metadata:
  name: insula-client-api
  labels:
    app.kubernetes.io/name: insula
    app.kubernetes.io/instance: "insula"
    app.kubernetes.io/component: client-api
spec:
  replicas: 2
  strategy: { type: RollingUpdate, rollingUpdate: { maxUnavailable: 0, maxSurge: 1 } }
  selector:
    matchLabels:
      app.kubernetes.io/name: insula
      app.kubernetes.io/instance: "insula"
      app.kubernetes.io/component: client-api
  template:
    metadata:
      labels:
        app.kubernetes.io/name: insula
        app.kubernetes.io/instance: "insula"
        app.kubernetes.io/component: client-api
    spec:
      automountServiceAccountToken: false
      enableServiceLinks: false
      securityContext:
        runAsNonRoot: true
        runAsUser: 65534
        runAsGroup: 65534
        fsGroup: 65534
        fsGroupChangePolicy: OnRootMismatch
        seccompProfile: { type: RuntimeDefault }
      terminationGracePeriodSeconds: 30
      topologySpreadConstraints:
        - topologyKey: kubernetes.io/hostname
          maxSkew: 1
          whenUnsatisfiable: ScheduleAnyway
          labelSelector:
            matchLabels:
              app.kubernetes.io/name: insula
              app.kubernetes.io/instance: "insula"
              app.kubernetes.io/component: client-api
        - topologyKey: topology.kubernetes.io/zone
          maxSkew: 1
          whenUnsatisfiable: ScheduleAnyway
          labelSelector:
            matchLabels:
              app.kubernetes.io/name: insula
              app.kubernetes.io/instance: "insula"
              app.kubernetes.io/component: client-api
      containers:
        - name: insula
          args: [serve, client-api]
          image: "insula:0.1.0"
          imagePullPolicy: IfNotPresent
          resources: {"limits":{"memory":"768Mi"},"requests":{"cpu":"200m","memory":"256Mi"}}
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: { drop: [ALL] }
          env:
            - name: INSULA_SECRET_KEY
              valueFrom: { secretKeyRef: { name: "insula-keys", key: "secret-key" } }
            - name: INSULA_OPERATOR_TOKEN
              valueFrom: { secretKeyRef: { name: "insula-keys", key: "operator-token" } }
            - name: TRIAL_PASSWORD
              valueFrom: { secretKeyRef: { name: "insula-keys", key: "trial-password" } }
            - { name: INSULA_DATABASE_URL, value: "postgres://insula:$(TRIAL_PASSWORD)@insula-postgres:5432/insula" }
            - { name: INSULA_NATS_URL, value: "nats://$(TRIAL_PASSWORD)@insula-nats:4222" }
            - { name: INSULA_REDIS_URL, value: "redis://:$(TRIAL_PASSWORD)@insula-redis:6379" }
            - { name: INSULA_DATA_DIR, value: "/data" }
            - { name: INSULA_LISTEN, value: "0.0.0.0" }
            - { name: INSULA_OPS_LISTEN, value: "0.0.0.0" }
            - { name: INSULA_OPS_PORT, value: "9008" }
            - { name: INSULA_TRUSTED_PROXIES, value: "10.0.0.0/8,172.16.0.0/12,192.168.0.0/16,100.64.0.0/10,fc00::/7" }
            - { name: INSULA_WAIT_SECONDS, value: "600" }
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
            preStop: { sleep: { seconds: 5 } }
---
# Source: insula/templates/services.yaml
apiVersion: apps/v1
kind: Deployment
metadata:
  name: insula-federation-receiver
  labels:
    app.kubernetes.io/name: insula
    app.kubernetes.io/instance: "insula"
    app.kubernetes.io/component: federation-receiver
spec:
  replicas: 1
  strategy: { type: RollingUpdate, rollingUpdate: { maxUnavailable: 0, maxSurge: 1 } }
  selector:
    matchLabels:
      app.kubernetes.io/name: insula
      app.kubernetes.io/instance: "insula"
      app.kubernetes.io/component: federation-receiver
  template:
    metadata:
      labels:
        app.kubernetes.io/name: insula
        app.kubernetes.io/instance: "insula"
        app.kubernetes.io/component: federation-receiver
    spec:
      automountServiceAccountToken: false
      enableServiceLinks: false
      securityContext:
        runAsNonRoot: true
        runAsUser: 65534
        runAsGroup: 65534
        fsGroup: 65534
        fsGroupChangePolicy: OnRootMismatch
        seccompProfile: { type: RuntimeDefault }
      terminationGracePeriodSeconds: 30
      topologySpreadConstraints:
        - topologyKey: kubernetes.io/hostname
          maxSkew: 1
          whenUnsatisfiable: ScheduleAnyway
          labelSelector:
            matchLabels:
              app.kubernetes.io/name: insula
              app.kubernetes.io/instance: "insula"
              app.kubernetes.io/component: federation-receiver
        - topologyKey: topology.kubernetes.io/zone
          maxSkew: 1
          whenUnsatisfiable: ScheduleAnyway
          labelSelector:
            matchLabels:
              app.kubernetes.io/name: insula
              app.kubernetes.io/instance: "insula"
              app.kubernetes.io/component: federation-receiver
      containers:
        - name: insula
          args: [serve, federation-receiver]
          image: "insula:0.1.0"
          imagePullPolicy: IfNotPresent
          resources: {"limits":{"memory":"1Gi"},"requests":{"cpu":"50m","memory":"192Mi"}}
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: { drop: [ALL] }
          env:
            - name: INSULA_SECRET_KEY
              valueFrom: { secretKeyRef: { name: "insula-keys", key: "secret-key" } }
            - name: INSULA_OPERATOR_TOKEN
              valueFrom: { secretKeyRef: { name: "insula-keys", key: "operator-token" } }
            - name: TRIAL_PASSWORD
              valueFrom: { secretKeyRef: { name: "insula-keys", key: "trial-password" } }
            - { name: INSULA_DATABASE_URL, value: "postgres://insula:$(TRIAL_PASSWORD)@insula-postgres:5432/insula" }
            - { name: INSULA_NATS_URL, value: "nats://$(TRIAL_PASSWORD)@insula-nats:4222" }
            - { name: INSULA_REDIS_URL, value: "redis://:$(TRIAL_PASSWORD)@insula-redis:6379" }
            - { name: INSULA_DATA_DIR, value: "/data" }
            - { name: INSULA_LISTEN, value: "0.0.0.0" }
            - { name: INSULA_OPS_LISTEN, value: "0.0.0.0" }
            - { name: INSULA_OPS_PORT, value: "9008" }
            - { name: INSULA_TRUSTED_PROXIES, value: "10.0.0.0/8,172.16.0.0/12,192.168.0.0/16,100.64.0.0/10,fc00::/7" }
            - { name: INSULA_WAIT_SECONDS, value: "600" }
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
            preStop: { sleep: { seconds: 5 } }
---
# Source: insula/templates/services.yaml
apiVersion: apps/v1
kind: Deployment
metadata:
  name: insula-federation-sender
  labels:
    app.kubernetes.io/name: insula
    app.kubernetes.io/instance: "insula"
    app.kubernetes.io/component: federation-sender
spec:
  replicas: 1
  strategy: { type: RollingUpdate, rollingUpdate: { maxUnavailable: 0, maxSurge: 1 } }
  selector:
    matchLabels:
      app.kubernetes.io/name: insula
      app.kubernetes.io/instance: "insula"
      app.kubernetes.io/component: federation-sender
  template:
    metadata:
      labels:
        app.kubernetes.io/name: insula
        app.kubernetes.io/instance: "insula"
        app.kubernetes.io/component: federation-sender
    spec:
      automountServiceAccountToken: false
      enableServiceLinks: false
      securityContext:
        runAsNonRoot: true
        runAsUser: 65534
        runAsGroup: 65534
        fsGroup: 65534
        fsGroupChangePolicy: OnRootMismatch
        seccompProfile: { type: RuntimeDefault }
      terminationGracePeriodSeconds: 30
      topologySpreadConstraints:
        - topologyKey: kubernetes.io/hostname
          maxSkew: 1
          whenUnsatisfiable: ScheduleAnyway
          labelSelector:
            matchLabels:
              app.kubernetes.io/name: insula
              app.kubernetes.io/instance: "insula"
              app.kubernetes.io/component: federation-sender
        - topologyKey: topology.kubernetes.io/zone
          maxSkew: 1
          whenUnsatisfiable: ScheduleAnyway
          labelSelector:
            matchLabels:
              app.kubernetes.io/name: insula
              app.kubernetes.io/instance: "insula"
              app.kubernetes.io/component: federation-sender
      containers:
        - name: insula
          args: [serve, federation-sender]
          image: "insula:0.1.0"
          imagePullPolicy: IfNotPresent
          resources: {"limits":{"memory":"2Gi"},"requests":{"cpu":"50m","memory":"192Mi"}}
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: { drop: [ALL] }
          env:
            - name: INSULA_SECRET_KEY
              valueFrom: { secretKeyRef: { name: "insula-keys", key: "secret-key" } }
            - name: INSULA_OPERATOR_TOKEN
              valueFrom: { secretKeyRef: { name: "insula-keys", key: "operator-token" } }
            - name: TRIAL_PASSWORD
              valueFrom: { secretKeyRef: { name: "insula-keys", key: "trial-password" } }
            - { name: INSULA_DATABASE_URL, value: "postgres://insula:$(TRIAL_PASSWORD)@insula-postgres:5432/insula" }
            - { name: INSULA_NATS_URL, value: "nats://$(TRIAL_PASSWORD)@insula-nats:4222" }
            - { name: INSULA_REDIS_URL, value: "redis://:$(TRIAL_PASSWORD)@insula-redis:6379" }
            - { name: INSULA_DATA_DIR, value: "/data" }
            - { name: INSULA_LISTEN, value: "0.0.0.0" }
            - { name: INSULA_OPS_LISTEN, value: "0.0.0.0" }
            - { name: INSULA_OPS_PORT, value: "9008" }
            - { name: INSULA_TRUSTED_PROXIES, value: "10.0.0.0/8,172.16.0.0/12,192.168.0.0/16,100.64.0.0/10,fc00::/7" }
            - { name: INSULA_WAIT_SECONDS, value: "600" }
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
            preStop: { sleep: { seconds: 5 } }
---
# Source: insula/templates/services.yaml
apiVersion: apps/v1
kind: Deployment
metadata:
  name: insula-identity
  labels:
    app.kubernetes.io/name: insula
    app.kubernetes.io/instance: "insula"
    app.kubernetes.io/component: identity
spec:
  replicas: 1
  strategy: { type: RollingUpdate, rollingUpdate: { maxUnavailable: 0, maxSurge: 1 } }
  selector:
    matchLabels:
      app.kubernetes.io/name: insula
      app.kubernetes.io/instance: "insula"
      app.kubernetes.io/component: identity
  template:
    metadata:
      labels:
        app.kubernetes.io/name: insula
        app.kubernetes.io/instance: "insula"
        app.kubernetes.io/component: identity
    spec:
      automountServiceAccountToken: false
      enableServiceLinks: false
      securityContext:
        runAsNonRoot: true
        runAsUser: 65534
        runAsGroup: 65534
        fsGroup: 65534
        fsGroupChangePolicy: OnRootMismatch
        seccompProfile: { type: RuntimeDefault }
      terminationGracePeriodSeconds: 30
      topologySpreadConstraints:
        - topologyKey: kubernetes.io/hostname
          maxSkew: 1
          whenUnsatisfiable: ScheduleAnyway
          labelSelector:
            matchLabels:
              app.kubernetes.io/name: insula
              app.kubernetes.io/instance: "insula"
              app.kubernetes.io/component: identity
        - topologyKey: topology.kubernetes.io/zone
          maxSkew: 1
          whenUnsatisfiable: ScheduleAnyway
          labelSelector:
            matchLabels:
              app.kubernetes.io/name: insula
              app.kubernetes.io/instance: "insula"
              app.kubernetes.io/component: identity
      containers:
        - name: insula
          args: [serve, identity]
          image: "insula:0.1.0"
          imagePullPolicy: IfNotPresent
          resources: {"limits":{"memory":"768Mi"},"requests":{"cpu":"50m","memory":"192Mi"}}
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: { drop: [ALL] }
          env:
            - name: INSULA_SECRET_KEY
              valueFrom: { secretKeyRef: { name: "insula-keys", key: "secret-key" } }
            - name: INSULA_OPERATOR_TOKEN
              valueFrom: { secretKeyRef: { name: "insula-keys", key: "operator-token" } }
            - name: TRIAL_PASSWORD
              valueFrom: { secretKeyRef: { name: "insula-keys", key: "trial-password" } }
            - { name: INSULA_DATABASE_URL, value: "postgres://insula:$(TRIAL_PASSWORD)@insula-postgres:5432/insula" }
            - { name: INSULA_NATS_URL, value: "nats://$(TRIAL_PASSWORD)@insula-nats:4222" }
            - { name: INSULA_REDIS_URL, value: "redis://:$(TRIAL_PASSWORD)@insula-redis:6379" }
            - { name: INSULA_DATA_DIR, value: "/data" }
            - { name: INSULA_LISTEN, value: "0.0.0.0" }
            - { name: INSULA_OPS_LISTEN, value: "0.0.0.0" }
            - { name: INSULA_OPS_PORT, value: "9008" }
            - { name: INSULA_TRUSTED_PROXIES, value: "10.0.0.0/8,172.16.0.0/12,192.168.0.0/16,100.64.0.0/10,fc00::/7" }
            - { name: INSULA_WAIT_SECONDS, value: "600" }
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
            preStop: { sleep: { seconds: 5 } }
---
# Source: insula/templates/services.yaml
apiVersion: apps/v1
kind: Deployment
metadata:
  name: insula-media
  labels:
    app.kubernetes.io/name: insula
    app.kubernetes.io/instance: "insula"
    app.kubernetes.io/component: media
spec:
  replicas: 1
  strategy: { type: Recreate }
  selector:
    matchLabels:
      app.kubernetes.io/name: insula
      app.kubernetes.io/instance: "insula"
      app.kubernetes.io/component: media
  template:
    metadata:
      labels:
        app.kubernetes.io/name: insula
        app.kubernetes.io/instance: "insula"
        app.kubernetes.io/component: media
    spec:
      automountServiceAccountToken: false
      enableServiceLinks: false
      securityContext:
        runAsNonRoot: true
        runAsUser: 65534
        runAsGroup: 65534
        fsGroup: 65534
        fsGroupChangePolicy: OnRootMismatch
        seccompProfile: { type: RuntimeDefault }
      terminationGracePeriodSeconds: 30
      topologySpreadConstraints:
        - topologyKey: kubernetes.io/hostname
          maxSkew: 1
          whenUnsatisfiable: ScheduleAnyway
          labelSelector:
            matchLabels:
              app.kubernetes.io/name: insula
              app.kubernetes.io/instance: "insula"
              app.kubernetes.io/component: media
        - topologyKey: topology.kubernetes.io/zone
          maxSkew: 1
          whenUnsatisfiable: ScheduleAnyway
          labelSelector:
            matchLabels:
              app.kubernetes.io/name: insula
              app.kubernetes.io/instance: "insula"
              app.kubernetes.io/component: media
      containers:
        - name: insula
          args: [serve, media]
          image: "insula:0.1.0"
          imagePullPolicy: IfNotPresent
          resources: {"limits":{"memory":"1Gi"},"requests":{"cpu":"50m","memory":"192Mi"}}
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: { drop: [ALL] }
          env:
            - name: INSULA_SECRET_KEY
              valueFrom: { secretKeyRef: { name: "insula-keys", key: "secret-key" } }
            - name: INSULA_OPERATOR_TOKEN
              valueFrom: { secretKeyRef: { name: "insula-keys", key: "operator-token" } }
            - name: TRIAL_PASSWORD
              valueFrom: { secretKeyRef: { name: "insula-keys", key: "trial-password" } }
            - { name: INSULA_DATABASE_URL, value: "postgres://insula:$(TRIAL_PASSWORD)@insula-postgres:5432/insula" }
            - { name: INSULA_NATS_URL, value: "nats://$(TRIAL_PASSWORD)@insula-nats:4222" }
            - { name: INSULA_REDIS_URL, value: "redis://:$(TRIAL_PASSWORD)@insula-redis:6379" }
            - { name: INSULA_DATA_DIR, value: "/data" }
            - { name: INSULA_LISTEN, value: "0.0.0.0" }
            - { name: INSULA_OPS_LISTEN, value: "0.0.0.0" }
            - { name: INSULA_OPS_PORT, value: "9008" }
            - { name: INSULA_TRUSTED_PROXIES, value: "10.0.0.0/8,172.16.0.0/12,192.168.0.0/16,100.64.0.0/10,fc00::/7" }
            - { name: INSULA_WAIT_SECONDS, value: "600" }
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
            preStop: { sleep: { seconds: 5 } }
          volumeMounts:
            - { name: media, mountPath: /data }
      volumes:
        - {"name":"media","persistentVolumeClaim":{"claimName":"insula-media"}}
---
# Source: insula/templates/services.yaml
apiVersion: apps/v1
kind: Deployment
metadata:
  name: insula-notifier
  labels:
    app.kubernetes.io/name: insula
    app.kubernetes.io/instance: "insula"
    app.kubernetes.io/component: notifier
spec:
  replicas: 1
  strategy: { type: RollingUpdate, rollingUpdate: { maxUnavailable: 0, maxSurge: 1 } }
  selector:
    matchLabels:
      app.kubernetes.io/name: insula
      app.kubernetes.io/instance: "insula"
      app.kubernetes.io/component: notifier
  template:
    metadata:
      labels:
        app.kubernetes.io/name: insula
        app.kubernetes.io/instance: "insula"
        app.kubernetes.io/component: notifier
    spec:
      automountServiceAccountToken: false
      enableServiceLinks: false
      securityContext:
        runAsNonRoot: true
        runAsUser: 65534
        runAsGroup: 65534
        fsGroup: 65534
        fsGroupChangePolicy: OnRootMismatch
        seccompProfile: { type: RuntimeDefault }
      terminationGracePeriodSeconds: 30
      topologySpreadConstraints:
        - topologyKey: kubernetes.io/hostname
          maxSkew: 1
          whenUnsatisfiable: ScheduleAnyway
          labelSelector:
            matchLabels:
              app.kubernetes.io/name: insula
              app.kubernetes.io/instance: "insula"
              app.kubernetes.io/component: notifier
        - topologyKey: topology.kubernetes.io/zone
          maxSkew: 1
          whenUnsatisfiable: ScheduleAnyway
          labelSelector:
            matchLabels:
              app.kubernetes.io/name: insula
              app.kubernetes.io/instance: "insula"
              app.kubernetes.io/component: notifier
      containers:
        - name: insula
          args: [serve, notifier]
          image: "insula:0.1.0"
          imagePullPolicy: IfNotPresent
          resources: {"limits":{"memory":"768Mi"},"requests":{"cpu":"50m","memory":"192Mi"}}
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: { drop: [ALL] }
          env:
            - name: INSULA_SECRET_KEY
              valueFrom: { secretKeyRef: { name: "insula-keys", key: "secret-key" } }
            - name: INSULA_OPERATOR_TOKEN
              valueFrom: { secretKeyRef: { name: "insula-keys", key: "operator-token" } }
            - name: TRIAL_PASSWORD
              valueFrom: { secretKeyRef: { name: "insula-keys", key: "trial-password" } }
            - { name: INSULA_DATABASE_URL, value: "postgres://insula:$(TRIAL_PASSWORD)@insula-postgres:5432/insula" }
            - { name: INSULA_NATS_URL, value: "nats://$(TRIAL_PASSWORD)@insula-nats:4222" }
            - { name: INSULA_REDIS_URL, value: "redis://:$(TRIAL_PASSWORD)@insula-redis:6379" }
            - { name: INSULA_DATA_DIR, value: "/data" }
            - { name: INSULA_LISTEN, value: "0.0.0.0" }
            - { name: INSULA_OPS_LISTEN, value: "0.0.0.0" }
            - { name: INSULA_OPS_PORT, value: "9008" }
            - { name: INSULA_TRUSTED_PROXIES, value: "10.0.0.0/8,172.16.0.0/12,192.168.0.0/16,100.64.0.0/10,fc00::/7" }
            - { name: INSULA_WAIT_SECONDS, value: "600" }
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
            preStop: { sleep: { seconds: 5 } }
---
# Source: insula/templates/services.yaml
apiVersion: apps/v1
kind: Deployment
metadata:
  name: insula-sync
  labels:
    app.kubernetes.io/name: insula
    app.kubernetes.io/instance: "insula"
    app.kubernetes.io/component: sync
spec:
  replicas: 2
  strategy: { type: RollingUpdate, rollingUpdate: { maxUnavailable: 0, maxSurge: 1 } }
  selector:
    matchLabels:
      app.kubernetes.io/name: insula
      app.kubernetes.io/instance: "insula"
      app.kubernetes.io/component: sync
  template:
    metadata:
      labels:
        app.kubernetes.io/name: insula
        app.kubernetes.io/instance: "insula"
        app.kubernetes.io/component: sync
    spec:
      automountServiceAccountToken: false
      enableServiceLinks: false
      securityContext:
        runAsNonRoot: true
        runAsUser: 65534
        runAsGroup: 65534
        fsGroup: 65534
        fsGroupChangePolicy: OnRootMismatch
        seccompProfile: { type: RuntimeDefault }
      terminationGracePeriodSeconds: 30
      topologySpreadConstraints:
        - topologyKey: kubernetes.io/hostname
          maxSkew: 1
          whenUnsatisfiable: ScheduleAnyway
          labelSelector:
            matchLabels:
              app.kubernetes.io/name: insula
              app.kubernetes.io/instance: "insula"
              app.kubernetes.io/component: sync
        - topologyKey: topology.kubernetes.io/zone
          maxSkew: 1
          whenUnsatisfiable: ScheduleAnyway
          labelSelector:
            matchLabels:
              app.kubernetes.io/name: insula
              app.kubernetes.io/instance: "insula"
              app.kubernetes.io/component: sync
      containers:
        - name: insula
          args: [serve, sync]
          image: "insula:0.1.0"
          imagePullPolicy: IfNotPresent
          resources: {"limits":{"memory":"1Gi"},"requests":{"cpu":"200m","memory":"448Mi"}}
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: { drop: [ALL] }
          env:
            - name: INSULA_SECRET_KEY
              valueFrom: { secretKeyRef: { name: "insula-keys", key: "secret-key" } }
            - name: INSULA_OPERATOR_TOKEN
              valueFrom: { secretKeyRef: { name: "insula-keys", key: "operator-token" } }
            - name: TRIAL_PASSWORD
              valueFrom: { secretKeyRef: { name: "insula-keys", key: "trial-password" } }
            - { name: INSULA_DATABASE_URL, value: "postgres://insula:$(TRIAL_PASSWORD)@insula-postgres:5432/insula" }
            - { name: INSULA_NATS_URL, value: "nats://$(TRIAL_PASSWORD)@insula-nats:4222" }
            - { name: INSULA_REDIS_URL, value: "redis://:$(TRIAL_PASSWORD)@insula-redis:6379" }
            - { name: INSULA_DATA_DIR, value: "/data" }
            - { name: INSULA_LISTEN, value: "0.0.0.0" }
            - { name: INSULA_OPS_LISTEN, value: "0.0.0.0" }
            - { name: INSULA_OPS_PORT, value: "9008" }
            - { name: INSULA_TRUSTED_PROXIES, value: "10.0.0.0/8,172.16.0.0/12,192.168.0.0/16,100.64.0.0/10,fc00::/7" }
            - { name: INSULA_WAIT_SECONDS, value: "600" }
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
            preStop: { sleep: { seconds: 5 } }
---
# Source: insula/templates/trial.yaml
apiVersion: apps/v1
kind: StatefulSet
metadata:
  name: insula-nats
  labels:
    app.kubernetes.io/name: insula
    app.kubernetes.io/instance: "insula"
    app.kubernetes.io/component: nats
spec:
  replicas: 1
  serviceName: insula-nats
  selector:
    matchLabels:
      app.kubernetes.io/name: insula
      app.kubernetes.io/instance: "insula"
      app.kubernetes.io/component: nats
  template:
    metadata:
      labels:
        app.kubernetes.io/name: insula
        app.kubernetes.io/instance: "insula"
        app.kubernetes.io/component: nats
    spec:
      automountServiceAccountToken: false
      enableServiceLinks: false
      securityContext:
        runAsNonRoot: true
        runAsUser: 65534
        runAsGroup: 65534
        fsGroup: 65534
        fsGroupChangePolicy: OnRootMismatch
        seccompProfile: { type: RuntimeDefault }
      containers:
        - name: nats
          image: "nats:2-alpine"
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: { drop: [ALL] }
          ports:
            - { name: backend, containerPort: 4222 }
          readinessProbe:
            tcpSocket: { port: backend }
            periodSeconds: 3
          resources:
            requests: { cpu: 50m, memory: 64Mi }
          env:
            - name: TRIAL_PASSWORD
              valueFrom: { secretKeyRef: { name: "insula-keys", key: "trial-password" } }
          command: [nats-server, --auth, $(TRIAL_PASSWORD)]
---
# Source: insula/templates/trial.yaml
apiVersion: apps/v1
kind: StatefulSet
metadata:
  name: insula-postgres
  labels:
    app.kubernetes.io/name: insula
    app.kubernetes.io/instance: "insula"
    app.kubernetes.io/component: postgres
spec:
  replicas: 1
  serviceName: insula-postgres
  selector:
    matchLabels:
      app.kubernetes.io/name: insula
      app.kubernetes.io/instance: "insula"
      app.kubernetes.io/component: postgres
  template:
    metadata:
      labels:
        app.kubernetes.io/name: insula
        app.kubernetes.io/instance: "insula"
        app.kubernetes.io/component: postgres
    spec:
      automountServiceAccountToken: false
      enableServiceLinks: false
      securityContext:
        runAsNonRoot: true
        runAsUser: 70
        runAsGroup: 70
        fsGroup: 70
        fsGroupChangePolicy: OnRootMismatch
        seccompProfile: { type: RuntimeDefault }
      containers:
        - name: postgres
          image: "postgres:18-alpine"
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: { drop: [ALL] }
          ports:
            - { name: backend, containerPort: 5432 }
          readinessProbe:
            tcpSocket: { port: backend }
            periodSeconds: 3
          resources:
            requests: { cpu: 50m, memory: 512Mi }
          env:
            - name: TRIAL_PASSWORD
              valueFrom: { secretKeyRef: { name: "insula-keys", key: "trial-password" } }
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
        accessModes: [ReadWriteOnce]
        resources: { requests: { storage: "8Gi" } }
---
# Source: insula/templates/trial.yaml
apiVersion: apps/v1
kind: StatefulSet
metadata:
  name: insula-redis
  labels:
    app.kubernetes.io/name: insula
    app.kubernetes.io/instance: "insula"
    app.kubernetes.io/component: redis
spec:
  replicas: 1
  serviceName: insula-redis
  selector:
    matchLabels:
      app.kubernetes.io/name: insula
      app.kubernetes.io/instance: "insula"
      app.kubernetes.io/component: redis
  template:
    metadata:
      labels:
        app.kubernetes.io/name: insula
        app.kubernetes.io/instance: "insula"
        app.kubernetes.io/component: redis
    spec:
      automountServiceAccountToken: false
      enableServiceLinks: false
      securityContext:
        runAsNonRoot: true
        runAsUser: 65534
        runAsGroup: 65534
        fsGroup: 65534
        fsGroupChangePolicy: OnRootMismatch
        seccompProfile: { type: RuntimeDefault }
      containers:
        - name: redis
          image: "redis:7-alpine"
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: { drop: [ALL] }
          ports:
            - { name: backend, containerPort: 6379 }
          readinessProbe:
            tcpSocket: { port: backend }
            periodSeconds: 3
          resources:
            requests: { cpu: 50m, memory: 64Mi }
          env:
            - name: TRIAL_PASSWORD
              valueFrom: { secretKeyRef: { name: "insula-keys", key: "trial-password" } }
          command: [redis-server, --save, "", --requirepass, $(TRIAL_PASSWORD)]

---
# Source: insula/templates/routes.yaml
apiVersion: networking.k8s.io/v1
kind: Ingress
metadata:
  name: insula-matrix
  labels:
    app.kubernetes.io/name: insula
    app.kubernetes.io/instance: "insula"
    app.kubernetes.io/component: matrix
  annotations: {"nginx.ingress.kubernetes.io/proxy-body-size":"0","nginx.ingress.kubernetes.io/proxy-read-timeout":"600","nginx.ingress.kubernetes.io/proxy-request-buffering":"off","nginx.ingress.kubernetes.io/proxy-send-timeout":"600"}
spec:
  rules:
    - host: "example.org"
      http:
        paths:
          - path: /_matrix/client/unstable/org.matrix.simplified_msc3575/sync
            pathType: ImplementationSpecific
            backend: { service: { name: insula-sync, port: { name: matrix } } }
          - path: /_matrix/client/api/v1/initialSync
            pathType: Prefix
            backend: { service: { name: insula-sync, port: { name: matrix } } }
          - path: /_matrix/client/v3/initialSync
            pathType: Prefix
            backend: { service: { name: insula-sync, port: { name: matrix } } }
          - path: /_matrix/client/r0/initialSync
            pathType: Prefix
            backend: { service: { name: insula-sync, port: { name: matrix } } }
          - path: /_matrix/client/api/v1/events
            pathType: Prefix
            backend: { service: { name: insula-sync, port: { name: matrix } } }
          - path: /_matrix/federation/v1/media
            pathType: Prefix
            backend: { service: { name: insula-media, port: { name: matrix } } }
          - path: /_matrix/client/api/v1/sync
            pathType: Prefix
            backend: { service: { name: insula-sync, port: { name: matrix } } }
          - path: /_matrix/client/v3/events
            pathType: Prefix
            backend: { service: { name: insula-sync, port: { name: matrix } } }
          - path: /_matrix/client/r0/events
            pathType: Prefix
            backend: { service: { name: insula-sync, port: { name: matrix } } }
          - path: /_matrix/client/v1/media
            pathType: Prefix
            backend: { service: { name: insula-media, port: { name: matrix } } }
          - path: /_matrix/client/v3/sync
            pathType: Prefix
            backend: { service: { name: insula-sync, port: { name: matrix } } }
          - path: /_matrix/client/r0/sync
            pathType: Prefix
            backend: { service: { name: insula-sync, port: { name: matrix } } }
          - path: /_matrix/client/v4/sync
            pathType: Prefix
            backend: { service: { name: insula-sync, port: { name: matrix } } }
          - path: /_matrix/federation
            pathType: Prefix
            backend: { service: { name: insula-federation-receiver, port: { name: matrix } } }
          - path: /_matrix/identity
            pathType: Prefix
            backend: { service: { name: insula-identity, port: { name: matrix } } }
          - path: /_matrix/media
            pathType: Prefix
            backend: { service: { name: insula-media, port: { name: matrix } } }
          - path: /_matrix/key
            pathType: Prefix
            backend: { service: { name: insula-federation-receiver, port: { name: matrix } } }
          - path: /
            pathType: Prefix
            backend: { service: { name: insula-client-api, port: { name: matrix } } }
---
# Source: insula/templates/jobs.yaml
apiVersion: batch/v1
kind: Job
metadata:
  name: insula-server-name
  labels:
    app.kubernetes.io/name: insula
    app.kubernetes.io/instance: "insula"
    app.kubernetes.io/component: server-name
  annotations:
    helm.sh/hook: post-install,post-upgrade
    helm.sh/hook-delete-policy: before-hook-creation,hook-succeeded
spec:
  backoffLimit: 2
  ttlSecondsAfterFinished: 600
  template:
    metadata:
      labels:
        app.kubernetes.io/name: insula
        app.kubernetes.io/instance: "insula"
        app.kubernetes.io/component: server-name
    spec:
      restartPolicy: Never
      automountServiceAccountToken: false
      enableServiceLinks: false
      securityContext:
        runAsNonRoot: true
        runAsUser: 65534
        runAsGroup: 65534
        fsGroup: 65534
        fsGroupChangePolicy: OnRootMismatch
        seccompProfile: { type: RuntimeDefault }
      containers:
        - name: insula
          args: ["tenant","create","example.org","--if-missing"]
          image: "insula:0.1.0"
          imagePullPolicy: IfNotPresent
          resources: {"limits":{"memory":"768Mi"},"requests":{"cpu":"50m","memory":"192Mi"}}
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: { drop: [ALL] }
          env:
            - name: INSULA_SECRET_KEY
              valueFrom: { secretKeyRef: { name: "insula-keys", key: "secret-key" } }
            - name: INSULA_OPERATOR_TOKEN
              valueFrom: { secretKeyRef: { name: "insula-keys", key: "operator-token" } }
            - name: TRIAL_PASSWORD
              valueFrom: { secretKeyRef: { name: "insula-keys", key: "trial-password" } }
            - { name: INSULA_DATABASE_URL, value: "postgres://insula:$(TRIAL_PASSWORD)@insula-postgres:5432/insula" }
            - { name: INSULA_NATS_URL, value: "nats://$(TRIAL_PASSWORD)@insula-nats:4222" }
            - { name: INSULA_REDIS_URL, value: "redis://:$(TRIAL_PASSWORD)@insula-redis:6379" }
            - { name: INSULA_DATA_DIR, value: "/data" }
            - { name: INSULA_LISTEN, value: "0.0.0.0" }
            - { name: INSULA_OPS_LISTEN, value: "0.0.0.0" }
            - { name: INSULA_OPS_PORT, value: "9008" }
            - { name: INSULA_TRUSTED_PROXIES, value: "10.0.0.0/8,172.16.0.0/12,192.168.0.0/16,100.64.0.0/10,fc00::/7" }
            - { name: INSULA_WAIT_SECONDS, value: "600" }

