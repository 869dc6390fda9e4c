# The whole stack, with Celery workers. See docs/deployment.md for what goes in .env.
name: clearday

# Docker's default keeps all that a container has ever printed.
x-logging: &logging
  driver: json-file
  options: {max-size: 10m, max-file: "3"}

x-clearday: &clearday
  build:
    context: .
    args: {HOME_UID: "${HOME_UID:-1000}"}
  restart: unless-stopped
  init: true
  logging: *logging
  env_file: [{path: clearday.env, required: false}]
  environment:
    CLEARDAY_DATABASE_URL: postgresql://clearday@postgres:5432/clearday
    PGPASSWORD: ${DATABASE_PASSWORD:?set DATABASE_PASSWORD in .env}
    AIRFLOW__API__BASE_URL: ${AIRFLOW_URL:-http://127.0.0.1:8080}
    AIRFLOW__CORE__EXECUTOR: CeleryExecutor
    AIRFLOW__CORE__EXECUTION_API_SERVER_URL: http://airflow-api:8080/execution/
    AIRFLOW__CELERY__BROKER_URL: &broker redis://:${REDIS_PASSWORD:?set REDIS_PASSWORD in .env}@redis:6379/0
    CELERY_BROKER_URL: *broker # for the workers' health check
    AIRFLOW__CELERY__WORKER_CONCURRENCY: "2"
    # How long a dead worker's task waits before it goes to another.
    AIRFLOW__SCHEDULER__TASK_INSTANCE_HEARTBEAT_TIMEOUT: "60"
  volumes:
    # Settings, extensions, keys, the inbox and the archive, which every worker must see.
    - ${HOME_FOLDER:-home}:/clearday
  depends_on:
    postgres: {condition: service_healthy}
    redis: {condition: service_healthy}

x-patience: &patience
  interval: 30s
  timeout: 30s
  retries: 5
  start_period: 3m

services:
  postgres:
    image: postgres:17
    restart: unless-stopped
    logging: *logging
    command: [postgres, -c, shared_buffers=512MB, -c, max_wal_size=4GB, -c, max_connections=200]
    environment:
      POSTGRES_USER: clearday
      POSTGRES_PASSWORD: ${DATABASE_PASSWORD:?set DATABASE_PASSWORD in .env}
    shm_size: 1gb
    ports: ["127.0.0.1:5432:5432"]
    volumes: ["database:/var/lib/postgresql/data"]
    healthcheck:
      test: [CMD, pg_isready, --host, 127.0.0.1, --port, "5432"]
      interval: 5s
      retries: 30

  redis:
    image: redis:7.2
    restart: unless-stopped
    logging: *logging
    command: [redis-server, --port, "6379", --requirepass, "${REDIS_PASSWORD:?set REDIS_PASSWORD in .env}"]
    environment:
      REDISCLI_AUTH: ${REDIS_PASSWORD:?set REDIS_PASSWORD in .env}
    healthcheck:
      test: [CMD, redis-cli, -e, -p, "6379", ping]
      interval: 5s
      retries: 30

  airflow-api: # and the desk, at /desk/
    <<: *clearday
    command: [airflow, api-server, --host, 0.0.0.0, --port, "8080"]
    ports: ["127.0.0.1:8080:8080"]
    healthcheck:
      <<: *patience
      test: [CMD, python, -c, "import urllib.request as r; r.urlopen('http://127.0.0.1:8080/api/v2/monitor/health')"]

  airflow-scheduler:
    <<: *clearday
    command: [airflow, scheduler, --skip-serve-logs]
    healthcheck:
      <<: *patience
      test: [CMD, clearday, airflow, jobs, check, --job-type, SchedulerJob, --local]

  airflow-dag-processor:
    <<: *clearday
    command: [airflow, dag-processor]
    healthcheck:
      <<: *patience
      test: [CMD, clearday, airflow, jobs, check, --job-type, DagProcessorJob, --local]

  airflow-triggerer:
    <<: *clearday
    command: [airflow, triggerer, --skip-serve-logs]
    healthcheck:
      <<: *patience
      test: [CMD, clearday, airflow, jobs, check, --job-type, TriggererJob, --local]

  airflow-worker:
    <<: *clearday
    # The home is shared, so each worker keeps its pid file in its own container.
    command: [airflow, celery, worker, --skip-serve-logs, --pid, /tmp/worker.pid]
    deploy: {replicas: 2}
    healthcheck:
      <<: *patience
      # Asks this container's worker alone, as any other would answer for a dead one.
      test: [CMD-SHELL, 'celery inspect ping --timeout 10 --destination "celery@$$HOSTNAME"']

  dashboards:
    <<: *clearday
    command: [dashboards, --serve, --host, 0.0.0.0, --port, "8088", --desk, "${AIRFLOW_URL:-http://127.0.0.1:8080}/desk/"]
    ports: ["127.0.0.1:8088:8088"]
    healthcheck:
      <<: *patience
      test: [CMD, python, -c, "import urllib.request as r; r.urlopen('http://127.0.0.1:8088/health')"]

volumes:
  database:
  home:
