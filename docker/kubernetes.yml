# Two forecasters that use an existing Kafka cluster. Set the image and the ConfigMap's addresses, and then:
#   kubectl create secret generic windsift --from-literal=WINDSIFT_HTTP_TOKEN="$(openssl rand -hex 24)"
#   kubectl apply -f docker/kubernetes.yml
apiVersion: v1
kind: ConfigMap
metadata:
  name: windsift
data:
  WINDSIFT_BOOTSTRAP_SERVERS: kafka:9092
  WINDSIFT_SCHEMA_REGISTRY_URL: http://schema-registry:8081
  WINDSIFT_REPLICATION_FACTOR: "3"
  WINDSIFT_NUM_STANDBY_REPLICAS: "1"
  WINDSIFT_LOG_FORMAT: json
---
# Gives each instance the name under which the others ask it.
apiVersion: v1
kind: Service
metadata:
  name: windsift-peers
spec:
  clusterIP: None
  publishNotReadyAddresses: true
  selector: {app: windsift}
  ports:
    - {name: http, port: 8080}
---
# The dashboard and the API. It also leads to instances that are not ready, or nobody would see the banner that says why.
apiVersion: v1
kind: Service
metadata:
  name: windsift
spec:
  publishNotReadyAddresses: true
  selector: {app: windsift}
  ports:
    - {name: http, port: 8080}
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: windsift
spec:
  maxUnavailable: 1
  selector:
    matchLabels: {app: windsift}
---
apiVersion: apps/v1
kind: StatefulSet
metadata:
  name: windsift
spec:
  serviceName: windsift-peers
  replicas: 2
  podManagementPolicy: Parallel
  # Two releases must not run side by side. To upgrade, scale to 0, apply, and scale up.
  updateStrategy: {type: OnDelete}
  selector:
    matchLabels: {app: windsift}
  template:
    metadata:
      labels: {app: windsift}
    spec:
      automountServiceAccountToken: false
      # A clean stop takes up to 20 seconds.
      terminationGracePeriodSeconds: 40
      securityContext:
        runAsNonRoot: true
        runAsUser: 10001
        runAsGroup: 10001
        fsGroup: 10001
        seccompProfile: {type: RuntimeDefault}
      containers:
        - name: forecaster
          image: windsift:0.1.0
          args: [run]
          envFrom:
            - configMapRef: {name: windsift}
            - secretRef: {name: windsift}
          env:
            - name: POD_NAME
              valueFrom:
                fieldRef: {fieldPath: metadata.name}
            - {name: WINDSIFT_HTTP_HOST, value: 0.0.0.0}
            - {name: WINDSIFT_HTTP_PORT, value: "8080"}
            - {name: WINDSIFT_HTTP_ADVERTISED, value: "$(POD_NAME).windsift-peers:8080"}
            - {name: WINDSIFT_STATE_DIR, value: /var/lib/windsift/state}
          ports:
            - {name: http, containerPort: 8080}
          # The port opens once Kafka has been reached. A restore of any length is then alive, and not yet ready.
          startupProbe:
            httpGet: {path: /health/live, port: http}
            periodSeconds: 5
            failureThreshold: 60
          livenessProbe:
            httpGet: {path: /health/live, port: http}
            timeoutSeconds: 5
            failureThreshold: 6
          readinessProbe:
            httpGet: {path: /health/ready, port: http}
            periodSeconds: 5
            timeoutSeconds: 5
          resources:
            requests: {cpu: 500m, memory: 2Gi}
            limits: {memory: 2Gi}
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities:
              drop: [ALL]
          volumeMounts:
            - {name: state, mountPath: /var/lib/windsift}
            # RocksDB unpacks its native library there.
            - {name: tmp, mountPath: /tmp}
      volumes:
        - name: tmp
          emptyDir: {}
  volumeClaimTemplates:
    - metadata:
        name: state
      spec:
        accessModes: [ReadWriteOnce]
        resources:
          requests: {storage: 10Gi}
