# Roster format version 1, with the objects that it was made from.
apiVersion: rostering.wardrota.io/v1alpha1
kind: Ward
metadata:
  name: ward
spec:
  cover:
  - max: 1
    min: 1
    shift: day
  - max: 1
    min: 1
    shift: night
  - days:
    - Sat
    min: 1
    shift: day
    skill: charge
  fairness:
  - name: fair-nights
    of: Shifts
    shifts:
    - night
    weight: 10
  - goal:
      met: 0
      unmet: 90
    name: fair-hours
    of: Hours
    weight: 5
  fullTimeHours: 36h
  holidays:
  - "2027-03-02"
  rules:
  - minRest: 11h
    name: daily-rest
  - hours:
      max: 50h
      window: Week
    name: weekly-hours
  - consecutive:
      max: 3
    name: longest-run
  shifts:
  - end: "19:00"
    name: day
    start: "07:00"
  - end: "07:00"
    name: night
    start: "19:00"
  staff:
  - displayName: Nurse A
    name: a
    percent: 100
    skills:
    - charge
  - name: b
    percent: 100
    skills:
    - charge
  - name: c
    percent: 100
  - name: d
    percent: 100
  - name: e
    percent: 80
  timeZone: Europe/Paris
---
apiVersion: rostering.wardrota.io/v1alpha1
kind: RosterRequest
metadata:
  name: week
spec:
  absences:
  - from: "2027-03-06"
    reason: Unavailable
    staff: b
  algorithm:
    name: auto
    stepLimit: 20000
    timeLimit: 30s
  jobs:
    count: 1
  period:
    days: 7
    start: "2027-03-01"
  pins:
  - date: "2027-03-02"
    shift: day
    staff: a
  - date: "2027-03-06"
    shift: day
    staff: a
  wardRef:
    name: ward
---
apiVersion: rostering.wardrota.io/v1alpha1
kind: Absence
metadata:
  name: sick
spec:
  from: "2027-03-02"
  reason: Sick
  staff: a
  to: "2027-03-07"
  ward: ward
---
apiVersion: rostering.wardrota.io/v1alpha1
kind: RosterSchedule
metadata:
  name: plan
spec:
  periods:
    anchor: "2027-03-08"
    days: 7
  schedule: 30 2 * * 0
  suspend: true
  template:
    algorithm:
      name: auto
      stepLimit: 20000
      timeLimit: 30s
    jobs:
      count: 1
    wardRef:
      name: ward
---
apiVersion: rostering.wardrota.io/v1alpha1
kind: Roster
metadata:
  annotations:
    rostering.wardrota.io/request-name: week
  labels:
    app.kubernetes.io/component: roster
    app.kubernetes.io/managed-by: wardrota
    rostering.wardrota.io/request: week
    rostering.wardrota.io/revision: "2"
    rostering.wardrota.io/ward: ward
  name: week
spec:
  end: "2027-03-07"
  staff:
  - absent:
    - "2027-03-02"
    - "2027-03-03"
    - "2027-03-04"
    - "2027-03-05"
    - "2027-03-06"
    - "2027-03-07"
    displayName: Nurse A
    missed:
    - "2027-03-02"
    name: a
    shifts:
    - ""
    - day
    - ""
    - ""
    - ""
    - ""
    - ""
  - absent:
    - "2027-03-06"
    hours: 36
    name: b
    shifts:
    - day
    - ""
    - ""
    - day
    - ""
    - ""
    - night
  - hours: 36
    name: c
    shifts:
    - ""
    - ""
    - night
    - ""
    - night
    - ""
    - day
  - hours: 36
    name: d
    shifts:
    - ""
    - night
    - ""
    - ""
    - day
    - night
    - ""
  - hours: 48
    name: e
    shifts:
    - night
    - ""
    - day
    - night
    - ""
    - day
    - ""
  start: "2027-03-01"
  ward: ward
status:
  algorithm: auto
  cause: absences changed
  changed: 4
  changes:
  - date: "2027-03-04"
    from: night
    staff: a
    to: rest
  - date: "2027-03-04"
    from: rest
    staff: e
    to: night
  - date: "2027-03-06"
    from: day
    staff: a
    to: rest
  - date: "2027-03-06"
    from: rest
    staff: e
    to: day
  conditions:
  - lastTransitionTime: "2026-12-20T07:56:34Z"
    message: revision 2 is published
    observedGeneration: 2
    reason: Published
    status: "True"
    type: Ready
  - lastTransitionTime: "2026-12-20T07:56:34Z"
    message: '1 place unfilled: 2027-03-06 day lacks 1 with charge'
    observedGeneration: 2
    reason: ShortStaffed
    status: "False"
    type: FullyStaffed
  configMap: week-roster
  cost: 43.733333
  costs:
  - cost: 40
    rule: fair-nights
    units: 4
    violations: 1
  - cost: 3.733333
    rule: fair-hours
    satisfaction: 0.253333
    units: 67.2
    violations: 1
  gaps:
  - date: "2027-03-06"
    obstacles:
    - staff: a
      why: absent
    - staff: b
      why: absent
    shift: day
    short: 1
    skill: charge
  hardViolations: 0
  observedGeneration: 2
  publishedAt: "2027-03-03T11:00:00Z"
  revision: 2
  revisions:
  - cause: absences changed
    configMap: week-roster-2
    revision: 2
  - cause: first solve
    configMap: week-roster-1
    revision: 1
  satisfaction: 0.253333
  uncovered: 1
  warnings:
  - the pin of a to day on 2027-03-02 is lifted by an absence
  - the pin of a to day on 2027-03-06 is lifted by an absence
