// Package resume keeps the records of a long run in a folder, so that it can resume.
package resume

import (
	"crypto/sha256"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"syscall"

	"graphmeter/internal/files/outfile"
)

var unsafeInName = regexp.MustCompile(`[^A-Za-z0-9]+`)

// Name is readable by its label, and unique by its identity.
func Name(label string, identity any) string {
	const longest = 80
	text, _ := json.Marshal(identity) // plain data cannot fail
	label = unsafeInName.ReplaceAllString(label, "-")
	return fmt.Sprintf("%s-%.6x", label[:min(len(label), longest)], sha256.Sum256(text))
}

// Lock makes a folder with its folder "records", and keeps a second run out of it until the file is closed.
func Lock(folder string) (*os.File, error) {
	if err := os.MkdirAll(filepath.Join(folder, "records"), 0o777); err != nil {
		return nil, err
	}
	file, err := os.Create(filepath.Join(folder, ".lock"))
	// Some cluster file systems have no locks; the run then goes on without.
	if err == nil && errors.Is(syscall.Flock(int(file.Fd()), syscall.LOCK_EX|syscall.LOCK_NB), syscall.EWOULDBLOCK) {
		file.Close()
		return nil, fmt.Errorf("another run is using %s", folder)
	}
	return file, err
}

// Load reports whether there is a record at that path.
func Load(path string, record any) (found bool) {
	text, err := os.ReadFile(path)
	return err == nil && json.Unmarshal(text, record) == nil
}

// Save writes a record as JSON.
func Save(path string, record any) error {
	text, err := json.Marshal(record)
	if err != nil {
		return err
	}
	return outfile.Write(path, append(text, '\n'))
}
