# The hub on PostgreSQL, at http://127.0.0.1:4000.
#
#   echo "POSTGRES_PASSWORD=$(openssl rand -hex 24)" >> .env
#   docker compose up --build
#
# The first start prints the operator's token, unless HUB_OPERATOR_TOKEN is set.
services:
  hub:
    build: .
    init: true
    restart: unless-stopped
    # Longer than HUB_DRAIN_SECONDS (20) and the 5 s that a last answer gets. Docker would otherwise kill the hub after 10 s.
    stop_grace_period: 40s
    depends_on:
      postgres:
        condition: service_healthy
    environment:
      # The password stays out of the URL, where characters such as @ and / would need escaping.
      DATABASE_URL: postgres://hub@postgres:5432/hub
      PGPASSWORD: ${POSTGRES_PASSWORD:?set POSTGRES_PASSWORD in .env}
      HUB_OPERATOR_TOKEN:
      HUB_ID_CHECK:
    ports:
      - '127.0.0.1:4000:4000'

  postgres:
    image: postgres:17
    restart: unless-stopped
    shm_size: 256mb
    environment:
      POSTGRES_USER: hub
      POSTGRES_DB: hub
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?set POSTGRES_PASSWORD in .env}
    healthcheck:
      # Over TCP, because the image's first start runs a temporary server on the Unix socket only.
      test: ['CMD', 'pg_isready', '--host=127.0.0.1', '--username=hub']
      interval: 2s
      retries: 30
    volumes:
      - postgres:/var/lib/postgresql/data

volumes:
  postgres:
