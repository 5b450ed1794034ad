# Prometheus rules. docs/monitoring.md says what to do about each.
groups:
  - name: insula
    rules:
      - alert: InsulaAbsent
        expr: absent(up{job="insula"})
        for: 5m
        labels: { severity: critical }
        annotations: { summary: Prometheus finds no Insula process. }
      - alert: InsulaServiceDown
        expr: max by (namespace, component) (up{job="insula"}) == 0
        for: 2m
        labels: { severity: critical }
        annotations: { summary: "No replica of {{ $labels.component }} answers." }
      - alert: InsulaServiceMissing
        # A service with no pod has no series to be 0. Only identity may be left out.
        expr: >-
          count by (namespace) (group by (namespace, component)
          (up{job="insula",component=~"client-api|sync|media|federation-receiver|federation-sender|notifier"})) < 6
        for: 5m
        labels: { severity: critical }
        annotations: { summary: "Only {{ $value }} of the six services that must run have a replica." }
      - alert: InsulaNotStarting
        expr: min by (namespace, component) (insula_started) == 0
        for: 5m
        labels: { severity: critical }
        annotations: { summary: "A replica of {{ $labels.component }} is still waiting to start." }
      - alert: InsulaBackendDown
        expr: min by (namespace, backend) (insula_backend_up) == 0
        for: 2m
        labels: { severity: critical }
        annotations: { summary: "A replica cannot reach {{ $labels.backend }}." }
      - alert: InsulaServerErrors
        # 502 and 504 are about other servers, and a suspended tenant's 503s are meant.
        expr: >-
          (sum by (namespace, component) (rate(insula_http_request_seconds_count{status=~"500|503"}[5m]))
          - sum by (namespace, component) (rate(insula_suspension_deferrals_total[5m])))
          / sum by (namespace, component) (rate(insula_http_request_seconds_count[5m])) > 0.02
        for: 10m
        labels: { severity: critical }
        annotations:
          summary: "{{ $labels.component }} fails {{ $value | humanizePercentage }} of its requests."
      - alert: InsulaOverloaded
        expr: max by (namespace, component) (insula_event_loop_delay_seconds) > 0.1
        for: 10m
        labels: { severity: warning }
        annotations: { summary: "A replica of {{ $labels.component }} is short of CPU." }
      - alert: InsulaSyncShedding
        expr: sum by (namespace) (rate(insula_sync_shed_total{reason=~"event_loop|queue|memory"}[5m])) > 0
        for: 10m
        labels: { severity: warning }
        annotations: { summary: Initial syncs are being refused. }
      - alert: InsulaChangesLate
        expr: avg_over_time(insula_change_log_lag[5m]) > 50
        for: 10m
        labels: { severity: warning }
        annotations: { summary: "{{ $labels.instance }} hears of changes late." }
      - alert: InsulaCommitsSlow
        expr: histogram_quantile(0.99, sum by (namespace, le) (rate(insula_commit_seconds_bucket[5m]))) > 0.5
        for: 10m
        labels: { severity: warning }
        annotations: { summary: One commit in a hundred takes over half a second. }
      - alert: InsulaPoolExhausted
        expr: insula_database_waiting_statements > 0
        for: 5m
        labels: { severity: warning }
        annotations: { summary: "Queries on {{ $labels.instance }} are waiting for a connection." }
      - alert: InsulaJobsLate
        expr: max by (namespace, kind) (insula_jobs_oldest_due_seconds) > 300
        for: 5m
        labels: { severity: warning }
        annotations: { summary: "A {{ $labels.kind }} job has waited {{ $value | humanizeDuration }}." }
      - alert: InsulaLogUnread
        expr: max by (namespace, consumer) (insula_change_log_unread) > 1000
        for: 10m
        labels: { severity: warning }
        annotations: { summary: "The {{ $labels.consumer }} queues are {{ $value }} changes behind." }
      - alert: InsulaFederationFailing
        expr: >-
          sum by (namespace) (increase(insula_federation_transactions_sent_total{result="failed"}[30m])) > 20
          unless sum by (namespace) (increase(insula_federation_transactions_sent_total{result="sent"}[30m])) > 0
        for: 15m
        labels: { severity: warning }
        annotations: { summary: No transaction has reached another server for half an hour. }
