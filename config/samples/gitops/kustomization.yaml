apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources:
  - wards/ward-3a
  - wards/ward-3b
