apiVersion: rostering.wardrota.io/v1alpha1
kind: Ward
metadata:
  name: ward
spec:
  staff:
    - {name: a01}
    - {name: a02}
    - {name: a03}
    - {name: a04}
    - {name: a05}
    - {name: a06}
    - {name: a07}
  cover:
    - {shift: day, min: 2, max: 2}
    - {shift: night, min: 1, max: 1}
