# Bind these in a ward's namespace with a RoleBinding.
#
# A viewer cannot read requests, schedules or absences, which may say why someone is away.
apiVersion: rbac.authorization.k8s.io/v1
kind: ClusterRole
metadata:
  name: wardrota-viewer
rules:
  - {apiGroups: [rostering.wardrota.io], resources: [wards, rosters], verbs: [get, list, watch]}
  - {apiGroups: [""], resources: [configmaps], verbs: [get]}
---
apiVersion: rbac.authorization.k8s.io/v1
kind: ClusterRole
metadata:
  name: wardrota-planner
rules:
  - apiGroups: [rostering.wardrota.io]
    resources: [wards, rosterrequests, rosterschedules, absences]
    verbs: [get, list, watch, create, update, patch, delete]
  - {apiGroups: [rostering.wardrota.io], resources: [rosters], verbs: [get, list, watch]}
  - {apiGroups: [""], resources: [configmaps], verbs: [get, list]}
  - {apiGroups: ["", events.k8s.io], resources: [events], verbs: [list, watch]}
---
apiVersion: rbac.authorization.k8s.io/v1
kind: ClusterRole
metadata:
  name: wardrota-absence-filer
rules:
  - {apiGroups: [rostering.wardrota.io], resources: [absences], verbs: [get, list, watch, create, update, patch, delete]}
