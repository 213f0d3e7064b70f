apiVersion: rostering.wardrota.io/v1alpha1
kind: RosterSchedule
metadata:
  name: ward
spec:
  schedule: "0 6 * * 1"
  periods: {anchor: 2027-01-11, days: 28, ahead: 1}
  template:
    wardRef: {name: ward}
    algorithm: {timeLimit: 10s}
