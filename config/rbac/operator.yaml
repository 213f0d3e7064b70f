apiVersion: v1
kind: ServiceAccount
metadata:
  name: wardrota-operator
---
apiVersion: rbac.authorization.k8s.io/v1
kind: ClusterRoleBinding
metadata:
  name: wardrota-operator
roleRef: {apiGroup: rbac.authorization.k8s.io, kind: ClusterRole, name: wardrota-operator}
subjects:
  - {kind: ServiceAccount, name: wardrota-operator}
---
apiVersion: rbac.authorization.k8s.io/v1
kind: Role
metadata:
  name: wardrota-leader-election
rules:
  - {apiGroups: [coordination.k8s.io], resources: [leases], verbs: [create]}
  - {apiGroups: [coordination.k8s.io], resources: [leases], resourceNames: [wardrota], verbs: [get, update]}
  - {apiGroups: [""], resources: [events], verbs: [create, patch]}
---
apiVersion: rbac.authorization.k8s.io/v1
kind: RoleBinding
metadata:
  name: wardrota-leader-election
roleRef: {apiGroup: rbac.authorization.k8s.io, kind: Role, name: wardrota-leader-election}
subjects:
  - {kind: ServiceAccount, name: wardrota-operator}
