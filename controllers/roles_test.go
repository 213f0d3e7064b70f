package controllers_test

import (
	"os"
	"strings"
	"testing"

	authorizationv1 "k8s.io/api/authorization/v1"
	rbacv1 "k8s.io/api/rbac/v1"
	metav1 "k8s.io/apimachinery/pkg/apis/meta/v1"
	"sigs.k8s.io/yaml"

	"github.com/wardrota/wardrota/api/v1alpha1"
	"github.com/wardrota/wardrota/internal/testcluster"
)

func TestTheRolesForPeople(t *testing.T) {
	w := newWorld(t)
	data, err := os.ReadFile(testcluster.Path("config", "rbac", "user_roles.yaml"))
	w.must(err)
	for document := range strings.SplitSeq(string(data), "\n---\n") {
		role := &rbacv1.Role{}
		w.must(yaml.Unmarshal([]byte(document), role))
		role.Kind = "Role"
		w.create(role)
		w.create(&rbacv1.RoleBinding{
			ObjectMeta: metav1.ObjectMeta{Name: role.Name},
			RoleRef:    rbacv1.RoleRef{Kind: "Role", Name: role.Name}, Subjects: []rbacv1.Subject{{Kind: "User", Name: role.Name}},
		})
	}
	for question, want := range map[string]bool{
		"viewer get rosters": true, "viewer get absences": false, "viewer get rosterrequests": false, "viewer update wards": false,
		"planner update wards": true, "planner create rosterrequests": true, "planner update rosters": false,
		"absence-filer create absences": true, "absence-filer get wards": false, "absence-filer get rosters": false,
	} {
		words := strings.Fields(question)
		w.eventually(func() string {
			review := &authorizationv1.SubjectAccessReview{Spec: authorizationv1.SubjectAccessReviewSpec{
				User:               "wardrota-" + words[0],
				ResourceAttributes: &authorizationv1.ResourceAttributes{Namespace: w.namespace, Verb: words[1], Group: v1alpha1.GroupVersion.Group, Resource: words[2]},
			}}
			w.must(cluster.Client.Create(t.Context(), review))
			return unless(review.Status.Allowed == want, "%s: want %v", question, want)
		})
	}
}
