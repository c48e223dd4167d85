apiVersion: 1

datasources:
  - name: Prometheus
    uid: agentidp-prometheus
    type: prometheus
    access: proxy
    url: http://127.0.0.1:9090
    isDefault: true
    jsonData:
      # The scrape interval. Grafana works out $__rate_interval from it, and a shorter one leaves gaps.
      timeInterval: 30s