---
apiVersion: v1
data:
  roster.csv: |
    staff,2027-03-01,2027-03-02,2027-03-03,2027-03-04,2027-03-05,2027-03-06,2027-03-07
    a,,day,,night,,day,
    b,day,,,day,,,night
    c,,,night,,night,,day
    d,,night,,,day,night,
    e,night,,day,,,,
  roster.json: '{"formatVersion":1,"name":"week","ward":"ward","timeZone":"Europe/Paris","revision":1,"cause":"first
    solve","publishedAt":"2027-02-01T11:00:00Z","inputHash":"9d4179cd71e4ee08901f17c757ed9eba","inputs":{"absences":"e0f660bf183fe1935a166f201f7404b8","algorithm":"2489441c5a0d361ead84adeb8c7c7f6c","layout":"d853a89f4c60daa633f886d70394ff7c","neighbours":"74234e98afe7498fb5daf1f36ac2d78a","pins":"7a75b20c27ead9900decdd7c46d3ea5b","rules":"9ce19bc5cc9d77d83863d5efcb270b30","wishes":"74234e98afe7498fb5daf1f36ac2d78a"},"cost":22.533333,"hardViolations":0,"uncovered":0,"satisfaction":0.893333,"search":{"algorithm":"auto","seed":0,"threads":1,"moves":14100,"seconds":0.004,"stop":"StepLimit"},"days":["2027-03-01","2027-03-02","2027-03-03","2027-03-04","2027-03-05","2027-03-06","2027-03-07"],"shifts":[{"name":"day","start":"07:00","end":"19:00","need":[1,1,1,1,1,1,1]},{"name":"night","start":"19:00","end":"07:00","need":[1,1,1,1,1,1,1]}],"staff":[{"name":"a","displayName":"Nurse
    A","shifts":["","day","","night","","day",""],"hours":36,"surplus":{"fair-hours":1,"fair-nights":-0.458333}},{"name":"b","shifts":["day","","","day","","","night"],"hours":36,"absent":["2027-03-06"],"uncredited":["2027-03-06"],"surplus":{"fair-hours":1,"fair-nights":-0.458333}},{"name":"c","shifts":["","","night","","night","","day"],"hours":36,"surplus":{"fair-hours":1,"fair-nights":0.541667}},{"name":"d","shifts":["","night","","","day","night",""],"hours":36,"surplus":{"fair-hours":1,"fair-nights":0.541667}},{"name":"e","shifts":["night","","day","","","",""],"hours":24,"percent":80,"surplus":{"fair-hours":-4,"fair-nights":-0.166667}}],"holidays":["2027-03-02"],"costs":[{"rule":"fair-nights","violations":1,"units":2.2,"cost":22},{"rule":"fair-hours","violations":1,"units":9.6,"cost":0.533333,"satisfaction":0.893333}],"violations":[{"rule":"fair-nights","staff":["a","b","c","d","e"],"from":"2027-03-01","to":"2027-03-07","units":2.2,"cost":22,"message":"scaled
    to full time, the load runs from 1 for a to 2 for c; the distances from the mean
    add up to 2.2"},{"rule":"fair-hours","staff":["a","b","c","d","e"],"from":"2027-03-01","to":"2027-03-07","units":9.6,"cost":0.533333,"message":"scaled
    to full time, the load runs from 30 for e to 36 for a; the distances from the
    mean add up to 9.6"}]}'
immutable: true
kind: ConfigMap
metadata:
  annotations:
    rostering.wardrota.io/cause: first solve
    rostering.wardrota.io/end: "2027-03-07"
    rostering.wardrota.io/request-name: week
    rostering.wardrota.io/start: "2027-03-01"
  labels:
    app.kubernetes.io/component: revision
    app.kubernetes.io/managed-by: wardrota
    rostering.wardrota.io/request: week
    rostering.wardrota.io/revision: "1"
    rostering.wardrota.io/ward: ward
  name: week-roster-1
