apiVersion: v1
kind: Service
metadata:
  name: wardrota-metrics
  labels: {app.kubernetes.io/name: wardrota, app.kubernetes.io/component: operator}
spec:
  selector: {app.kubernetes.io/name: wardrota, app.kubernetes.io/component: operator}
  ports:
    - {name: metrics, port: 8080, targetPort: metrics}
