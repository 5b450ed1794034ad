# Insula as Complement expects to find it. Never serve real users from it: see docs/conformance.md.
# `build-image` makes the context. The base needs Node and the openssl command.
ARG BASE=node:22-bookworm

FROM ${BASE}
WORKDIR /app
COPY dependencies .
COPY dist dist
COPY entrypoint /usr/local/bin/
ENV NODE_ENV=production INSULA_DATA_DIR=/data
# Every container starts on a database that is already made and migrated.
RUN ln -s /app/dist/insula.js /usr/local/bin/insula && install -d -o 65534 -g 65534 /data && insula migrate \
  && echo 'fsync = off' >> /data/postgres/postgresql.conf
EXPOSE 8008 8448
ENTRYPOINT ["entrypoint"]
