# From the repository's root: docker build -f deploy/Dockerfile -t insula .
ARG BASE=node:22-bookworm-slim
# Where packages are installed. Without a network, name an image of the same system that has them cached.
ARG BUILDER=${BASE}

FROM ${BUILDER} AS manifests
RUN command -v pnpm || npm install --global pnpm@10
WORKDIR /app
COPY package.json pnpm-lock.yaml pnpm-workspace.yaml ./

FROM manifests AS dependencies
RUN npm pkg delete scripts && pnpm install --frozen-lockfile --package-import-method copy --prod \
  && find node_modules -type f \( -name '*.map' -o -name '*.d.ts' -o -name '*.d.[cm]ts' \) -delete

FROM manifests AS build
RUN pnpm install --frozen-lockfile --package-import-method copy --ignore-scripts
COPY . .
RUN node scripts/build.js

FROM ${BASE}
WORKDIR /app
COPY --from=dependencies /app .
COPY --from=build /app/dist dist
RUN ln -s /app/dist/insula.js /usr/local/bin/insula && install -d -o 65534 -g 65534 /data
ENV NODE_ENV=production INSULA_LISTEN=0.0.0.0 INSULA_DATA_DIR=/data
USER 65534:65534
EXPOSE 8008
ENTRYPOINT ["insula"]
CMD ["start"]
