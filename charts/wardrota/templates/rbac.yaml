{{- $kind := include "wardrota.roleKind" . -}}
apiVersion: v1
kind: ServiceAccount
metadata:
  name: wardrota-operator
  namespace: {{ .Release.Namespace }}
{{- range prepend (splitList "\n---\n" (.Files.Get "files/user_roles.yaml")) (.Files.Get "files/role.yaml") }}
{{- $role := fromYaml . }}
{{- $_ := set $role "kind" $kind }}
{{- if $.Values.singleNamespace }}
{{- $_ := set $role.metadata "namespace" $.Release.Namespace }}
{{- end }}
---
{{ toYaml $role }}
{{- end }}
---
apiVersion: rbac.authorization.k8s.io/v1
kind: {{ $kind }}Binding
metadata:
  name: wardrota-operator
  {{- if .Values.singleNamespace }}
  namespace: {{ .Release.Namespace }}
  {{- end }}
roleRef: {apiGroup: rbac.authorization.k8s.io, kind: {{ $kind }}, name: wardrota-operator}
subjects:
  - {kind: ServiceAccount, name: wardrota-operator, namespace: {{ .Release.Namespace }}}
{{- if .Values.leaderElection }}
---
apiVersion: rbac.authorization.k8s.io/v1
kind: Role
metadata:
  name: wardrota-leader-election
  namespace: {{ .Release.Namespace }}
rules:
  - {apiGroups: [coordination.k8s.io], resources: [leases], verbs: [create]}
  - {apiGroups: [coordination.k8s.io], resources: [leases], resourceNames: [wardrota], verbs: [get, update]}
  - {apiGroups: [""], resources: [events], verbs: [create, patch]}
---
apiVersion: rbac.authorization.k8s.io/v1
kind: RoleBinding
metadata:
  name: wardrota-leader-election
  namespace: {{ .Release.Namespace }}
roleRef: {apiGroup: rbac.authorization.k8s.io, kind: Role, name: wardrota-leader-election}
subjects:
  - {kind: ServiceAccount, name: wardrota-operator, namespace: {{ .Release.Namespace }}}
{{- end }}
