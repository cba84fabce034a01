apiVersion: 1
providers:
  - name: Sparekey
    type: file
    options:
      path: /etc/grafana/dashboards
