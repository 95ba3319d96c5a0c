// Package store keeps the records of a long run in a folder, so that it can resume.
package store

import (
	"crypto/sha256"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"syscall"

	"graphmeter/comm"
	"graphmeter/comm/local"
	"graphmeter/internal/outfile"
)

var unsafeInName = regexp.MustCompile(`[^A-Za-z0-9]+`)

// Name is readable by its label, and unique by its identity.
func Name(label string, identity any) string {
	const longest = 80
	text, _ := json.Marshal(identity) // plain data cannot fail
	label = unsafeInName.ReplaceAllString(label, "-")
	return fmt.Sprintf("%s-%.6x", label[:min(len(label), longest)], sha256.Sum256(text))
}

// Write leaves the file whole or absent, whenever the process is killed.
func Write(path string, data []byte) error {
	return draft(path, func(file *outfile.File) error {
		if err := file.Put(data); err != nil {
			return err
		}
		return file.Commit()
	})
}

// Probe tells early whether Write will be refused.
func Probe(path string) error { return draft(path, func(*outfile.File) error { return nil }) }

func draft(path string, fill func(*outfile.File) error) error {
	return local.Run(1, func(alone *comm.Comm) error {
		file, err := outfile.Create(alone, path)
		if err != nil {
			return err
		}
		defer file.Discard()
		return fill(file)
	})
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
	return Write(path, append(text, '\n'))
}
