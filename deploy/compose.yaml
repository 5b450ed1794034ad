# Put POSTGRES_PASSWORD and INSULA_SECRET_KEY in deploy/.env: see docs/containers.md.
x-insula: &insula
  image: insula
  restart: unless-stopped
  read_only: true
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  stop_grace_period: 25s
  healthcheck:
    test:
      [
        CMD,
        bash,
        -c,
        "exec 3<>/dev/tcp/127.0.0.1/9008 && printf 'GET /readyz HTTP/1.0\\r\\n\\r\\n' >&3 && grep -q ' 200 ' <&3",
      ]
    interval: 3s
    start_period: 60s
  environment:
    INSULA_DATABASE_URL: postgres://insula:${POSTGRES_PASSWORD:?}@postgres/insula
    INSULA_NATS_URL: nats://nats:4222
    INSULA_REDIS_URL: redis://redis:6379
    INSULA_SECRET_KEY: ${INSULA_SECRET_KEY:?}
    INSULA_OPERATOR_TOKEN: ${INSULA_OPERATOR_TOKEN:-}
    INSULA_WAIT_SECONDS: 600
    INSULA_OPS_PORT: 9008
    INSULA_OPS_LISTEN: 0.0.0.0
    INSULA_TRUSTED_PROXIES: 172.16.0.0/12,192.168.0.0/16
  volumes:
    - media:/data

services:
  client-api:
    <<: *insula
    command: [serve, client-api]
  sync:
    <<: *insula
    command: [serve, sync]
    deploy: { replicas: 2 }
  media:
    <<: *insula
    command: [serve, media]
  federation-receiver:
    <<: *insula
    command: [serve, federation-receiver]
  federation-sender:
    <<: *insula
    command: [serve, federation-sender]
  notifier:
    <<: *insula
    command: [serve, notifier]
  identity:
    <<: *insula
    command: [serve, identity]

  proxy:
    image: nginx:1.28-alpine
    restart: unless-stopped
    ports: ["${INSULA_PUBLISH:-127.0.0.1:8008}:8008"]
    volumes:
      - ./nginx.conf:/etc/nginx/conf.d/default.conf:ro
      - ./nginx-main.conf:/etc/nginx/nginx.conf:ro

  postgres:
    image: postgres:18-alpine
    restart: unless-stopped
    command: [postgres, -c, max_connections=300, -c, jit=off]
    environment:
      POSTGRES_USER: insula
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?}
      POSTGRES_INITDB_ARGS: --encoding=UTF8 --locale=C
    volumes:
      - postgres:/var/lib/postgresql
  nats:
    image: nats:2-alpine
    restart: unless-stopped
  redis:
    image: redis:7-alpine
    restart: unless-stopped
    command: [redis-server, --save, "", --protected-mode, "no"]

volumes:
  media:
  postgres:
