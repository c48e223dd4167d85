# `npm run monitoring` starts these. docs/operating/monitoring.md says more.
name: agentidp-monitoring

# `npm start` listens on 127.0.0.1 only, which a container reaches only from the host's own network. So no port is
# published, and each service keeps to 127.0.0.1 itself.
services:
  prometheus:
    image: prom/prometheus:v3.5.0
    network_mode: host
    entrypoint: [/bin/sh, /etc/agentidp/start-prometheus.sh]
    command: [--web.listen-address=127.0.0.1:9090, --storage.tsdb.path=/prometheus]
    environment: [PORT, METRICS_TOKEN, MONITORED_URL]
    volumes:
      - ./:/etc/agentidp:ro
      - prometheus:/prometheus

  grafana:
    image: grafana/grafana:12.2.0
    network_mode: host
    depends_on: [prometheus]
    environment:
      GF_SERVER_HTTP_ADDR: 127.0.0.1
      # Grafana's usual port, 3000, is that of `npm start`.
      GF_SERVER_HTTP_PORT: "3001"
      # Anyone on this machine may look, and there is no admin with a well-known password.
      GF_AUTH_ANONYMOUS_ENABLED: "true"
      GF_AUTH_ANONYMOUS_ORG_ROLE: Viewer
      GF_AUTH_BASIC_ENABLED: "false"
      GF_AUTH_DISABLE_LOGIN_FORM: "true"
      GF_ANALYTICS_REPORTING_ENABLED: "false"
      GF_DASHBOARDS_DEFAULT_HOME_DASHBOARD_PATH: /etc/agentidp/dashboard.json
    volumes:
      - ./grafana/datasources:/etc/grafana/provisioning/datasources:ro
      - ./grafana/dashboards:/etc/grafana/provisioning/dashboards:ro
      - ./dashboard.json:/etc/agentidp/dashboard.json:ro

volumes:
  prometheus:
