# PostgreSQL, a one-off migrate-and-load step, and replicas behind nginx. See docs/deployment.md.

x-site: &site
  build: .
  environment:
    GEARSITE_PUBLIC_URL: ${GEARSITE_PUBLIC_URL:?set it in .env, as in docs/deployment.md}
    GEARSITE_SECRET_KEY: ${GEARSITE_SECRET_KEY:?set it in .env, as in docs/deployment.md}
    DATABASE_URL: postgres://gearsite:${POSTGRES_PASSWORD:?set it in .env, as in docs/deployment.md}@db/gearsite
    GEARSITE_RATE_LIMIT: ${GEARSITE_RATE_LIMIT:-}
    GEARSITE_LOGIN_REQUIRED: ${GEARSITE_LOGIN_REQUIRED:-}
  read_only: true
  tmpfs: [/tmp]
  cap_drop: [ALL]

services:
  db:
    image: postgres:15
    environment:
      POSTGRES_USER: gearsite
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?set it in .env, as in docs/deployment.md}
    volumes: [database:/var/lib/postgresql/data]
    healthcheck:
      # Over TCP, which stays closed while the image is still making its database.
      test: [CMD, pg_isready, --host=127.0.0.1, --username=gearsite]
      interval: 2s
      retries: 30
    restart: unless-stopped

  prepare:
    <<: *site
    command: [prepare]
    depends_on:
      db: {condition: service_healthy}

  web:
    <<: *site
    command: [serve, --no-prepare, --host=0.0.0.0, --workers=2]
    deploy:
      replicas: 2
    depends_on:
      prepare: {condition: service_completed_successfully}
    healthcheck:
      test:
        - CMD
        - python
        - -c
        - import urllib.request; urllib.request.urlopen("http://127.0.0.1:8000/healthz", timeout=8)
      interval: 10s
      timeout: 10s
    restart: unless-stopped

  proxy:
    image: nginx:stable
    ports: ["${HTTP_PORT:-80}:80", "${HTTPS_PORT:-443}:443"]
    environment:
      GEARSITE_PUBLIC_URL: ${GEARSITE_PUBLIC_URL:?set it in .env, as in docs/deployment.md}
      # The name stands for every replica that is running when nginx starts.
      UPSTREAM_SERVERS: server web:8000 fail_timeout=2s;
      HTTP_LISTEN: "80"
      HTTPS_LISTEN: "443"
      TLS_DIR: /etc/gearsite/tls
      ACCESS_LOG: /dev/stdout
    volumes:
      - ./gearsite/deploy/nginx.conf.template:/etc/nginx/templates/default.conf.template:ro
      - ./tls:/etc/gearsite/tls:ro
    depends_on:
      web: {condition: service_healthy, restart: true}
    restart: unless-stopped

volumes:
  database:
