// Package outfile writes one file from all ranks. The file appears whole or
// not at all, and what was there before survives a failure.
package outfile

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"

	"graphmeter/comm"
)

// Stdout is the path that stands for standard output.
const Stdout = "-"

// A File is an output in the making. Its methods are collective, except Discard,
// and all ranks return the same error.
type File struct {
	c          *comm.Comm
	name, path string // as given, and with links resolved
	draft      string // empty for a stream
	file       *os.File
	// claim keeps other runs from taking the draft for a dead one. Only rank 0 has it.
	claim *claim
	// shared says that every rank writes its own range of the draft. If not, all goes
	// through rank 0.
	shared   bool
	size     int64 // as rank 0 knows it
	compress compressor
}

// Create starts a file, so that a place that cannot be written shows before any
// long work. The extensions .gz, .zst and .xz compress it.
func Create(c *comm.Comm, path string) (*File, error) {
	f := &File{c: c, name: path, path: path}
	var err error
	if f.compress, err = compressorFor(path); err == nil && c.Rank() == 0 {
		err = f.start()
	}
	if err = f.agree(err); err != nil {
		return nil, err
	}
	if f.draft = string(comm.Broadcast(c, []byte(f.draft))); c.Rank() != 0 && f.draft != "" {
		drafts.Store(f.draft, true)
		// Ranks' ranges meet within pages. An NFS client caches and writes back whole pages, so one host's
		// copy of a page can overwrite the bytes of another. Ranks of one host share one cache.
		if slices.Max(c.Hosts()) == 0 {
			f.file, _ = os.OpenFile(f.draft, os.O_WRONLY, 0) // if not, rank 0 writes
		}
	}
	f.shared = f.draft != "" && !comm.Any(c, f.file == nil)
	return f, nil
}

func (f *File) start() (err error) {
	if f.path == Stdout {
		f.file = os.Stdout
		return nil
	}
	old, err := os.Stat(f.path)
	switch {
	case err != nil && !errors.Is(err, fs.ErrNotExist):
		return err
	case err == nil && (!old.Mode().IsRegular() || isStdout(old)): // a device or pipe cannot be replaced
		f.file, err = os.OpenFile(f.path, os.O_WRONLY|os.O_APPEND, 0)
		return err
	}
	if f.path, err = resolve(f.path); err == nil && old != nil {
		err = checkReplaceable(f.path, old)
	}
	if err != nil {
		return err
	}
	if f.claim, err = claimDraft(filepath.Dir(f.path)); err != nil {
		return err
	}
	f.draft = f.claim.file.Name()
	f.claim.sweep() // before the room is measured
	if f.file, err = f.claim.writer(); err != nil {
		f.Discard()
		return err
	}
	if old != nil {
		_ = f.file.Chmod(old.Mode().Perm()) // some file systems have no modes
	}
	_, err = f.file.Write([]byte{0}) // a full disk or quota shows now
	_, seekErr := f.file.Seek(0, io.SeekStart)
	if err = cmp.Or(err, seekErr, f.file.Truncate(0)); err != nil {
		f.Discard()
	}
	return err
}

func isStdout(info fs.FileInfo) bool {
	stdout, err := os.Stdout.Stat()
	return err == nil && os.SameFile(info, stdout)
}

// IsStream reports whether the output is a pipe or device, beside which no other
// file can stand.
func (f *File) IsStream() bool { return f.draft == "" }

func (f *File) agree(err error) error {
	if failure, ok := errors.AsType[*fs.PathError](err); ok {
		err = failure.Err
	}
	if err != nil {
		err = fmt.Errorf("cannot write %s: %w", f.name, err)
	}
	return f.c.Agree(err)
}

// Seal ends the writing. All that a disk can refuse has then shown, so a command seals all its
// files before it commits any.
func (f *File) Seal() (err error) {
	if f.file != nil && f.c.Rank() == 0 && f.size == 0 && f.compress != nil {
		_, err = f.file.Write(f.compress(nil)) // no bytes at all would be a truncated file
	}
	if f.file != nil && f.draft != "" && err == nil {
		err = f.file.Sync()
	}
	return f.agree(errors.Join(err, f.close()))
}

// Commit seals the file, and puts it in its place.
func (f *File) Commit() error {
	err := f.Seal()
	if err != nil || f.draft == "" {
		return err
	}
	if f.c.Rank() == 0 {
		f.claim.sweep() // another host's draft may have proved dead since the start
		err = os.Rename(f.draft, f.path)
		f.claim.release()
	}
	return f.agree(err)
}

func (f *File) close() (err error) {
	if f.file != nil && f.file != os.Stdout {
		err = f.file.Close()
	}
	f.file = nil
	return err
}

// Discard removes the draft. After Commit it does nothing.
func (f *File) Discard() {
	_ = f.close() // the content is given up
	if f.claim != nil {
		f.claim.release()
	}
	if f.draft != "" { // on any rank, since only one may have failed
		os.Remove(f.draft)
		drafts.Delete(f.draft)
	}
}
