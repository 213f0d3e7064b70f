package importer

import (
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/wardrota/wardrota/api/v1alpha1"
	"github.com/wardrota/wardrota/internal/text"
)

var plainWords = regexp.MustCompile(`^\pL[\pL\pM\pN_.'-]*( [\pL\pM\pN_.'-]+)*$`)

// needsQuotes goes by YAML 1.1, as kubectl does, in which N and off are booleans.
func needsQuotes(s string) bool {
	return !plainWords.MatchString(s) || slices.Contains([]string{"y", "n", "yes", "no", "on", "off", "true", "false", "null"}, strings.ToLower(s))
}

// scalar writes a string in YAML, whose escapes include Go's.
func scalar[T ~string](s T) string {
	if needsQuotes(string(s)) {
		return strconv.Quote(string(s))
	}
	return string(s)
}

// head begins a manifest.
func (j *job) head(kind, name string) string {
	version := v1alpha1.GroupVersion.String()
	if kind == "ConfigMap" {
		version = "v1"
	}
	head := fmt.Sprintf("apiVersion: %s\nkind: %s\nmetadata:\n  name: %s\n", version, kind, scalar(name))
	if j.Namespace != "" {
		head += "  namespace: " + scalar(j.Namespace) + "\n"
	}
	return head
}

var (
	unspelt = regexp.MustCompile(`[^a-z0-9]+`)
	// These letters are more than a plain one with an accent.
	latin = strings.NewReplacer("ø", "o", "æ", "ae", "œ", "oe", "ł", "l", "đ", "d", "ð", "d", "þ", "th", "ı", "i", "'", "")
)

// slug returns what an object's name can hold of a name, which may be nothing.
func slug(name string) string {
	return strings.Trim(unspelt.ReplaceAllString(latin.Replace(text.Unaccented(text.Fold(name))), "-"), "-")
}

// distinctSlug adds a hash wherever the slug has lost something, so that no two names share one.
func distinctSlug(name string) string {
	const longest = 24
	short := slug(name)
	if short == name {
		return name
	}
	sum := sha256.Sum256([]byte(name))
	return strings.TrimPrefix(strings.TrimRight(short[:min(len(short), longest)], "-")+"-"+hex.EncodeToString(sum[:4]), "-")
}
