apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources:
  - ../../base
nameSuffix: -3b
patches:
  - path: staff.yaml
  # A list in a patch like the one above replaces the base's. This form adds to it.
  - target: {kind: Ward}
    patch: |
      - op: add
        path: /spec/rules/-
        value: {name: whole-weekends, weekends: {complete: true}, weight: 10}
