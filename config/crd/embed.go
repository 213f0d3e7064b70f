// Package crd embeds the generated CustomResourceDefinitions, so that the command line holds
// manifests to the same schemas as a cluster does.
package crd

import "embed"

// Files has one file for each kind.
//
//go:embed rostering.wardrota.io_*.yaml
var Files embed.FS