---
apiVersion: v1
data:
  roster.csv: |
    staff,2027-03-01,2027-03-02,2027-03-03,2027-03-04,2027-03-05,2027-03-06,2027-03-07
    a,,day,,,,,
    b,day,,,day,,,night
    c,,,night,,night,,day
    d,,night,,,day,night,
    e,night,,day,night,,day,
  roster.json: '{"formatVersion":1,"name":"week","ward":"ward","timeZone":"Europe/Paris","revision":2,"cause":"absences
    changed","publishedAt":"2027-03-03T11:00:00Z","inputHash":"e3d0d428ed5a1f4746a9df6aa787dbae","inputs":{"absences":"d2ddb59986990e44c1fe8eff183f0107","algorithm":"2489441c5a0d361ead84adeb8c7c7f6c","layout":"d853a89f4c60daa633f886d70394ff7c","neighbours":"74234e98afe7498fb5daf1f36ac2d78a","pins":"7a75b20c27ead9900decdd7c46d3ea5b","rules":"9ce19bc5cc9d77d83863d5efcb270b30","wishes":"74234e98afe7498fb5daf1f36ac2d78a"},"cost":43.733333,"hardViolations":0,"uncovered":1,"satisfaction":0.253333,"search":{"algorithm":"auto","seed":0,"threads":1,"moves":11905,"seconds":0.007,"stop":"StepLimit"},"days":["2027-03-01","2027-03-02","2027-03-03","2027-03-04","2027-03-05","2027-03-06","2027-03-07"],"shifts":[{"name":"day","start":"07:00","end":"19:00","need":[1,1,1,1,1,1,1]},{"name":"night","start":"19:00","end":"07:00","need":[1,1,1,1,1,1,1]}],"staff":[{"name":"a","displayName":"Nurse
    A","shifts":["","day","","","","",""],"absent":["2027-03-02","2027-03-03","2027-03-04","2027-03-05","2027-03-06","2027-03-07"],"missed":["2027-03-02"],"surplus":{"fair-hours":-5.652174,"fair-nights":-0.253623}},{"name":"b","shifts":["day","","","day","","","night"],"hours":36,"absent":["2027-03-06"],"uncredited":["2027-03-06"],"surplus":{"fair-hours":-3.565217,"fair-nights":-0.775362}},{"name":"c","shifts":["","","night","","night","","day"],"hours":36,"surplus":{"fair-hours":-3.565217,"fair-nights":0.224638}},{"name":"d","shifts":["","night","","","day","night",""],"hours":36,"surplus":{"fair-hours":-3.565217,"fair-nights":0.224638}},{"name":"e","shifts":["night","","day","night","","day",""],"hours":48,"percent":80,"surplus":{"fair-hours":16.347826,"fair-nights":0.57971}}],"holidays":["2027-03-02"],"sequence":2,"cancelled":{"a":["2027-03-04","2027-03-06"]},"changes":[{"staff":"a","date":"2027-03-04","from":"night","to":"rest"},{"staff":"e","date":"2027-03-04","from":"rest","to":"night"},{"staff":"a","date":"2027-03-06","from":"day","to":"rest"},{"staff":"e","date":"2027-03-06","from":"rest","to":"day"}],"gaps":[{"date":"2027-03-06","shift":"day","skill":"charge","short":1,"obstacles":[{"staff":"a","why":"absent"},{"staff":"b","why":"absent"}]}],"costs":[{"rule":"fair-nights","violations":1,"units":4,"cost":40},{"rule":"fair-hours","violations":1,"units":67.2,"cost":3.733333,"satisfaction":0.253333}],"violations":[{"rule":"fair-nights","staff":["a","b","c","d","e"],"from":"2027-03-01","to":"2027-03-07","units":4,"cost":40,"message":"scaled
    to full time, the load runs from 0 for a to 2.5 for e; the distances from the
    mean add up to 4"},{"rule":"fair-hours","staff":["a","b","c","d","e"],"from":"2027-03-01","to":"2027-03-07","units":67.2,"cost":3.733333,"message":"scaled
    to full time, the load runs from 0 for a to 60 for e; the distances from the mean
    add up to 67.2"}],"warnings":["the pin of a to day on 2027-03-02 is lifted by
    an absence","the pin of a to day on 2027-03-06 is lifted by an absence"]}'
immutable: true
kind: ConfigMap
metadata:
  annotations:
    rostering.wardrota.io/cause: absences changed
    rostering.wardrota.io/end: "2027-03-07"
    rostering.wardrota.io/request-name: week
    rostering.wardrota.io/start: "2027-03-01"
  labels:
    app.kubernetes.io/component: revision
    app.kubernetes.io/managed-by: wardrota
    rostering.wardrota.io/request: week
    rostering.wardrota.io/revision: "2"
    rostering.wardrota.io/ward: ward
  name: week-roster-2
