# docs/kubernetes.md explains these. k8s/production.yaml is an example that uses most of them.

# A tenant to create if it is missing. Its settings are left as they are, unless `tenants` lists it too.
serverName: ""
# Entries of the tenant file (docs/tenants.md), which replace those tenants' settings at each install and upgrade.
tenants: []
# A Secret whose key tenants.yaml is a further tenant file, for settings that hold secrets.
tenantsSecret: ""
# Hosts to route beyond those of `serverName` and `tenants`, such as "*.example.org".
hosts: []
# Also routes every host that nothing else on the controller or gateway claims, for tenants that are made through the API.
anyHost: false

# Lets an upgrade apply a migration that the old pods cannot run on. Stop them first.
allowBreakingMigration: false

image:
  # Built from deploy/Dockerfile.
  repository: insula
  # The default is the chart's appVersion.
  tag: ""
  pullPolicy: IfNotPresent
  pullSecrets: []

# A Secret with the keys secret-key and operator-token, and trial-password if a trial back end is used.
# Without it the chart makes one, and keeps it.
existingSecret: ""
# A Secret whose key ca.crt is a private authority, trusted for Postgres, NATS, Redis, S3 and other servers.
caSecret: ""
# The addresses that the ingress controller or gateway connects from.
trustedProxies: [10.0.0.0/8, 172.16.0.0/12, 192.168.0.0/16, 100.64.0.0/10, "fc00::/7"]
# Further variables for every service (docs/settings.md).
env: {}

# Each back end is the URL under `key` in `existingSecret`. Without one, the chart runs a single copy for a trial.
postgres:
  existingSecret: ""
  key: url
  trial: { image: "postgres:18-alpine", size: 8Gi, storageClass: "" }
nats:
  existingSecret: ""
  key: url
  trial: { image: "nats:2-alpine" }
redis:
  existingSecret: ""
  key: url
  trial: { image: "redis:7-alpine" }

# Media goes to the bucket, or else to the claim, or else to a volume that the chart makes for one replica.
media:
  s3:
    bucket: ""
    prefix: ""
    endpoint: ""
    region: ""
    # With the keys access-key-id and secret-access-key. Without it, the pod's own identity is used.
    existingSecret: ""
  # It must be ReadWriteMany for more than one replica. A single one is stopped before its successor starts.
  existingClaim: ""
  size: 20Gi
  storageClass: ""

# What every service has, unless `services` says otherwise.
defaults:
  replicas: 1
  # A replica works on one thread, and a CPU limit would only add latency.
  resources:
    requests: { cpu: 50m, memory: 192Mi }
    limits: { memory: 768Mi }
  # `waitingRequests` is for sync: a target of long-polls for each replica, through the custom metrics API.
  autoscaling: { enabled: false, minReplicas: 2, maxReplicas: 8, cpu: 600m, waitingRequests: 0 }
  # How long a stopping pod goes on serving, while the proxies learn that it is leaving.
  preStopSeconds: 5
  env: {}
  podAnnotations: {}
  serviceAccountName: ""
  nodeSelector: {}
  tolerations: []

services:
  client-api:
    replicas: 2
    resources: { requests: { cpu: 200m, memory: 256Mi } }
  sync:
    replicas: 2
    resources: { requests: { cpu: 200m, memory: 448Mi }, limits: { memory: 1Gi } }
  media:
    resources: { limits: { memory: 1Gi } }
  federation-receiver:
    resources: { limits: { memory: 1Gi } }
  federation-sender:
    resources: { limits: { memory: 2Gi } }
  notifier: {}
  identity: {}

ingress:
  enabled: true
  className: ""
  # One certificate for all the hosts.
  tlsSecret: ""
  # In ingress-nginx's terms. Give another controller the same: long-polls, and bodies that Insula limits itself.
  annotations:
    nginx.ingress.kubernetes.io/proxy-read-timeout: "600"
    nginx.ingress.kubernetes.io/proxy-send-timeout: "600"
    nginx.ingress.kubernetes.io/proxy-body-size: "0"
    nginx.ingress.kubernetes.io/proxy-request-buffering: "off"

gateway:
  # The Gateways to attach HTTPRoutes to. With none, there are no HTTPRoutes.
  parentRefs: []

networkPolicy:
  enabled: true
  # The peers that may reach the Matrix port. With none, anyone may.
  proxyFrom: []
  # The peers that may reach the ops port, such as Prometheus. With none, no pod may.
  opsFrom: []

monitoring:
  # A ServiceMonitor and a PrometheusRule, for the Prometheus operator.
  enabled: false
  # A ConfigMap that Grafana's sidecar loads.
  dashboard: false
  # The labels by which your Prometheus selects them.
  labels: {}
