# A trial stack. Its step is 10 seconds, so that the simulated fleet moves in real time.
# It names no image, so each service builds a tag of its own, from the same cached layers.
x-windsift: &windsift
  build:
    context: ..
    dockerfile: docker/Dockerfile

x-settings: &settings
  WINDSIFT_BOOTSTRAP_SERVERS: kafka:19092
  WINDSIFT_SCHEMA_REGISTRY_URL: http://registry:8081
  WINDSIFT_STEP: 10s

x-forecaster: &forecaster
  <<: *windsift
  restart: unless-stopped
  stop_grace_period: 30s
  environment:
    <<: *settings
    WINDSIFT_HTTP_HOST: 0.0.0.0
    WINDSIFT_HTTP_PORT: "8080"
    WINDSIFT_HTTP_TOKEN: ${WINDSIFT_HTTP_TOKEN:?Set WINDSIFT_HTTP_TOKEN to a secret of your own}
    WINDSIFT_NUM_STANDBY_REPLICAS: "1"
  depends_on:
    registry:
      condition: service_healthy
  healthcheck:
    test: [CMD, /opt/windsift/bin/ready]
    interval: 5s
    retries: 30

services:
  kafka:
    image: apache/kafka:4.1.0
    ports: ["127.0.0.1:9092:9092"]
    volumes: ["kafka:/var/lib/kafka/data"]
    environment:
      KAFKA_NODE_ID: "1"
      KAFKA_PROCESS_ROLES: broker,controller
      KAFKA_CONTROLLER_QUORUM_VOTERS: 1@localhost:9093
      KAFKA_LISTENERS: INSIDE://:19092,HOST://:9092,CONTROLLER://localhost:9093
      KAFKA_ADVERTISED_LISTENERS: INSIDE://kafka:19092,HOST://127.0.0.1:9092
      KAFKA_LISTENER_SECURITY_PROTOCOL_MAP: INSIDE:PLAINTEXT,HOST:PLAINTEXT,CONTROLLER:PLAINTEXT
      KAFKA_INTER_BROKER_LISTENER_NAME: INSIDE
      KAFKA_CONTROLLER_LISTENER_NAMES: CONTROLLER
      KAFKA_LOG_DIRS: /var/lib/kafka/data
      KAFKA_OFFSETS_TOPIC_REPLICATION_FACTOR: "1"
      KAFKA_TRANSACTION_STATE_LOG_REPLICATION_FACTOR: "1"
      KAFKA_TRANSACTION_STATE_LOG_MIN_ISR: "1"
    healthcheck:
      test: [CMD, /opt/kafka/bin/kafka-broker-api-versions.sh, --bootstrap-server, "kafka:19092"]
      interval: 10s
      timeout: 15s
      retries: 15

  registry:
    image: confluentinc/cp-schema-registry:7.9.0
    ports: ["127.0.0.1:8081:8081"]
    environment:
      SCHEMA_REGISTRY_HOST_NAME: registry
      SCHEMA_REGISTRY_LISTENERS: http://0.0.0.0:8081
      SCHEMA_REGISTRY_KAFKASTORE_BOOTSTRAP_SERVERS: kafka:19092
    depends_on:
      kafka:
        condition: service_healthy
    healthcheck:
      test: [CMD, curl, --fail, --silent, "http://localhost:8081/subjects"]
      interval: 5s
      retries: 30

  forecaster-1:
    <<: *forecaster
    hostname: forecaster-1
    ports: ["127.0.0.1:8080:8080"]
    volumes: ["state-1:/var/lib/windsift"]

  forecaster-2:
    <<: *forecaster
    hostname: forecaster-2
    ports: ["127.0.0.1:8082:8080"]
    volumes: ["state-2:/var/lib/windsift"]

  load:
    <<: *windsift
    command: [load, --sensors, "20", --real-time, --steps, "8640", --duration, 1d, --faults, "0.002"]
    environment: *settings
    depends_on:
      forecaster-1:
        condition: service_healthy
      forecaster-2:
        condition: service_healthy

  prometheus:
    image: prom/prometheus:v3.5.0
    ports: ["127.0.0.1:9090:9090"]
    environment:
      TOKEN: ${WINDSIFT_HTTP_TOKEN}
    # Prometheus takes a token from a file, not from a variable.
    entrypoint: [sh, -c, 'printf %s "$$TOKEN" >/tmp/token && exec prometheus --config.file=/etc/prometheus/prometheus.yml']
    volumes:
      - ./prometheus.yml:/etc/prometheus/prometheus.yml:ro
      - ./alerts.yml:/etc/prometheus/alerts.yml:ro
    healthcheck:
      test: [CMD, wget, -q, --spider, "http://localhost:9090/-/ready"]
      interval: 10s

volumes:
  kafka:
  state-1:
  state-2:
