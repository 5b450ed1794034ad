# An example: helm install insula k8s/insula -f k8s/production.yaml
image: { repository: insula, tag: 0.1.0 }
existingSecret: insula-keys
caSecret: insula-ca

tenants:
  - server_name: example.org
    hosts: [matrix.example.org]
    public_url: https://matrix.example.org
  - server_name: example.net
    registration: token
# For tenants that are made through the operator API.
hosts: ["*.chat.example.com"]

postgres: { existingSecret: insula-postgres }
nats: { existingSecret: insula-nats }
redis: { existingSecret: insula-redis }
media:
  s3: { bucket: insula-media, region: eu-west-1, existingSecret: insula-s3 }

defaults:
  replicas: 2
services:
  client-api:
    autoscaling: { enabled: true }
  sync:
    autoscaling: { enabled: true, maxReplicas: 16, waitingRequests: 8000 }

ingress: { enabled: false }
gateway:
  parentRefs: [{ name: public, namespace: gateway }]

networkPolicy:
  proxyFrom:
    - namespaceSelector: { matchLabels: { kubernetes.io/metadata.name: gateway } }
  opsFrom:
    - namespaceSelector: { matchLabels: { kubernetes.io/metadata.name: monitoring } }

monitoring:
  enabled: true
  dashboard: true
  labels: { release: prometheus }
