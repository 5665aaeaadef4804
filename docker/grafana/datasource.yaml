apiVersion: 1
datasources:
  - name: Heatwarden
    uid: heatwarden
    type: influxdb
    access: proxy
    url: http://influxdb:8086
    user: grafana
    isDefault: true
    jsonData: { dbName: heatwarden, httpMode: GET, timeInterval: 1m }
    secureJsonData:
      password: $INFLUX_READ_PASSWORD
