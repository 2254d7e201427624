groups:
  - name: windsift
    rules:
      - alert: WindsiftDown
        expr: up{job="windsift"} == 0
        for: 2m
        labels: {severity: critical}
        annotations:
          summary: "{{ $labels.instance }} does not answer."
      - alert: WindsiftKafkaAway
        expr: windsift_kafka_connected == 0
        for: 1m
        labels: {severity: critical}
        annotations:
          summary: "{{ $labels.instance }} does not reach Kafka, and makes no forecasts."
      - alert: WindsiftNotReady
        expr: windsift_ready == 0
        for: 10m
        labels: {severity: critical}
        annotations:
          summary: "{{ $labels.instance }} has not been ready for ten minutes. Its /api/status says why."
      - alert: WindsiftBehind
        expr: max(windsift_lag_seconds) > 300
        for: 5m
        labels: {severity: critical}
        annotations:
          summary: "Readings wait over five minutes. Check the broker and the registry, or add an instance."
      - alert: WindsiftSensorsStale
        expr: sum(windsift_stale_sensors) > 0
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: "{{ $value }} sensors have no current forecast."
      - alert: WindsiftSensorsSuspect
        expr: sum(windsift_suspect_sensors) > 0
        for: 1m
        labels: {severity: warning}
        annotations:
          summary: "{{ $value }} anemometers look stuck or iced, or send spikes."
      - alert: WindsiftPlantsStale
        expr: sum(windsift_stale_plants) > 0
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: "{{ $value }} farms or meters have no current forecast of their power."
      - alert: WindsiftMembersMissing
        expr: sum(windsift_missing_members) > 0
        for: 30m
        labels: {severity: warning}
        annotations:
          summary: "{{ $value }} members give no forecast, so their farms' totals assume that they run as usual."
      - alert: WindsiftClocksOff
        expr: sum by (clock) (windsift_clock_offset_sensors) > 0
        for: 10m
        labels: {severity: warning}
        annotations:
          summary: "The stamps of {{ $value }} sensors are steadily off ({{ $labels.clock }}). The dashboard lists them first."
      - alert: WindsiftWeatherOld
        expr: min(windsift_weather_age_seconds >= 0) > 13 * 3600
        for: 15m
        labels: {severity: warning}
        annotations:
          summary: "The newest weather run is {{ $value | humanizeDuration }} old. Check what publishes them."
      - alert: WindsiftWeatherMissing
        expr: max(windsift_weather_largest_age_seconds >= 0) > 25 * 3600 and min(windsift_weather_age_seconds >= 0) <= 13 * 3600
        for: 15m
        labels: {severity: warning}
        annotations:
          summary: "Weather runs come, but some sensor has had none for {{ $value | humanizeDuration }}."
      - alert: WindsiftModelFailed
        expr: sum(windsift_fallback_sensors) > 0
        for: 0m
        labels: {severity: warning}
        annotations:
          summary: "{{ $value }} models have failed, and are rebuilt from their stored steps."
      - alert: WindsiftSensorsBehind
        expr: sum(windsift_behind_sensors) > 0
        for: 10m
        labels: {severity: warning}
        annotations:
          summary: "The forecasts of {{ $value }} sensors wait for their models to be rebuilt."
      - alert: WindsiftScheduleLate
        expr: max(windsift_late_schedules) > 0
        labels: {severity: critical}
        annotations:
          summary: "{{ $value }} plants lack their schedule for the last gate, or got it late."
      # Every instance exports the alerts of all. They have their own hysteresis, so a raised one needs no "for".
      - alert: WindsiftAlertRaised
        expr: max by (id, rule) (windsift_open_alert{state="raised"}) > 0
        labels: {severity: critical}
        annotations:
          summary: "The rule {{ $labels.rule }} is raised for {{ $labels.id }}."
      - alert: WindsiftAlertUnknown
        expr: max by (id, rule) (windsift_open_alert{state="unknown"}) > 0
        for: 15m
        labels: {severity: warning}
        annotations:
          summary: "The rule {{ $labels.rule }} cannot be judged for {{ $labels.id }}. Do not take it for clear."
      - alert: WindsiftRejecting
        expr: sum by (reason) (rate(windsift_rejected_total[30m])) > 0.01 * scalar(sum(rate(windsift_readings_total[30m])))
        for: 30m
        labels: {severity: warning}
        annotations:
          summary: "Over 1% of readings are rejected as {{ $labels.reason }}. See windsift tail --rejected."
      - alert: WindsiftNoSkill
        expr: avg by (horizon) (windsift_skill_percent) < 0
        for: 12h
        labels: {severity: warning}
        annotations:
          summary: "Forecasts {{ $labels.horizon }} steps ahead are worse than persistence."
      - alert: WindsiftMiscalibrated
        expr: abs(avg by (horizon) (windsift_coverage_percent) - 80) > 10
        for: 12h
        labels: {severity: warning}
        annotations:
          summary: "The 80% interval {{ $labels.horizon }} steps ahead is off by over ten points."
