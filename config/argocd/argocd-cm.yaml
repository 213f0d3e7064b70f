# Merge this into Argo CD's own ConfigMap:
#   kubectl -n argocd patch configmap argocd-cm --patch-file config/argocd/argocd-cm.yaml
data:
  resource.customizations: |
    rostering.wardrota.io/*:
      health.lua: |
        local status = obj.status or {}
        if status.observedGeneration ~= obj.metadata.generation then
          return {status = "Progressing", message = "Waiting for the operator"}
        end
        local healthIfTrue = {Ready = "Healthy", Reconciling = "Progressing", Stalled = "Degraded"}
        local message = ""
        for _, condition in ipairs(status.conditions or {}) do
          if condition.status == "True" and healthIfTrue[condition.type] then
            return {status = healthIfTrue[condition.type], message = condition.message}
          end
          if condition.type == "Ready" then
            message = condition.message
          end
        end
        return {status = "Suspended", message = message}
