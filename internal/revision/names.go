package revision

import (
	"crypto/sha256"
	"encoding/hex"
	"strconv"
	"strings"

	"k8s.io/apimachinery/pkg/util/validation"
)

// Fit returns name and suffix in at most limit characters. A name that is too long is cut, and a
// hash of the whole keeps it distinct.
func Fit(name, suffix string, limit int) string {
	if len(name)+len(suffix) <= limit {
		return name + suffix
	}
	sum := sha256.Sum256([]byte(name))
	hash := "-" + hex.EncodeToString(sum[:5])
	return strings.TrimRight(name[:limit-len(hash)-len(suffix)], ".-") + hash + suffix
}

// LabelValue returns an object's name as the value of a label.
func LabelValue(name string) string { return Fit(name, "", validation.LabelValueMaxLength) }

// Name returns the name of the immutable ConfigMap of one revision of a request's roster.
func Name(request string, number int32) string {
	return Fit(request, "-roster-"+strconv.Itoa(int(number)), validation.DNS1123SubdomainMaxLength)
}

// MirrorName returns the name of the ConfigMap that mirrors the latest revision.
func MirrorName(request string) string {
	return Fit(request, "-roster", validation.DNS1123SubdomainMaxLength)
}
