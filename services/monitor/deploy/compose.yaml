# InfluxDB and Grafana for `sparekey monitor`. See docs/monitor.md.
name: sparekey-monitor

services:
  influxdb:
    image: influxdb:1.11
    restart: unless-stopped
    ports:
      - 127.0.0.1:8086:8086
    environment:
      INFLUXDB_DB: chain
      INFLUXDB_REPORTING_DISABLED: "true"
      INFLUXDB_HTTP_AUTH_ENABLED: "true"
      INFLUXDB_ADMIN_USER: admin
      INFLUXDB_ADMIN_PASSWORD: ${INFLUX_ADMIN_PASSWORD:?choose a password}
      INFLUXDB_USER: monitor
      INFLUXDB_USER_PASSWORD: ${INFLUX_PASSWORD:?choose a password}
      INFLUXDB_READ_USER: grafana
      INFLUXDB_READ_USER_PASSWORD: ${INFLUX_READER_PASSWORD:?choose a password}
    volumes:
      - influxdb:/var/lib/influxdb

  grafana:
    image: grafana/grafana:11.6.0
    restart: unless-stopped
    depends_on:
      - influxdb
    ports:
      - 127.0.0.1:3000:3000
    environment:
      GF_SECURITY_ADMIN_PASSWORD: ${GRAFANA_PASSWORD:?choose a password}
      GF_ANALYTICS_REPORTING_ENABLED: "false"
      GF_DASHBOARDS_DEFAULT_HOME_DASHBOARD_PATH: /etc/grafana/dashboards/monitor.json
      INFLUX_READER_PASSWORD: ${INFLUX_READER_PASSWORD:?choose a password}
    volumes:
      - grafana:/var/lib/grafana
      - ./provisioning:/etc/grafana/provisioning:ro
      - ./dashboards:/etc/grafana/dashboards:ro

volumes:
  influxdb:
  grafana:
