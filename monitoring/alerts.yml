# docs/operating/monitoring.md says what to do about each.
groups:
  - name: agentidp
    rules:
      - alert: AgentIdPDown
        expr: up{job="agentidp"} == 0 or absent(up{job="agentidp"})
        for: 2m
        labels: { severity: page }
        annotations: { summary: /metrics cannot be scraped }

      - alert: AgentIdPTokenErrors
        expr: >-
          sum by (instance) (rate(agentidp_http_requests_total{path=~"/api/v1/token.*", status_code=~"5.."}[5m]))
          / sum by (instance) (rate(agentidp_http_requests_total{path=~"/api/v1/token.*"}[5m])) > 0.01
        for: 5m
        labels: { severity: page }
        annotations: { summary: Over 1% of token requests fail }

      - alert: AgentIdPTokensSlow
        expr: >-
          histogram_quantile(0.95, sum by (instance, le)
          (rate(agentidp_http_request_duration_seconds_bucket{path="/api/v1/token"}[5m]))) > 0.5
        for: 10m
        labels: { severity: ticket }
        annotations: { summary: Over 5% of tokens take more than 500 ms }

      - alert: AgentIdPApiErrors
        expr: >-
          sum by (instance)
          (rate(agentidp_http_requests_total{path=~"/api/.*", path!~"/api/v1/token.*", status_code=~"5.."}[5m]))
          / sum by (instance) (rate(agentidp_http_requests_total{path=~"/api/.*", path!~"/api/v1/token.*"}[5m])) > 0.05
        for: 10m
        labels: { severity: page }
        annotations: { summary: Over 5% of management calls fail }

      - alert: AgentIdPDatabaseSlow
        expr: >-
          histogram_quantile(0.95, sum by (instance, le) (rate(agentidp_db_query_duration_seconds_bucket[5m]))) > 1
        for: 10m
        labels: { severity: ticket }
        annotations: { summary: Over 5% of queries take more than 1 s }

      - alert: AgentIdPJournalBehind
        expr: agentidp_journal_backlog_events > 0
        for: 5m
        labels: { severity: ticket }
        annotations: { summary: Audit events are not reaching Postgres }

      # 1000000 is the default JOURNAL_MAX_BACKLOG. Change both places if you change that.
      - alert: AgentIdPJournalFilling
        expr: >-
          agentidp_journal_backlog_max_events > 1000000 / 2
          or predict_linear(agentidp_journal_backlog_max_events[5m], 3600) > 1000000
        for: 2m
        labels: { severity: page }
        annotations: { summary: An organization's journal is half full or will be full within an hour }

      # The backlog and not the failures, because a failed attempt that the next one makes up for needs no one.
      - alert: AgentIdPForwardingBehind
        expr: agentidp_forwarding_backlog_events > 0
        for: 10m
        labels: { severity: ticket }
        annotations: { summary: "Audit events are not reaching their destination, {{ $labels.destination }}" }

      - alert: AgentIdPFailedLogins
        expr: sum by (instance) (rate(agentidp_http_requests_total{path="/api/v1/token", status_code="401"}[5m])) > 1
        for: 10m
        labels: { severity: ticket }
        annotations: { summary: More than one login a second fails }
