{{- if .Values.networkPolicy.enabled -}}
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: wardrota-operator
  namespace: {{ .Release.Namespace }}
spec:
  podSelector:
    matchLabels: {{ include "wardrota.selector" . }}
  policyTypes: [Ingress]
  ingress:
    - ports: [{port: metrics}]
      from: {{ toJson .Values.networkPolicy.metricsFrom }}
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: wardrota-workers
  namespace: {{ .Release.Namespace }}
spec:
  podSelector:
    matchLabels: {app.kubernetes.io/managed-by: wardrota, app.kubernetes.io/component: worker}
  policyTypes: [Ingress]
{{- end }}
