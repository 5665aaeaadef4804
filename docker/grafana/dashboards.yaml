apiVersion: 1
providers:
  - name: Heatwarden
    folder: Heatwarden
    type: file
    options: { path: /etc/grafana/heatwarden }
