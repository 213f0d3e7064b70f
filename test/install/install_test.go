// Package install_test checks what is shipped to be installed: the chart, the Kustomize bases,
// the Argo CD health check and the Go module.
package install_test

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"k8s.io/apimachinery/pkg/apis/meta/v1/unstructured"
	"k8s.io/apimachinery/pkg/util/yaml"

	"github.com/wardrota/wardrota/internal/testcluster"
)

// run runs a program in the root of the repository.
func run(t *testing.T, environment []string, words ...string) (string, error) {
	t.Helper()
	program := words[0]
	if built := testcluster.Path("bin", program); exec.Command(built, "--help").Run() == nil {
		program = built
	} else if _, err := exec.LookPath(program); err != nil && os.Getenv("CI") == "" {
		t.Skipf("%s is missing; `make test` builds it", program)
	}
	command := exec.Command(program, words[1:]...)
	command.Dir, command.Env = testcluster.Path(), append(os.Environ(), environment...)
	output, err := command.CombinedOutput()
	return string(output), err
}

func mustRun(t *testing.T, environment []string, words ...string) string {
	t.Helper()
	output, err := run(t, environment, words...)
	if err != nil {
		t.Fatalf("%q: %v\n%s", words, err, output)
	}
	return output
}

// objects returns what a command prints, by kind and name.
func objects(t *testing.T, line string) map[string]*unstructured.Unstructured {
	t.Helper()
	found := map[string]*unstructured.Unstructured{}
	decoder := yaml.NewYAMLOrJSONDecoder(strings.NewReader(mustRun(t, nil, strings.Fields(line)...)), 4096)
	for {
		object := &unstructured.Unstructured{}
		if err := decoder.Decode(&object.Object); errors.Is(err, io.EOF) {
			return found
		} else if err != nil {
			t.Fatal(err)
		}
		if object.Object != nil {
			found[object.GetKind()+"/"+object.GetName()] = object
		}
	}
}

const helmTemplate = "helm template wardrota charts/wardrota --namespace wardrota-system "

func TestTheChartAndKustomizeInstallTheSameThing(t *testing.T) {
	chart, bases := objects(t, helmTemplate), objects(t, "kubectl kustomize config/default")
	delete(bases, "Namespace/wardrota-system")
	if len(chart) != len(bases) || len(chart) < 10 {
		t.Errorf("the chart has %d objects and the bases %d", len(chart), len(bases))
	}
	for name, object := range chart {
		if object.GetKind() == "CustomResourceDefinition" {
			if object.GetAnnotations()["helm.sh/resource-policy"] != "keep" {
				t.Errorf("%s would not survive an uninstall", name)
			}
			unstructured.RemoveNestedField(object.Object, "metadata", "annotations", "helm.sh/resource-policy")
		}
		if !reflect.DeepEqual(object, bases[name]) {
			t.Errorf("%s differs:\n%v\n%v", name, object, bases[name])
		}
	}
}

func TestEveryCRDFitsClientSideApplyAndIsBoundedAndDescribed(t *testing.T) {
	for name, crd := range objects(t, "kubectl kustomize config/crd") {
		if data, err := json.Marshal(crd.Object); err != nil || len(data) > 250<<10 {
			t.Errorf("%s has %d bytes (%v)", name, len(data), err)
		}
		versions, _, _ := unstructured.NestedSlice(crd.Object, "spec", "versions")
		for _, part := range []string{"spec", "status"} {
			schema, _, _ := unstructured.NestedMap(versions[0].(map[string]any), "schema", "openAPIV3Schema", "properties", part)
			checkSchema(t, name+" "+part, schema)
		}
	}
}

func checkSchema(t *testing.T, path string, schema map[string]any) {
	t.Helper()
	isUnbounded := map[any]bool{
		"string": cmp.Or(schema["maxLength"], schema["enum"], schema["format"]) == nil,
		"array":  schema["maxItems"] == nil,
		"object": schema["additionalProperties"] != nil && schema["maxProperties"] == nil,
	}
	if isUnbounded[schema["type"]] {
		t.Errorf("%s has no bound", path)
	}
	properties, _ := schema["properties"].(map[string]any)
	for name, property := range properties {
		if property.(map[string]any)["description"] == nil {
			t.Errorf("%s.%s has no description", path, name)
		}
		checkSchema(t, path+"."+name, property.(map[string]any))
	}
	for _, inner := range []string{"items", "additionalProperties"} {
		if inner, found := schema[inner].(map[string]any); found {
			checkSchema(t, path+"[]", inner)
		}
	}
}

func TestTheChartsOptions(t *testing.T) {
	all := objects(t, helmTemplate+"--set singleNamespace=true,serviceMonitor.enabled=true,alerts.enabled=true,networkPolicy.enabled=true")
	for _, name := range []string{"Role/wardrota-operator", "Role/wardrota-viewer", "ServiceMonitor/wardrota", "PrometheusRule/wardrota", "NetworkPolicy/wardrota-workers"} {
		if all[name] == nil || all[name].GetNamespace() != "wardrota-system" {
			t.Errorf("%s is %v", name, all[name])
		}
	}
	for name, object := range all {
		data, _ := json.Marshal(object.Object["rules"])
		if strings.HasPrefix(name, "Cluster") || bytes.Contains(data, []byte("secrets")) || bytes.Contains(data, []byte("*")) {
			t.Errorf("%s has too many rights: %s", name, data)
		}
	}
	for values, want := range map[string]string{"image.pullPolicy=Sometimes": "pullPolicy", "replica=2": "replica", "replicas=2,leaderElection=false": "needs leaderElection"} {
		if output, err := run(t, nil, strings.Fields(helmTemplate+"--set "+values)...); err == nil || !strings.Contains(output, want) {
			t.Errorf("%s gave %v: %s", values, err, output)
		}
	}
}

func TestTheGitOpsSampleGivesEachWardTheSharedRules(t *testing.T) {
	built := objects(t, "kubectl kustomize config/samples/gitops")
	for name, rules := range map[string]int{"ward-3a": 3, "ward-3b": 4} {
		got, _, _ := unstructured.NestedSlice(built["Ward/"+name].Object, "spec", "rules")
		ward, _, _ := unstructured.NestedString(built["RosterSchedule/"+name].Object, "spec", "template", "wardRef", "name")
		if len(got) != rules || ward != name {
			t.Errorf("%s has %d rules, and its schedule is for %s", name, len(got), ward)
		}
	}
}

// go install refuses a module that has a replace directive, and builds only what Git has.
func TestGoInstallWorksFromAGitURL(t *testing.T) {
	if _, err := os.Stat(testcluster.Path(".git")); err != nil || testing.Short() {
		t.Skip("needs a Git checkout, and takes a while")
	}
	const module = "github.com/wardrota/wardrota"
	home := t.TempDir()
	mustRun(t, nil, "git", "clone", "--quiet", "--bare", ".", filepath.Join(home, "origin.git"))
	commit := strings.TrimSpace(mustRun(t, nil, "git", "rev-parse", "HEAD"))
	mustRun(t, nil, "git", "-C", filepath.Join(home, "origin.git"), "branch", "--force", "under-test", commit)
	mustRun(t, []string{
		"GOBIN=" + home, "GOPRIVATE=" + module, "CGO_ENABLED=0", "GIT_ALLOW_PROTOCOL=file",
		"GIT_CONFIG_COUNT=1", "GIT_CONFIG_KEY_0=url.file://" + filepath.Join(home, "origin.git") + ".insteadOf", "GIT_CONFIG_VALUE_0=https://" + module,
	}, "go", "install", module+"/cmd/wardrota@"+commit)

	ward, err := os.Open(testcluster.Path("config", "samples", "ward-7b.yaml"))
	if err != nil {
		t.Fatal(err)
	}
	defer ward.Close()
	solve := exec.Command(filepath.Join(home, "wardrota"), "solve", "-f", "-", "--stop-at", "1e6")
	solve.Dir, solve.Stdin = home, ward
	if output, err := solve.CombinedOutput(); err != nil || !bytes.Contains(output, []byte("Legal, fully covered")) {
		t.Errorf("%v\n%s", err, output)
	}
}
