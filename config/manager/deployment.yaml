apiVersion: apps/v1
kind: Deployment
metadata:
  name: wardrota-operator
spec:
  replicas: 1
  selector:
    matchLabels: {app.kubernetes.io/name: wardrota, app.kubernetes.io/component: operator}
  template:
    metadata:
      labels: {app.kubernetes.io/name: wardrota, app.kubernetes.io/component: operator}
    spec:
      serviceAccountName: wardrota-operator
      securityContext:
        runAsNonRoot: true
        seccompProfile: {type: RuntimeDefault}
      containers:
        # Solver Jobs run the image of the container with this name.
        - name: operator
          image: localhost/wardrota:dev
          imagePullPolicy: IfNotPresent
          args:
            - operator
            - --leader-elect=true
            - --metrics-bind-address=:8080
            - --health-probe-bind-address=:8081
          env:
            - {name: POD_NAME, valueFrom: {fieldRef: {fieldPath: metadata.name}}}
            - {name: POD_NAMESPACE, valueFrom: {fieldRef: {fieldPath: metadata.namespace}}}
          ports:
            - {name: metrics, containerPort: 8080}
            - {name: health, containerPort: 8081}
          livenessProbe:
            httpGet: {path: /healthz, port: health}
            timeoutSeconds: 5
          readinessProbe:
            httpGet: {path: /readyz, port: health}
            periodSeconds: 5
          resources:
            requests: {cpu: 100m, memory: 128Mi}
            limits: {memory: 1Gi}
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: {drop: [ALL]}
