# Needs three passwords in .env; see docs/operating/operations.md.
name: attestream

services:
  database:
    image: postgres:17
    restart: unless-stopped
    environment:
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?set it in .env}
      POSTGRES_INITDB_ARGS: --data-checksums
      OWNER_PASSWORD: ${OWNER_PASSWORD:?set it in .env}
      SERVER_PASSWORD: ${SERVER_PASSWORD:?set it in .env}
    volumes:
      - database:/var/lib/postgresql/data
      - ./db/docker/init.sql:/docker-entrypoint-initdb.d/init.sql:ro
    healthcheck:
      # Over TCP, which opens only after init.sql has run.
      test: [CMD, pg_isready, -h, 127.0.0.1, -p, "5432", -U, postgres]
      interval: 5s
      start_period: 60s

  chain:
    build: .
    command: [chain]
    init: true
    restart: unless-stopped
    environment:
      ATTESTREAM_PORT: "8471"
    ports:
      # Whoever can reach this chain can rewrite it.
      - 127.0.0.1:8471:8471
    volumes:
      - chain:/data
    healthcheck:
      test: [CMD, curl, -fsS, -d, '{"jsonrpc":"2.0","id":1,"method":"eth_chainId","params":[]}', "http://127.0.0.1:8471"]
      interval: 5s
      start_period: 60s

  server:
    build: .
    command: [serve]
    init: true
    restart: unless-stopped
    stop_grace_period: 60s
    depends_on:
      database:
        condition: service_healthy
      chain:
        condition: service_healthy
    environment:
      ATTESTREAM_PORT: "8470"
      ATTESTREAM_DATABASE_URL: postgresql://attestream_server:${SERVER_PASSWORD:?set it in .env}@database:5432/attestream
      ATTESTREAM_DATABASE_OWNER_URL: postgresql://attestream_owner:${OWNER_PASSWORD:?set it in .env}@database:5432/attestream
      ATTESTREAM_RPC: ${ANCHOR_RPC:-http://chain:8471}
      ATTESTREAM_CHAIN_ID: ${ANCHOR_CHAIN_ID:-31337}
      ATTESTREAM_ORIGIN: ${ORIGIN:-}
    ports:
      - 127.0.0.1:8470:8470
    volumes:
      - server:/data
    healthcheck:
      test: [CMD, curl, -fsS, "http://127.0.0.1:8470/health/ready"]
      interval: 10s
      start_period: 60s

volumes:
  database:
  chain:
  server:
