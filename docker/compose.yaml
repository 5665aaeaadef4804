# Heatwarden with InfluxDB and Grafana. docs/install.md has the steps.
services:
  heatwarden:
    build: { context: .., dockerfile: docker/Dockerfile }
    restart: unless-stopped
    stop_grace_period: 25s
    ports: ['${LISTEN_ADDRESS:-127.0.0.1}:8080:8080']
    # The site file reads its secrets from here, as ${NAME}. The other containers' are blanked.
    env_file: .env
    environment:
      INFLUX_ADMIN_PASSWORD: ''
      INFLUX_READ_PASSWORD: ''
      GRAFANA_ADMIN_PASSWORD: ''
    command: ['run', '--host', '0.0.0.0', '--public-url', '${PUBLIC_URL:-http://127.0.0.1:8080}']
    volumes:
      - ./config:/heatwarden
      - heatwarden-data:/heatwarden/data
    cap_drop: [ALL]
    security_opt: ['no-new-privileges:true']
    logging: &bounded-log
      driver: local

  influxdb:
    image: influxdb:1.8
    restart: unless-stopped
    environment:
      INFLUXDB_DB: heatwarden
      INFLUXDB_HTTP_AUTH_ENABLED: 'true'
      INFLUXDB_HTTP_LOG_ENABLED: 'false'
      INFLUXDB_REPORTING_DISABLED: 'true'
      INFLUXDB_ADMIN_USER: admin
      INFLUXDB_ADMIN_PASSWORD: ${INFLUX_ADMIN_PASSWORD:?set it in docker/.env}
      INFLUXDB_WRITE_USER: heatwarden
      INFLUXDB_WRITE_USER_PASSWORD: ${INFLUX_PASSWORD:?set it in docker/.env}
      INFLUXDB_READ_USER: grafana
      INFLUXDB_READ_USER_PASSWORD: ${INFLUX_READ_PASSWORD:?set it in docker/.env}
    volumes:
      - influxdb-data:/var/lib/influxdb
    logging: *bounded-log

  grafana:
    image: grafana/grafana:${GRAFANA_VERSION:-13.3.1}
    restart: unless-stopped
    depends_on: [influxdb]
    ports: ['${LISTEN_ADDRESS:-127.0.0.1}:3000:3000']
    environment:
      GF_SECURITY_ADMIN_PASSWORD: ${GRAFANA_ADMIN_PASSWORD:?set it in docker/.env}
      GF_ANALYTICS_REPORTING_ENABLED: 'false'
      GF_ANALYTICS_CHECK_FOR_UPDATES: 'false'
      INFLUX_READ_PASSWORD: ${INFLUX_READ_PASSWORD:?set it in docker/.env}
    volumes:
      - grafana-data:/var/lib/grafana
      - ./grafana/datasource.yaml:/etc/grafana/provisioning/datasources/heatwarden.yaml:ro
      - ./grafana/dashboards.yaml:/etc/grafana/provisioning/dashboards/heatwarden.yaml:ro
      - ../dashboards/grafana:/etc/grafana/heatwarden:ro
    logging: *bounded-log

volumes:
  heatwarden-data:
  influxdb-data:
  grafana-data:
