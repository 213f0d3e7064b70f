// Package configmap keeps files in a ConfigMap, compressed when they would not fit otherwise.
package configmap

import (
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"io"

	corev1 "k8s.io/api/core/v1"
)

const (
	// Capacity leaves some of Kubernetes' 1 MiB for metadata.
	Capacity = 1000 << 10
	// plainCapacity is lower, since quoting makes plain JSON larger on the wire.
	plainCapacity = 512 << 10
	// largestFile caps what is unpacked, so that a small ConfigMap cannot exhaust memory.
	largestFile = 64 << 20
)

// CompressedSuffix ends the key of a compressed file.
const CompressedSuffix = ".gz"

// TooLargeError is for files that do not fit even when compressed.
type TooLargeError struct{ Bytes, Limit int }

func (e *TooLargeError) Error() string {
	return fmt.Sprintf("it takes %d KiB, and the most is %d", e.Bytes>>10, e.Limit>>10)
}

// Store replaces the ConfigMap's content. It compresses all the files or none.
func Store(into *corev1.ConfigMap, files map[string][]byte) (err error) {
	if size(files) <= plainCapacity {
		into.Data, into.BinaryData = map[string]string{}, nil
		for key, content := range files {
			into.Data[key] = string(content)
		}
		return nil
	}
	packed := map[string][]byte{}
	for key, content := range files {
		if packed[key+CompressedSuffix], err = Compress(content); err != nil {
			return err
		}
	}
	if size(packed) > Capacity {
		return &TooLargeError{size(packed), Capacity}
	}
	into.Data, into.BinaryData = nil, packed
	return nil
}

// Compress packs one file, unless it is too large to be unpacked again.
func Compress(content []byte) ([]byte, error) {
	if len(content) > largestFile {
		return nil, &TooLargeError{len(content), largestFile}
	}
	var buffer bytes.Buffer
	writer := gzip.NewWriter(&buffer)
	_, err := writer.Write(content)
	if err = errors.Join(err, writer.Close()); err != nil {
		return nil, err
	}
	return buffer.Bytes(), nil
}

func size(files map[string][]byte) (total int) {
	for _, content := range files {
		total += len(content)
	}
	return total
}

// Load returns a file, or nil if the ConfigMap has none under this key.
func Load(from *corev1.ConfigMap, key string) ([]byte, error) {
	if plain, found := from.Data[key]; found {
		return []byte(plain), nil
	}
	if packed, found := from.BinaryData[key+CompressedSuffix]; found {
		return Decompress(packed)
	}
	return from.BinaryData[key], nil
}

// Decompress unpacks one compressed file.
func Decompress(packed []byte) ([]byte, error) {
	reader, err := gzip.NewReader(bytes.NewReader(packed))
	if err != nil {
		return nil, err
	}
	content, err := io.ReadAll(io.LimitReader(reader, largestFile+1))
	if len(content) > largestFile {
		return nil, fmt.Errorf("it unpacks to more than %d MiB", largestFile>>20)
	}
	return content, err
}
