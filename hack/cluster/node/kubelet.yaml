apiVersion: kubelet.config.k8s.io/v1beta1
kind: KubeletConfiguration
# Run on the host as it is.
failCgroupV1: false
failSwapOn: false
# Leave the host's cgroups, firewall and resolver alone.
cgroupsPerQOS: false
enforceNodeAllocatable: []
makeIPTablesUtilChains: false
resolvConf: ""
# A full disk must neither evict Pods nor remove images, which could not be pulled again.
evictionHard: {imagefs.available: 0%, nodefs.available: 0%}
imageGCHighThresholdPercent: 100
# Only the cluster can reach the kubelet, and the API server has no certificate for it.
authentication:
  anonymous: {enabled: true}
  webhook: {enabled: false}
authorization: {mode: AlwaysAllow}
