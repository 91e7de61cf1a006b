# One machine:   docker compose up -d
# With workers:  HARVESTLAB_REDIS_URL=redis://redis:6379/0 docker compose --profile cluster up -d
# Other settings go in a file named .env beside this one. See docs/reference/deployment.md.

x-hardened: &hardened
  read_only: true
  tmpfs: [/tmp]
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  restart: unless-stopped
  logging:
    driver: local # which rotates

x-harvestlab: &harvestlab
  <<: *hardened
  image: harvestlab
  pull_policy: never
  env_file:
    - path: .env
      required: false

services:
  web:
    <<: *harvestlab
    build: . # here alone: two builds of one tag at once can fail
    # For a proxy on this host. LISTEN=0.0.0.0 opens it to the network.
    ports: ["${LISTEN:-127.0.0.1}:8050:8050"]
    volumes: ["cache:/var/cache/harvestlab"]
    environment:
      HARVESTLAB_REDIS_URL: ${HARVESTLAB_REDIS_URL:-}

  worker:
    <<: *harvestlab
    profiles: [cluster]
    command: [harvestlab, worker]
    environment:
      HARVESTLAB_REDIS_URL: ${HARVESTLAB_REDIS_URL:-redis://redis:6379/0}
    healthcheck:
      disable: true # it serves no HTTP
    depends_on: [redis]

  redis:
    <<: *hardened
    profiles: [cluster]
    image: redis:7-alpine
    user: redis
    # Only results, which can be solved again. The policy spares the queues, which never expire.
    command: [redis-server, --save, "", --maxmemory, 512mb, --maxmemory-policy, volatile-lru]

volumes:
  cache:
