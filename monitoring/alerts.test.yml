# Each alert is silent too early, and then fires for the bad instance only.
rule_files: [alerts.yml]
evaluation_interval: 1m

tests:
  - name: a target that stays down, but not one missed scrape
    interval: 1m
    input_series:
      - series: up{job="agentidp", instance="bad"}
        values: 0x20
      - series: up{job="agentidp", instance="good"}
        values: 1 1 0 1x17
    alert_rule_test:
      - { alertname: AgentIdPDown, eval_time: 1m, exp_alerts: [] }
      - alertname: AgentIdPDown
        eval_time: 2m
        exp_alerts:
          - exp_labels: { severity: page, job: agentidp, instance: bad }
            exp_annotations: { summary: /metrics cannot be scraped }

  - name: no target at all
    interval: 1m
    input_series:
      - series: up{job="other"}
        values: 1x20
    alert_rule_test:
      - { alertname: AgentIdPDown, eval_time: 1m, exp_alerts: [] }
      - alertname: AgentIdPDown
        eval_time: 2m
        exp_alerts:
          - exp_labels: { severity: page, job: agentidp }
            exp_annotations: { summary: /metrics cannot be scraped }

  - name: 2% of tokens fail, but not 0.5%, wrong secrets or other routes
    interval: 1m
    input_series:
      - series: agentidp_http_requests_total{instance="bad", path="/api/v1/token", status_code="200"}
        values: 0+980x20
      - series: agentidp_http_requests_total{instance="bad", path="/api/v1/token", status_code="503"}
        values: 0+20x20
      - series: agentidp_http_requests_total{instance="good", path="/api/v1/token", status_code="200"}
        values: 0+895x20
      - series: agentidp_http_requests_total{instance="good", path="/api/v1/token", status_code="503"}
        values: 0+5x20
      - series: agentidp_http_requests_total{instance="good", path="/api/v1/token", status_code="401"}
        values: 0+100x20
      - series: agentidp_http_requests_total{instance="good", path="/api/v1/agents", status_code="503"}
        values: 0+500x20
    alert_rule_test:
      - { alertname: AgentIdPTokenErrors, eval_time: 5m, exp_alerts: [] }
      - alertname: AgentIdPTokenErrors
        eval_time: 6m
        exp_alerts:
          - exp_labels: { severity: page, instance: bad }
            exp_annotations: { summary: Over 1% of token requests fail }

  - name: 6% of tokens are slow, but not 4%
    interval: 1m
    input_series:
      - series: agentidp_http_request_duration_seconds_bucket{instance="bad", path="/api/v1/token", le="0.5"}
        values: 0+94x20
      - series: agentidp_http_request_duration_seconds_bucket{instance="bad", path="/api/v1/token", le="1"}
        values: 0+100x20
      - series: agentidp_http_request_duration_seconds_bucket{instance="bad", path="/api/v1/token", le="+Inf"}
        values: 0+100x20
      - series: agentidp_http_request_duration_seconds_bucket{instance="good", path="/api/v1/token", le="0.5"}
        values: 0+96x20
      - series: agentidp_http_request_duration_seconds_bucket{instance="good", path="/api/v1/token", le="1"}
        values: 0+100x20
      - series: agentidp_http_request_duration_seconds_bucket{instance="good", path="/api/v1/token", le="+Inf"}
        values: 0+100x20
    alert_rule_test:
      - { alertname: AgentIdPTokensSlow, eval_time: 10m, exp_alerts: [] }
      - alertname: AgentIdPTokensSlow
        eval_time: 11m
        exp_alerts:
          - exp_labels: { severity: ticket, instance: bad }
            exp_annotations: { summary: Over 5% of tokens take more than 500 ms }

  - name: 10% of management calls fail among many tokens, but not 4% or health checks
    interval: 1m
    input_series:
      - series: agentidp_http_requests_total{instance="bad", path="/api/v1/agents", status_code="200"}
        values: 0+90x20
      - series: agentidp_http_requests_total{instance="bad", path="/api/v1/agents", status_code="503"}
        values: 0+10x20
      - series: agentidp_http_requests_total{instance="bad", path="/api/v1/token", status_code="200"}
        values: 0+9000x20
      - series: agentidp_http_requests_total{instance="good", path="/api/v1/agents", status_code="200"}
        values: 0+96x20
      - series: agentidp_http_requests_total{instance="good", path="/api/v1/agents", status_code="503"}
        values: 0+4x20
      - series: agentidp_http_requests_total{instance="good", path="/health", status_code="503"}
        values: 0+100x20
    alert_rule_test:
      - { alertname: AgentIdPApiErrors, eval_time: 10m, exp_alerts: [] }
      - alertname: AgentIdPApiErrors
        eval_time: 11m
        exp_alerts:
          - exp_labels: { severity: page, instance: bad }
            exp_annotations: { summary: Over 5% of management calls fail }

  - name: 6% of queries are slow, but not 4%
    interval: 1m
    input_series:
      - series: agentidp_db_query_duration_seconds_bucket{instance="bad", le="1"}
        values: 0+94x20
      - series: agentidp_db_query_duration_seconds_bucket{instance="bad", le="2.5"}
        values: 0+100x20
      - series: agentidp_db_query_duration_seconds_bucket{instance="bad", le="+Inf"}
        values: 0+100x20
      - series: agentidp_db_query_duration_seconds_bucket{instance="good", le="1"}
        values: 0+96x20
      - series: agentidp_db_query_duration_seconds_bucket{instance="good", le="2.5"}
        values: 0+100x20
      - series: agentidp_db_query_duration_seconds_bucket{instance="good", le="+Inf"}
        values: 0+100x20
    alert_rule_test:
      - { alertname: AgentIdPDatabaseSlow, eval_time: 10m, exp_alerts: [] }
      - alertname: AgentIdPDatabaseSlow
        eval_time: 11m
        exp_alerts:
          - exp_labels: { severity: ticket, instance: bad }
            exp_annotations: { summary: Over 5% of queries take more than 1 s }

  - name: a backlog that lasts, but not one that drains
    interval: 1m
    input_series:
      - series: agentidp_journal_backlog_events{instance="bad"}
        values: 3x20
      - series: agentidp_journal_backlog_events{instance="good"}
        values: 900x3 0x16
    alert_rule_test:
      - { alertname: AgentIdPJournalBehind, eval_time: 4m, exp_alerts: [] }
      - alertname: AgentIdPJournalBehind
        eval_time: 5m
        exp_alerts:
          - exp_labels: { severity: ticket, instance: bad }
            exp_annotations: { summary: Audit events are not reaching Postgres }

  - name: a journal that is half full or grows fast, but not one that grows slowly
    interval: 1m
    input_series:
      - series: agentidp_journal_backlog_max_events{instance="half"}
        values: 500001x20
      - series: agentidp_journal_backlog_max_events{instance="fast"}
        values: 0+20000x20
      - series: agentidp_journal_backlog_max_events{instance="good"}
        values: 0+10000x20
    alert_rule_test:
      - { alertname: AgentIdPJournalFilling, eval_time: 1m, exp_alerts: [] }
      - alertname: AgentIdPJournalFilling
        eval_time: 3m
        exp_alerts:
          - exp_labels: { severity: page, instance: half }
            exp_annotations: { summary: An organization's journal is half full or will be full within an hour }
          - exp_labels: { severity: page, instance: fast }
            exp_annotations: { summary: An organization's journal is half full or will be full within an hour }

  - name: a destination that stays behind, but not one that catches up
    interval: 1m
    input_series:
      - series: agentidp_forwarding_backlog_events{instance="bad", destination="kafka"}
        values: 3x20
      - series: agentidp_forwarding_backlog_events{instance="bad", destination="queue"}
        values: 900x8 0x11
    alert_rule_test:
      - { alertname: AgentIdPForwardingBehind, eval_time: 9m, exp_alerts: [] }
      - alertname: AgentIdPForwardingBehind
        eval_time: 10m
        exp_alerts:
          - exp_labels: { severity: ticket, instance: bad, destination: kafka }
            exp_annotations: { summary: "Audit events are not reaching their destination, kafka" }

  - name: two failed logins a second, but not one in two seconds
    interval: 1m
    input_series:
      - series: agentidp_http_requests_total{instance="bad", path="/api/v1/token", status_code="401"}
        values: 0+120x20
      - series: agentidp_http_requests_total{instance="good", path="/api/v1/token", status_code="401"}
        values: 0+30x20
      - series: agentidp_http_requests_total{instance="good", path="/api/v1/token", status_code="200"}
        values: 0+9000x20
    alert_rule_test:
      - { alertname: AgentIdPFailedLogins, eval_time: 10m, exp_alerts: [] }
      - alertname: AgentIdPFailedLogins
        eval_time: 14m
        exp_alerts:
          - exp_labels: { severity: ticket, instance: bad }
            exp_annotations: { summary: More than one login a second fails }
