# What all wards share. Each adds its staff and cover.
apiVersion: rostering.wardrota.io/v1alpha1
kind: Ward
metadata:
  name: ward
spec:
  timeZone: Europe/Paris
  fullTimeHours: 37h30m
  shifts:
    - {name: day, start: "07:00", end: "19:30", break: 1h}
    - {name: night, start: "19:00", end: "07:30", break: 1h}
  rules:
    - name: daily-rest
      minRest: 11h
    - name: weekly-hours
      hours: {window: Week, max: 48h}
    - name: longest-run
      consecutive: {shifts: [work], max: 3}
  fairness:
    - {name: fair-hours, of: Hours}
    - {name: fair-nights, of: Shifts, shifts: [night], weight: 5}
