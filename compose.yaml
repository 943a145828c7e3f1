# Settings go in .env beside this file. docs/operation.md has the first steps.
name: karte

x-karte: &karte
  build: .
  env_file: .env
  environment:
    KARTE_URL: ${KARTE_URL:-http://localhost:8000}
    KARTE_BACKUP_DIR: /var/backups/karte
    DATABASE_URL: postgres://karte@postgres/karte
    PGPASSWORD: ${POSTGRES_PASSWORD:?Set POSTGRES_PASSWORD in .env}
    CELERY_BROKER_URL: redis://redis:6379/0
  volumes:
    - data:/var/lib/karte
    - ${BACKUP_FOLDER:-backups}:/var/backups/karte
  init: true
  restart: unless-stopped
  depends_on:
    migrate: {condition: service_completed_successfully}
    redis: {condition: service_started}

services:
  migrate:
    <<: *karte
    command: [karte, migrate]
    restart: "no"
    depends_on:
      postgres: {condition: service_healthy}

  web:
    <<: *karte
    # Only for this computer and its proxy, since the product trusts the proxy's headers.
    ports: ["127.0.0.1:8000:8000"]
    healthcheck:
      test: [CMD, python, -c, "import urllib.request as web; web.urlopen('http://127.0.0.1:8000/healthz')"]

  worker:
    <<: *karte
    command: [celery, --quiet, --app, anchors_mgmt.config.celery, worker, --concurrency=4]

  beat:
    <<: *karte
    command: [celery, --quiet, --app, anchors_mgmt.config.celery, beat]

  postgres:
    image: postgres:15
    environment:
      POSTGRES_USER: karte
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD}
    volumes: ["postgres:/var/lib/postgresql/data"]
    healthcheck:
      test: [CMD, pg_isready, --host=127.0.0.1, --username=karte]
      interval: 5s
      start_period: 60s
    restart: unless-stopped

  # It keeps nothing, since the database remembers all waiting work.
  redis:
    image: redis:7
    command: [redis-server, --save, ""]
    restart: unless-stopped

volumes:
  data:
  backups:
  postgres:
