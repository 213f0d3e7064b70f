package cli

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/wardrota/wardrota/internal/manifest"
	"github.com/wardrota/wardrota/internal/text"
)

const largestFile = 64 << 20

// readFile reads stdin for the path -.
func readFile(path string, stdin io.Reader) ([]byte, error) {
	limit := int64(largestFile)
	if isYAML(path) {
		limit = manifest.LargestFile
	}
	tooLarge := fmt.Errorf("%s is larger than %d MiB", path, limit>>20)
	reader := stdin
	if path != "-" {
		file, err := os.Open(path)
		if err != nil {
			return nil, withNearestFile(err, path)
		}
		defer file.Close()
		if info, err := file.Stat(); err == nil && info.Size() > limit {
			return nil, tooLarge
		}
		reader = file
	}
	content, err := io.ReadAll(io.LimitReader(reader, limit+1))
	if int64(len(content)) > limit {
		return nil, tooLarge
	}
	return content, err
}

func withNearestFile(err error, path string) error {
	entries, _ := os.ReadDir(filepath.Dir(path))
	var names []string
	for _, entry := range entries {
		names = append(names, entry.Name())
	}
	name := filepath.Base(path)
	if nearest, found := text.Nearest(name, names); found && nearest != name && errors.Is(err, fs.ErrNotExist) {
		return fmt.Errorf("%w; did you mean %q?", err, filepath.Join(filepath.Dir(path), nearest))
	}
	return err
}

func isYAML(path string) bool {
	return slices.Contains([]string{".yaml", ".yml"}, strings.ToLower(filepath.Ext(path)))
}

func hasManifestExtension(path string) bool {
	return isYAML(path) || strings.EqualFold(filepath.Ext(path), ".json")
}

// expand replaces each folder by the manifests in it, as kubectl does.
func expand(paths []string) (files []string, err error) {
	for _, path := range paths {
		if info, err := os.Stat(path); err != nil || !info.IsDir() {
			files = append(files, path)
			continue
		}
		entries, err := os.ReadDir(path)
		if err != nil {
			return nil, err
		}
		for _, entry := range entries {
			if hasManifestExtension(entry.Name()) && entry.Name() != "kustomization.yaml" {
				files = append(files, filepath.Join(path, entry.Name()))
			}
		}
	}
	return files, nil
}

// replaceFile leaves the old file whole if the new one cannot be written.
func replaceFile(path string, content []byte) error {
	path, err := filepath.EvalSymlinks(path)
	if err != nil {
		return err
	}
	info, err := os.Stat(path)
	if err != nil {
		return err
	}
	file, err := os.CreateTemp(filepath.Dir(path), ".wardrota-*")
	if err != nil {
		return err
	}
	defer os.Remove(file.Name())
	_, err = file.Write(content)
	if err := errors.Join(err, file.Chmod(info.Mode()), file.Sync(), file.Close()); err != nil {
		return err
	}
	return os.Rename(file.Name(), path)
}
