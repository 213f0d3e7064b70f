apiVersion: rostering.wardrota.io/v1alpha1
kind: Ward
metadata:
  name: ward
spec:
  staff:
    - {name: b01}
    - {name: b02}
    - {name: b03}
    - {name: b04}
    - {name: b05}
    - {name: b06}
    - {name: b07}
    - {name: b08}
    - {name: b09}
    - {name: b10}
    - {name: b11}
  cover:
    - {shift: day, min: 3, max: 3}
    - {shift: night, min: 2, max: 2}
