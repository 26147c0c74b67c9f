# docker compose up --build --scale worker=4
# Then, on this machine: centrecut submit INPUT. The status page is at http://127.0.0.1:50080/.
# The ports are published on loopback alone. Before you publish them further, set CENTRECUT_TOKEN: see docs/cluster.md.

x-centrecut: &centrecut
  build:
    context: .
    dockerfile: deploy/Dockerfile
  restart: unless-stopped
  init: true
  read_only: true
  cap_drop: [ALL]

services:
  redis:
    image: redis:7.2-alpine
    command: [redis-server, --appendonly, "yes", --dir, /data]
    restart: unless-stopped
    networks: [queue]
    volumes:
      - redis:/data
    healthcheck:
      test: [CMD, redis-cli, ping]
      interval: 5s
      timeout: 5s

  coordinator:
    <<: *centrecut
    # --insecure allows it to start with no token. A token that is set is asked for all the same.
    command: [coordinator, --listen, "0.0.0.0:50051", --status, "0.0.0.0:50080", --status-host, coordinator, --data, /data, --insecure, --log-format, text]
    environment:
      CENTRECUT_REDIS: redis://redis:6379
      CENTRECUT_COORDINATOR: 127.0.0.1:50051
      CENTRECUT_TOKEN: ${CENTRECUT_TOKEN:-}
    networks: [default, queue]
    ports:
      - 127.0.0.1:50051:50051
      - 127.0.0.1:50080:50080
    volumes:
      - data:/data
    depends_on:
      redis:
        condition: service_healthy
    healthcheck:
      test: [CMD, node, /app/bin/centrecut.js, health]
      interval: 30s
      timeout: 20s
      start_period: 20s

  worker:
    <<: *centrecut
    command: [worker, --threads, "${WORKER_THREADS:-1}", --log-format, text]
    environment:
      CENTRECUT_COORDINATOR: coordinator:50051
      CENTRECUT_TOKEN: ${CENTRECUT_TOKEN:-}
    depends_on:
      coordinator:
        condition: service_started
    stop_grace_period: 60s
    healthcheck:
      test: [CMD, node, /app/bin/centrecut.js, health, --worker]
      interval: 60s
      timeout: 20s
      start_period: 20s

networks:
  queue:
    internal: true

volumes:
  redis:
  data:
