{{/* The objects have fixed names: a namespace, or a cluster, has one operator. */}}

{{- define "wardrota.selector" -}}
{app.kubernetes.io/name: wardrota, app.kubernetes.io/component: operator}
{{- end }}

{{- define "wardrota.roleKind" -}}
{{ ternary "Role" "ClusterRole" .Values.singleNamespace }}
{{- end }}
