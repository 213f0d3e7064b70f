package controllers_test

import (
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	corev1 "k8s.io/api/core/v1"
	"k8s.io/apimachinery/pkg/apis/meta/v1/unstructured"
	"sigs.k8s.io/yaml"

	"github.com/wardrota/wardrota/api/v1alpha1"
	"github.com/wardrota/wardrota/internal/roster"
)

// Each file in testdata is what a release left in a cluster. None may ever be edited or removed.
func TestWhatEveryReleaseStoredOpensWholeAndIsNotSolvedAgain(t *testing.T) {
	for version := 1; version <= roster.FormatVersion; version++ {
		name := fmt.Sprintf("format-%d.yaml", version)
		t.Run(name, func(t *testing.T) {
			w := newWorld(t)
			w.stop()
			w.setTime("2027-03-03T12:00:00+01:00")
			data, err := os.ReadFile(filepath.Join("testdata", name))
			w.must(err)
			for document := range strings.SplitSeq(string(data), "\n---\n") {
				object := &unstructured.Unstructured{}
				w.must(yaml.Unmarshal([]byte(document), object))
				w.create(object)
			}
			w.start()
			opened, err := json.Marshal(w.published("week", 2))
			w.must(err)
			w.await("Absence", "sick", v1alpha1.ReasonTakenIn, "week")
			w.wantJobsCreated(0)

			var stored, again map[string]any
			w.must(errors.Join(json.Unmarshal([]byte(get[corev1.ConfigMap](w, "week-roster-2").Data["roster.json"]), &stored), json.Unmarshal(opened, &again)))
			for field, value := range stored {
				if field != "formatVersion" && !reflect.DeepEqual(again[field], value) {
					t.Errorf("%s was %v and opens as %v", field, value, again[field])
				}
			}
		})
	}
}

func TestARosterFromALaterReleaseIsLeftAlone(t *testing.T) {
	w := newWorld(t)
	w.publishLegalWeek()
	later := get[corev1.ConfigMap](w, "week-roster-1")
	later.Name, later.ResourceVersion, later.UID, later.Labels[v1alpha1.LabelRevision] = "week-roster-2", "", "", "2"
	later.Data["roster.json"] = `{"formatVersion": 999}`
	w.create(later)
	w.await("RosterRequest", "week", v1alpha1.ReasonUnreadableRoster, "format version 999")
	w.wantJobsCreated(1)
}
