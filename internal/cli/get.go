package cli

import (
	"errors"
	"fmt"

	"github.com/spf13/cobra"
	apierrors "k8s.io/apimachinery/pkg/api/errors"
	metav1 "k8s.io/apimachinery/pkg/apis/meta/v1"
	corev1client "k8s.io/client-go/kubernetes/typed/core/v1"
	"k8s.io/client-go/tools/clientcmd"

	"github.com/wardrota/wardrota/internal/revision"
)

func getCommand() *cobra.Command {
	var output outputFlags
	var number int32
	rules, overrides := clientcmd.NewDefaultClientConfigLoadingRules(), &clientcmd.ConfigOverrides{}
	command := &cobra.Command{
		Use:   "get NAME",
		Short: "Print a published roster from a cluster",
		Example: fmt.Sprintf(`  %[1]s get ward-7b-spring -n wards
  %[1]s get ward-7b-spring -n wards --revision 1 -o xlsx > roster.xlsx
  %[1]s get ward-7b-spring -n wards -o ics --staff n05 > n05.ics`, calledAs()),
		Args: cobra.ExactArgs(1),
		RunE: func(command *cobra.Command, arguments []string) error {
			out, err := output.printer(command.OutOrStdout(), command.ErrOrStderr())
			if err != nil {
				return err
			}
			if command.Flags().Changed("revision") && number < 1 {
				return errors.New("--revision counts from 1")
			}
			loader := clientcmd.NewNonInteractiveDeferredLoadingClientConfig(rules, overrides)
			client, namespace, err := connect(loader)
			if err != nil {
				return err
			}
			name, what := revision.MirrorName(arguments[0]), "roster "+arguments[0]
			if command.Flags().Changed("revision") {
				name, what = revision.Name(arguments[0], number), fmt.Sprintf("revision %d of %s", number, what)
			}
			stored, err := client.ConfigMaps(namespace).Get(command.Context(), name, metav1.GetOptions{})
			if apierrors.IsNotFound(err) {
				return fmt.Errorf("namespace %s has no %s", namespace, what)
			} else if err != nil {
				return Failure(err)
			}
			document, err := revision.Load(stored)
			if err != nil {
				return err
			}
			return out.print(document)
		},
	}
	flags := command.Flags()
	output.addTo(command)
	flags.Int32Var(&number, "revision", 0, "an earlier revision (default: the latest)")
	flags.StringVar(&rules.ExplicitPath, "kubeconfig", "", "the kubeconfig file")
	clientcmd.BindOverrideFlags(overrides, flags, clientcmd.RecommendedConfigOverrideFlags(""))
	return command
}

func connect(loader clientcmd.ClientConfig) (client *corev1client.CoreV1Client, namespace string, err error) {
	config, err := loader.ClientConfig()
	if err != nil {
		return nil, "", err
	}
	if namespace, _, err = loader.Namespace(); err != nil {
		return nil, "", err
	}
	client, err = corev1client.NewForConfig(config)
	return client, namespace, err
}
