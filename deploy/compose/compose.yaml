# All parts on one machine, with PostgreSQL, Mosquitto, Prometheus and Grafana. docs/reference/deploy.md has the commands.
# Ports are published on loopback, unless .env says otherwise.

x-service: &service
  restart: unless-stopped
  security_opt: ["no-new-privileges:true"]
  cap_drop: [ALL]
  logging: {driver: local}

x-broker: &broker
  M2AD_MQTT_URL: tcp://mosquitto:1883
  M2AD_MQTT_USERNAME: m2ad
  M2AD_MQTT_PASSWORD: ${M2AD_MQTT_PASSWORD:?run deploy/make-secrets}
  M2AD_LOG_FORMAT: ${M2AD_LOG_FORMAT:-json}

services:
  postgres:
    <<: *service
    image: postgres:15
    user: postgres
    environment:
      POSTGRES_USER: m2ad
      POSTGRES_PASSWORD: ${M2AD_DATABASE_PASSWORD:?run deploy/make-secrets}
    volumes: ["postgres:/var/lib/postgresql/data"]
    healthcheck:
      test: [CMD, pg_isready, -h, 127.0.0.1, -U, m2ad]
      interval: 5s
      start_period: 1m

  mosquitto:
    <<: *service
    build: {context: ../.., dockerfile: deploy/Dockerfile, target: mosquitto}
    environment: *broker
    # Port 1883 lets the job and the control plane do anything, and is not published.
    ports: ["${M2AD_MQTT_BIND:-127.0.0.1}:8883:8883"]
    volumes: ["mosquitto:/var/lib/mosquitto", "control-plane:/var/lib/m2ad:ro"]
    secrets:
      - {source: certificate, target: /etc/mosquitto/m2ad/server.pem}
      - {source: key, target: /etc/mosquitto/m2ad/server.key}
    # It saves its queues as it stops.
    stop_grace_period: 1m

  control-plane:
    <<: *service
    build: {context: ../.., dockerfile: deploy/Dockerfile, target: control-plane}
    environment:
      <<: *broker
      M2AD_ADMIN_TOKEN: ${M2AD_ADMIN_TOKEN:?run deploy/make-secrets}
      M2AD_METRICS_TOKEN: ${M2AD_METRICS_TOKEN:?run deploy/make-secrets}
      M2AD_METRICS_ASSETS: "500"
      M2AD_DATABASE_URL: jdbc:postgresql://postgres:5432/m2ad
      M2AD_DATABASE_USERNAME: m2ad
      M2AD_DATABASE_PASSWORD: ${M2AD_DATABASE_PASSWORD}
      M2AD_PUBLIC_URL: ${M2AD_PUBLIC_URL:-http://127.0.0.1:8080}
      M2AD_MQTT_PUBLIC_URL: ${M2AD_MQTT_PUBLIC_URL:?run deploy/make-secrets}
      M2AD_MQTT_TRUST: /run/secrets/certificate
    ports: ["127.0.0.1:8080:8080"]
    volumes: ["control-plane:/var/lib/m2ad"]
    secrets: [certificate]
    mem_limit: 2g
    stop_grace_period: 30s
    depends_on:
      postgres: {condition: service_healthy}
      mosquitto: {condition: service_started}

  job:
    <<: *service
    build: {context: ../.., dockerfile: deploy/Dockerfile, target: local-job}
    environment: *broker
    volumes: ["job:/var/lib/m2ad"]
    mem_limit: 2g
    depends_on: [mosquitto]

  prometheus:
    <<: *service
    image: prom/prometheus:v2.53.0
    ports: ["127.0.0.1:9090:9090"]
    volumes: ["../prometheus:/etc/prometheus:ro", "prometheus:/prometheus"]
    secrets: [metrics-token]

  grafana:
    <<: *service
    image: grafana/grafana:11.6.0
    environment:
      GF_SECURITY_ADMIN_PASSWORD: ${GRAFANA_PASSWORD:?run deploy/make-secrets}
      GF_ANALYTICS_REPORTING_ENABLED: "false"
    ports: ["127.0.0.1:3000:3000"]
    volumes:
      - grafana:/var/lib/grafana
      - ../grafana/datasource.yaml:/etc/grafana/provisioning/datasources/m2ad.yaml:ro
      - ../grafana/provider.yaml:/etc/grafana/provisioning/dashboards/m2ad.yaml:ro
      - ../grafana/m2ad.json:/etc/grafana/dashboards/m2ad.json:ro
      - ../grafana/fleet.json:/etc/grafana/dashboards/fleet.json:ro

volumes:
  postgres:
  mosquitto:
  control-plane:
  job:
  prometheus:
  grafana:

secrets:
  certificate: {file: secrets/server.pem}
  key: {file: secrets/server.key}
  metrics-token: {file: secrets/metrics-token}
