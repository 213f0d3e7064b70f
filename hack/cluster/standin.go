package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"syscall"
	"time"

	authenticationv1 "k8s.io/api/authentication/v1"
	corev1 "k8s.io/api/core/v1"
	metav1 "k8s.io/apimachinery/pkg/apis/meta/v1"
	"k8s.io/apimachinery/pkg/types"
	"k8s.io/apimachinery/pkg/util/wait"
	corev1client "k8s.io/client-go/kubernetes/typed/core/v1"
	"k8s.io/client-go/tools/clientcmd"
	clientcmdapi "k8s.io/client-go/tools/clientcmd/api"
)

// standInNode runs each worker Pod as a local process of bin/wardrota, with the Pod's arguments,
// environment, ConfigMap volumes and service account. It isolates nothing and limits nothing.
type standInNode struct {
	*cluster
	client *corev1client.CoreV1Client
}

func startStandInNode(ctx context.Context, c *cluster) (stop func(), err error) {
	client, err := corev1client.NewForConfig(c.environment.Config)
	if err != nil {
		return nil, err
	}
	node := &standInNode{c, client}
	ctx, cancel := context.WithCancel(ctx)
	var running sync.WaitGroup
	started := map[types.UID]context.CancelFunc{}
	running.Go(func() {
		wait.UntilWithContext(ctx, func(ctx context.Context) {
			pods, err := client.Pods("").List(ctx, metav1.ListOptions{LabelSelector: "app.kubernetes.io/managed-by=wardrota"})
			if err != nil {
				return
			}
			wanted := map[types.UID]bool{}
			for _, pod := range pods.Items {
				wanted[pod.UID] = pod.DeletionTimestamp == nil
				if started[pod.UID] == nil {
					podCtx, terminate := context.WithCancel(ctx)
					started[pod.UID] = terminate
					running.Go(func() { node.runPod(podCtx, &pod) })
				}
			}
			for uid, terminate := range started {
				if !wanted[uid] {
					terminate()
				}
			}
		}, 200*time.Millisecond)
	})
	return func() { cancel(); running.Wait() }, nil
}

func (n *standInNode) runPod(ctx context.Context, pod *corev1.Pod) {
	report := func(phase corev1.PodPhase, message string) {
		patch := fmt.Appendf(nil, `{"status": {"phase": %q, "reason": "StandInNode", "message": %q}}`, phase, message)
		// A Pod that is gone needs no status.
		_, _ = n.client.Pods(pod.Namespace).Patch(context.WithoutCancel(ctx), pod.Name, types.MergePatchType, patch, metav1.PatchOptions{}, "status")
	}
	report(corev1.PodRunning, "")
	if err := n.runContainer(ctx, pod); err != nil {
		report(corev1.PodFailed, err.Error())
	} else {
		report(corev1.PodSucceeded, "")
	}
}

func (n *standInNode) runContainer(ctx context.Context, pod *corev1.Pod) error {
	root, container := n.file(string(pod.UID)), pod.Spec.Containers[0]
	if err := errors.Join(os.Mkdir(root, 0o700), n.mountConfigMaps(ctx, pod, root), n.writeKubeconfig(ctx, pod, root)); err != nil {
		return err
	}
	command := exec.CommandContext(ctx, "wardrota")
	for _, argument := range container.Args {
		command.Args = append(command.Args, strings.Replace(argument, "=/", "="+root+"/", 1))
	}
	command.Env = []string{"KUBECONFIG=" + filepath.Join(root, "kubeconfig"), "TMPDIR=" + root, "PATH=" + os.Getenv("PATH")}
	for _, variable := range container.Env {
		command.Env = append(command.Env, variable.Name+"="+variable.Value)
	}
	command.Cancel, command.WaitDelay = func() error { return command.Process.Signal(syscall.SIGTERM) }, 30*time.Second
	output, err := command.CombinedOutput()
	return errors.Join(err, os.WriteFile(n.file(pod.Name+".log"), output, 0o600))
}

func (n *standInNode) mountConfigMaps(ctx context.Context, pod *corev1.Pod, root string) error {
	for _, volume := range pod.Spec.Volumes {
		for _, mount := range pod.Spec.Containers[0].VolumeMounts {
			if volume.ConfigMap == nil || mount.Name != volume.Name {
				continue
			}
			source, err := n.client.ConfigMaps(pod.Namespace).Get(ctx, volume.ConfigMap.Name, metav1.GetOptions{})
			if err = errors.Join(err, os.MkdirAll(filepath.Join(root, mount.MountPath), 0o700)); err != nil {
				return err
			}
			for key, content := range source.BinaryData {
				if err := os.WriteFile(filepath.Join(root, mount.MountPath, key), content, 0o600); err != nil {
					return err
				}
			}
		}
	}
	return nil
}

func (n *standInNode) writeKubeconfig(ctx context.Context, pod *corev1.Pod, root string) error {
	token, err := n.client.ServiceAccounts(pod.Namespace).CreateToken(ctx, pod.Spec.ServiceAccountName, &authenticationv1.TokenRequest{}, metav1.CreateOptions{})
	if err != nil {
		return err
	}
	config, err := clientcmd.Load(n.environment.KubeConfig)
	if err != nil {
		return err
	}
	for name := range config.AuthInfos {
		config.AuthInfos[name] = &clientcmdapi.AuthInfo{Token: token.Status.Token}
	}
	return clientcmd.WriteToFile(*config, filepath.Join(root, "kubeconfig"))
}
