# Makes Kustomize follow a Ward's new name into the objects that refer to it.
nameReference:
  - kind: Ward
    fieldSpecs:
      - {kind: RosterSchedule, path: spec/template/wardRef/name}
      - {kind: RosterRequest, path: spec/wardRef/name}
      - {kind: Absence, path: spec/ward}
