# Put POSTGRES_PASSWORD and REDIS_PASSWORD in .env first: see docs/operations.md.
name: epiecon

x-environment: &environment
  EPIECON_DATABASE_URL: postgresql://epiecon:${POSTGRES_PASSWORD:?set it in .env}@postgres:5432/epiecon
  EPIECON_BROKER_URL: redis://:${REDIS_PASSWORD:?set it in .env}@redis:6379/0
  EPIECON_HEARTBEAT_FILE: /tmp/heartbeat

x-settings: &settings
  - {path: .env, required: false}

x-component: &component
  build: .
  env_file: *settings
  environment: *environment
  init: true
  restart: unless-stopped
  depends_on:
    migrate: {condition: service_completed_successfully}
    redis: {condition: service_healthy}

x-heartbeat: &heartbeat
  test: ["CMD-SHELL", "find $$EPIECON_HEARTBEAT_FILE -mmin -1 | grep -q ."]
  interval: 15s
  start_period: 120s

services:
  postgres:
    image: postgres:17
    restart: unless-stopped
    environment:
      POSTGRES_USER: epiecon
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?set it in .env}
    volumes: ["database:/var/lib/postgresql/data"]
    healthcheck:
      test: ["CMD", "pg_isready", "--host", "127.0.0.1", "--username", "epiecon"]
      interval: 5s
      retries: 12

  redis:
    image: redis:7
    restart: unless-stopped
    # It keeps nothing on disk: the database is the truth, and lost messages are sent again.
    command: ["redis-server", "--save", "", "--requirepass", "${REDIS_PASSWORD:?set it in .env}"]
    environment:
      REDISCLI_AUTH: ${REDIS_PASSWORD:?set it in .env}
    healthcheck:
      test: ["CMD-SHELL", "redis-cli ping | grep -q PONG"]
      interval: 5s

  migrate:
    build: .
    command: ["epiecon", "migrate"]
    env_file: *settings
    environment: *environment
    depends_on:
      postgres: {condition: service_healthy}

  api:
    <<: *component
    command: ["epiecon", "api", "--host", "0.0.0.0", "--port", "8000"]
    ports: ["${EPIECON_PUBLISH:-127.0.0.1:8000}:8000"]
    healthcheck:
      test: ["CMD", "python", "-c", "import urllib.request as r; r.urlopen('http://127.0.0.1:8000/health')"]
      interval: 15s
      start_period: 30s

  worker:
    <<: *component
    command: ["epiecon", "worker"]
    volumes: ["kernels:/home/epiecon/kernels"]
    # A minute plus a job's time limit: the parts of a duration add up.
    stop_grace_period: 1m${EPIECON_TIME_LIMIT_SECONDS:-900}s
    healthcheck: *heartbeat

  scheduler:
    <<: *component
    command: ["epiecon", "scheduler"]
    healthcheck: *heartbeat

volumes:
  database:
  kernels:
