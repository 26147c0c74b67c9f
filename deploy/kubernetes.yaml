# Push the image of deploy/Dockerfile to your registry and put its name in place of "centrecut:latest". Then:
#   kubectl create secret generic centrecut --from-literal=token="$(openssl rand -hex 24)"
#   kubectl apply -f deploy/kubernetes.yaml
#   kubectl port-forward service/centrecut 50051 50080
apiVersion: v1
kind: Service
metadata:
  name: centrecut
spec:
  selector: { app: centrecut-coordinator }
  ports:
    - { name: grpc, port: 50051 }
    - { name: status, port: 50080 }
---
# Redis shares the coordinator's pod and listens on its loopback, so no other pod can reach it.
apiVersion: apps/v1
kind: StatefulSet
metadata:
  name: centrecut-coordinator
spec:
  serviceName: centrecut
  replicas: 1 # One coordinator to a data folder.
  selector:
    matchLabels: { app: centrecut-coordinator }
  template:
    metadata:
      labels: { app: centrecut-coordinator }
    spec:
      automountServiceAccountToken: false
      enableServiceLinks: false
      securityContext: { runAsNonRoot: true, runAsUser: 1000, runAsGroup: 1000, fsGroup: 1000 }
      containers:
        - name: redis
          image: redis:7.2-alpine
          command: [redis-server, --bind, 127.0.0.1, --appendonly, "yes", --dir, /data]
          volumeMounts:
            - { name: redis, mountPath: /data }
          resources:
            requests: { cpu: 50m, memory: 64Mi }
          securityContext: { allowPrivilegeEscalation: false, readOnlyRootFilesystem: true, capabilities: { drop: [ALL] } }
        - name: coordinator
          image: centrecut:latest
          args: [coordinator, --listen, "0.0.0.0:50051", --status, "0.0.0.0:50080", --data, /data]
          env:
            - { name: CENTRECUT_REDIS, value: "redis://127.0.0.1:6379" }
            - { name: CENTRECUT_COORDINATOR, value: "127.0.0.1:50051" }
            - name: CENTRECUT_TOKEN
              valueFrom:
                secretKeyRef: { name: centrecut, key: token }
          ports:
            - { name: grpc, containerPort: 50051 }
            - { name: status, containerPort: 50080 }
          volumeMounts:
            - { name: data, mountPath: /data }
          # Kubernetes's own gRPC probe cannot send the token.
          startupProbe:
            exec:
              command: [node, /app/bin/centrecut.js, health]
            periodSeconds: 5
            timeoutSeconds: 20
            failureThreshold: 24
          livenessProbe:
            exec:
              command: [node, /app/bin/centrecut.js, workers]
            periodSeconds: 60
            timeoutSeconds: 40
          resources:
            requests: { cpu: "2", memory: 8Gi }
          securityContext: { allowPrivilegeEscalation: false, readOnlyRootFilesystem: true, capabilities: { drop: [ALL] } }
  volumeClaimTemplates:
    - metadata: { name: data }
      spec:
        accessModes: [ReadWriteOnce]
        resources:
          requests: { storage: 50Gi }
    - metadata: { name: redis }
      spec:
        accessModes: [ReadWriteOnce]
        resources:
          requests: { storage: 1Gi }
---
# A worker takes its threads from its CPU limit.
apiVersion: apps/v1
kind: Deployment
metadata:
  name: centrecut-worker
spec:
  replicas: 4
  selector:
    matchLabels: { app: centrecut-worker }
  template:
    metadata:
      labels: { app: centrecut-worker }
    spec:
      automountServiceAccountToken: false
      enableServiceLinks: false
      terminationGracePeriodSeconds: 60
      securityContext: { runAsNonRoot: true, runAsUser: 1000, runAsGroup: 1000 }
      containers:
        - name: worker
          image: centrecut:latest
          args: [worker]
          env:
            - { name: CENTRECUT_COORDINATOR, value: "centrecut:50051" }
            - name: CENTRECUT_TOKEN
              valueFrom:
                secretKeyRef: { name: centrecut, key: token }
          readinessProbe:
            exec:
              command: [node, /app/bin/centrecut.js, health, --worker]
            periodSeconds: 60
            timeoutSeconds: 20
          resources:
            limits: { cpu: "4", memory: 8Gi }
          securityContext: { allowPrivilegeEscalation: false, readOnlyRootFilesystem: true, capabilities: { drop: [ALL] } }
