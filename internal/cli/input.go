package cli

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/wardrota/wardrota/internal/manifest"
	"github.com/wardrota/wardrota/internal/roster"
	"github.com/wardrota/wardrota/internal/ward"
	"github.com/wardrota/wardrota/solver"
	"github.com/wardrota/wardrota/solver/benchmark"
)

const largestFile = 64 << 20

// inputFlags are those that solve and check share.
type inputFlags struct {
	files, neighbours   []string
	nsplibCase, request string
	output              outputFlags
	stdin               io.Reader
}

func (f *inputFlags) addTo(command *cobra.Command) {
	flags := command.Flags()
	flags.StringArrayVarP(&f.files, "filename", "f", nil, "manifests, a folder of them, a benchmark instance, or - for standard input (repeatable)")
	flags.StringVar(&f.nsplibCase, "case", "", "the case file (.gen) of an NSPLib instance")
	flags.StringVar(&f.request, "request", "", "the RosterRequest to take, if the files have several")
	flags.StringArrayVar(&f.neighbours, "neighbour", nil, "the JSON roster of another period of the ward (repeatable)")
	f.output.addTo(command)
	cobra.CheckErr(command.MarkFlagRequired("filename"))
	command.PreRun = func(*cobra.Command, []string) { f.stdin = command.InOrStdin() }
}

// subject is what a command works on: a request from manifests, or a benchmark instance.
type subject struct {
	manifests *manifest.Set
	request   *ward.Request

	name     string
	instance *solver.Problem
}

func (f *inputFlags) load() (*subject, error) {
	paths, err := expand(f.files)
	if err != nil {
		return nil, err
	}
	manifests := &manifest.Set{}
	for _, path := range paths {
		content, err := f.read(path)
		if err != nil {
			return nil, err
		}
		if len(paths) == 1 && len(bytes.TrimSpace(content)) == 0 {
			return nil, fmt.Errorf("%s is empty", path)
		}
		if benchmark.Detect(content) != benchmark.None {
			if len(paths) > 1 || len(f.neighbours) > 0 || f.request != "" {
				return nil, fmt.Errorf("%s is a benchmark file, and goes with no other -f, --neighbour or --request", path)
			}
			return f.loadInstance(path, content)
		}
		if err := manifests.Add(path, content); err != nil {
			return nil, err
		}
	}
	if f.nsplibCase != "" {
		return nil, errors.New("--case goes only with an NSPLib instance")
	}
	return f.loadRequest(manifests)
}

func (f *inputFlags) loadInstance(path string, content []byte) (s *subject, err error) {
	var nsplibCase []byte
	if f.nsplibCase != "" {
		if nsplibCase, err = f.read(f.nsplibCase); err != nil {
			return nil, err
		}
	}
	instance, err := benchmark.Read(content, nsplibCase)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return &subject{name: strings.TrimSuffix(filepath.Base(path), filepath.Ext(path)), instance: instance}, nil
}

func (f *inputFlags) loadRequest(manifests *manifest.Set) (*subject, error) {
	input, err := manifests.Input(f.request)
	if err != nil {
		return nil, err
	}
	for _, path := range f.neighbours {
		content, err := f.read(path)
		if err != nil {
			return nil, err
		}
		neighbour, err := roster.Decode(content)
		if err != nil {
			return nil, fmt.Errorf("%s: %w", path, err)
		}
		input.Neighbours = append(input.Neighbours, neighbour)
	}
	request, err := ward.Resolve(input)
	return &subject{manifests: manifests, request: request}, manifests.Locate(err)
}

// readRoster reads a roster in CSV, or in JSON if it is one that was published.
func (f *inputFlags) readRoster(path string, blank *roster.Document, leniency roster.Leniency) (*roster.Document, error) {
	content, err := f.read(path)
	if err != nil {
		return nil, err
	}
	var document *roster.Document
	if leniency == roster.Outdated && bytes.HasPrefix(bytes.TrimSpace(content), []byte("{")) {
		document, err = roster.Decode(content)
	} else {
		document, err = roster.ReadCSV(content, blank, leniency)
	}
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return document, nil
}

func (f *inputFlags) read(path string) ([]byte, error) {
	reader := f.stdin
	if path != "-" {
		file, err := os.Open(path)
		if err != nil {
			return nil, err
		}
		defer file.Close()
		reader = file
	}
	content, err := io.ReadAll(io.LimitReader(reader, largestFile+1))
	if len(content) > largestFile {
		return nil, fmt.Errorf("%s is larger than %d MiB", path, largestFile>>20)
	}
	return content, err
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
			if slices.Contains([]string{".yaml", ".yml", ".json"}, filepath.Ext(entry.Name())) && entry.Name() != "kustomization.yaml" {
				files = append(files, filepath.Join(path, entry.Name()))
			}
		}
	}
	return files, nil
}

func (s *subject) describeInstance(grid solver.Grid) *roster.Document {
	document := roster.Describe(s.instance, grid, 0, len(s.instance.Days))
	document.Name = s.name
	return document
}
