// Package configmap keeps files in a ConfigMap, compressed when they would not fit otherwise.
package configmap

import (
	"bytes"
	"compress/gzip"
	"fmt"
	"io"

	corev1 "k8s.io/api/core/v1"
)

const (
	// capacity leaves some of Kubernetes' 1 MiB for metadata.
	capacity = 1000 << 10
	// plainCapacity is lower, since quoting makes plain JSON larger on the wire.
	plainCapacity = 512 << 10
	// largestFile caps what is unpacked, so that a small ConfigMap cannot exhaust memory.
	largestFile = 64 << 20
)

// CompressedSuffix ends the key of a compressed file.
const CompressedSuffix = ".gz"

// TooLargeError is for files that do not fit even when compressed.
type TooLargeError struct{ Bytes int }

func (e *TooLargeError) Error() string {
	return fmt.Sprintf("%d KiB do not fit in a ConfigMap", e.Bytes>>10)
}

// Store replaces the ConfigMap's content. It compresses all the files or none.
func Store(into *corev1.ConfigMap, files map[string][]byte) error {
	if size(files) > plainCapacity {
		return StoreCompressed(into, files)
	}
	into.Data, into.BinaryData = map[string]string{}, nil
	for key, content := range files {
		into.Data[key] = string(content)
	}
	return nil
}

// StoreCompressed replaces the ConfigMap's content with files that are compressed whatever their size.
func StoreCompressed(into *corev1.ConfigMap, files map[string][]byte) error {
	packed := map[string][]byte{}
	for key, content := range files {
		if len(content) > largestFile {
			return &TooLargeError{len(content)}
		}
		var buffer bytes.Buffer
		writer := gzip.NewWriter(&buffer)
		if _, err := writer.Write(content); err != nil {
			return err
		}
		if err := writer.Close(); err != nil {
			return err
		}
		packed[key+CompressedSuffix] = buffer.Bytes()
	}
	if size(packed) > capacity {
		return &TooLargeError{size(packed)}
	}
	into.Data, into.BinaryData = nil, packed
	return nil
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
