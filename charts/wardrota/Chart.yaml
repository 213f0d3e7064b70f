apiVersion: v2
name: wardrota
description: An operator that builds hospital rosters and keeps them true as people fall sick
type: application
version: 0.1.0
appVersion: dev
# The operator lists by the selectable fields of its CRDs.
kubeVersion: ">=1.31.0-0"
