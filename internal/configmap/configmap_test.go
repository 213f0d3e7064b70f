package configmap_test

import (
	"bytes"
	"compress/gzip"
	"errors"
	"math/rand/v2"
	"strings"
	"testing"

	corev1 "k8s.io/api/core/v1"

	"github.com/wardrota/wardrota/internal/configmap"
)

func TestFilesAreCompressedOnlyWhenLarge(t *testing.T) {
	for size, wantCompressed := range map[int]bool{100: false, 2 << 20: true} {
		var stored corev1.ConfigMap
		content := bytes.Repeat([]byte("x"), size)
		err := configmap.Store(&stored, map[string][]byte{"file": content})
		loaded, loadErr := configmap.Load(&stored, "file")
		if errors.Join(err, loadErr) != nil || !bytes.Equal(loaded, content) || (stored.BinaryData["file.gz"] != nil) != wantCompressed {
			t.Errorf("%d bytes came back as %d (%v, %v)", size, len(loaded), err, loadErr)
		}
	}
}

func TestWhatCannotFitIsRefused(t *testing.T) {
	noise := make([]byte, 1<<20)
	_, _ = rand.NewChaCha8([32]byte{}).Read(noise)
	if _, isTooLarge := errors.AsType[*configmap.TooLargeError](configmap.Store(&corev1.ConfigMap{}, map[string][]byte{"file": noise})); !isTooLarge {
		t.Error("1 MiB of noise was stored")
	}
}

func TestACompressionBombIsRefused(t *testing.T) {
	var member bytes.Buffer
	writer := gzip.NewWriter(&member)
	if _, err := writer.Write(make([]byte, 1<<20)); err != nil || writer.Close() != nil {
		t.Fatal(err)
	}
	// Members of a gzip file follow one another, so this unpacks to 900 MiB.
	if _, err := configmap.Decompress(bytes.Repeat(member.Bytes(), 900)); err == nil || !strings.Contains(err.Error(), "more than 64 MiB") {
		t.Errorf("got %v", err)
	}
}
