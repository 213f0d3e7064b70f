apiVersion: v1
kind: Namespace
metadata:
  name: wardrota-system
  labels:
    pod-security.kubernetes.io/enforce: restricted
