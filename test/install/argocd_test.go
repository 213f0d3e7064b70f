package install_test

import (
	"errors"
	"os"
	"testing"

	lua "github.com/yuin/gopher-lua"
	"sigs.k8s.io/yaml"

	"github.com/wardrota/wardrota/internal/testcluster"
)

// Argo CD runs health checks in this same interpreter, without the standard libraries.
func TestTheArgoCDHealthCheck(t *testing.T) {
	var patch struct{ Data map[string]string }
	var customizations map[string]map[string]string
	data, err := os.ReadFile(testcluster.Path("config", "argocd", "argocd-cm.yaml"))
	if err := errors.Join(err, yaml.Unmarshal(data, &patch), yaml.Unmarshal([]byte(patch.Data["resource.customizations"]), &customizations)); err != nil {
		t.Fatal(err)
	}
	const notReady = `{type = "Ready", status = "False", message = "why"}`
	for status, want := range map[string]string{
		`nil`: "Progressing",
		`{observedGeneration = 1, conditions = {{type = "Ready", status = "True"}}}`:                                            "Progressing",
		`{observedGeneration = 2, conditions = {{type = "FullyStaffed", status = "False"}, {type = "Ready", status = "True"}}}`: "Healthy",
		`{observedGeneration = 2, conditions = {` + notReady + `, {type = "Reconciling", status = "True"}}}`:                    "Progressing",
		`{observedGeneration = 2, conditions = {` + notReady + `, {type = "Stalled", status = "True"}}}`:                        "Degraded",
		`{observedGeneration = 2, conditions = {` + notReady + `, {type = "FullyStaffed", status = "True"}}}`:                   "Suspended",
	} {
		state := lua.NewState(lua.Options{SkipOpenLibs: true})
		lua.OpenBase(state)
		if err := state.DoString("obj = {metadata = {generation = 2}, status = " + status + "}\n" + customizations["rostering.wardrota.io/*"]["health.lua"]); err != nil {
			t.Fatal(err)
		}
		if got := state.GetField(state.Get(-1), "status").String(); got != want {
			t.Errorf("%s is %s, want %s", status, got, want)
		}
		state.Close()
	}
}
