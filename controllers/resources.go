package controllers

import (
	"cmp"
	"strconv"

	corev1 "k8s.io/api/core/v1"
	"k8s.io/apimachinery/pkg/api/resource"

	"github.com/wardrota/wardrota/api/v1alpha1"
)

// workerResources fills in the requests that a user left out, from the number of cells to roster.
func workerResources(given v1alpha1.Resources, cells int, maxCPU resource.Quantity) corev1.ResourceRequirements {
	cores := int64(1)
	if cells > 20_000 {
		cores = 4
	} else if cells > 2_000 {
		cores = 2
	}
	cpu := cmp.Or(given.Requests.CPU, given.Limits.CPU, resource.NewQuantity(cores, resource.DecimalSI))
	capped := func(amount *resource.Quantity) resource.Quantity {
		if !maxCPU.IsZero() && amount.Cmp(maxCPU) > 0 {
			return maxCPU
		}
		return *amount
	}
	const mebibyte = 1 << 20
	memory := cmp.Or(given.Requests.Memory, given.Limits.Memory, resource.NewQuantity(min(128+int64(cells)/25, 2048)*mebibyte, resource.BinarySI))

	resources := corev1.ResourceRequirements{
		Requests: corev1.ResourceList{corev1.ResourceCPU: capped(cpu), corev1.ResourceMemory: *memory},
		Limits:   corev1.ResourceList{},
	}
	if given.Limits.CPU != nil {
		resources.Limits[corev1.ResourceCPU] = capped(given.Limits.CPU)
	}
	if given.Limits.Memory != nil {
		resources.Limits[corev1.ResourceMemory] = *given.Limits.Memory
	}
	return resources
}

// threadsFor rounds the CPU request up. The node's cores, which are other Pods', play no part.
func threadsFor(resources corev1.ResourceRequirements) int64 {
	return max(resources.Requests.Cpu().Value(), 1)
}

// runtimeSettings has Go collect garbage harder as a memory limit comes near.
func runtimeSettings(resources corev1.ResourceRequirements) []corev1.EnvVar {
	settings := []corev1.EnvVar{{Name: "GOMAXPROCS", Value: strconv.FormatInt(threadsFor(resources), 10)}}
	if limit := resources.Limits.Memory().Value(); limit > 0 {
		settings = append(settings, corev1.EnvVar{Name: "GOMEMLIMIT", Value: strconv.FormatInt(limit/4*3, 10)})
	}
	return settings
}
