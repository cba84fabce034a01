apiVersion: 1
datasources:
  - name: InfluxDB
    uid: sparekey-influxdb
    type: influxdb
    access: proxy
    url: http://influxdb:8086
    user: grafana
    isDefault: true
    jsonData:
      dbName: chain
    secureJsonData:
      password: $INFLUX_READER_PASSWORD
