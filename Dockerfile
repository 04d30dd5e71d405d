# Spambroom for a home server. See docs/home-server.md.
ARG BASE=docker.io/library/node:22-bookworm-slim

FROM ${BASE} AS build
WORKDIR /opt/spambroom
COPY package.json package-lock.json .npmrc ./
# From Node 22 on, every native part comes ready-made, so no install script has to run.
RUN npm ci --ignore-scripts
COPY . .
RUN npm run build && npm prune --omit=dev --ignore-scripts

FROM ${BASE}
COPY --from=build /opt/spambroom/node_modules /opt/spambroom/node_modules
COPY --from=build /opt/spambroom/package.json /opt/spambroom/LICENSE /opt/spambroom/
COPY --from=build /opt/spambroom/dist /opt/spambroom/dist
# A new volume takes its owner and mode from this folder.
RUN ln -s /opt/spambroom/dist/cli/main.js /usr/local/bin/spambroom && install -d -o 1000 -g 1000 -m 700 /data
ENV SPAMBROOM_HOME=/data
VOLUME /data
USER 1000:1000
EXPOSE 41783
HEALTHCHECK --interval=30s --timeout=10s --start-period=30s \
  CMD ["node", "--eval", "fetch('http://127.0.0.1:41783/v1/hello').then(({ ok }) => process.exit(ok ? 0 : 1))"]
ENTRYPOINT ["spambroom"]
# Listens on the container's own loopback. compose.yaml shows how to open it to a proxy.
CMD ["run"]
