# From the repository's root: docker build -f deploy/Dockerfile -t centrecut .
FROM node:24-bookworm-slim AS build
WORKDIR /src
COPY . .
RUN npm ci --include=dev --ignore-scripts --no-audit --no-fund
RUN npm run build
RUN npm prune --omit=dev --ignore-scripts --no-audit --no-fund && rm -rf node_modules/@centrecut

FROM node:24-bookworm-slim
ENV NODE_ENV=production
WORKDIR /app
COPY --from=build /src/node_modules node_modules
COPY --from=build /src/package.json /src/LICENSE ./
COPY --from=build /src/bin bin
COPY --from=build /src/proto proto
COPY --from=build /src/dist dist
RUN install -d -o 1000 -g 1000 /data
# The base image's "node" user, by number so that Kubernetes can tell that it is not root.
USER 1000:1000
WORKDIR /data
EXPOSE 50051 50080
ENTRYPOINT ["node", "/app/bin/centrecut.js"]
CMD ["--help"]
