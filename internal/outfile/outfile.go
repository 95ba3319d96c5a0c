// Package outfile writes a file from all ranks at once. The file appears whole or
// not at all, and what was there before survives a failure.
package outfile

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"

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
	// shared says that every rank can write the draft. If not, all goes through
	// rank 0.
	shared   bool
	size     int64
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
		f.file, _ = os.OpenFile(f.draft, os.O_WRONLY, 0)
		drafts.Store(f.draft, true)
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
	draft, err := filepath.Abs(filepath.Join(filepath.Dir(f.path), fmt.Sprintf(".graphmeter-%016x.part", rand.Uint64())))
	if err != nil {
		return err
	}
	if f.file, err = os.OpenFile(draft, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666); err != nil {
		return err
	}
	f.draft = draft
	drafts.Store(draft, true)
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
	if f.file != nil && f.draft != "" {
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
		err = os.Rename(f.draft, f.path)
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
	_ = f.close()      // the content is given up
	if f.draft != "" { // on any rank, since only one may have failed
		os.Remove(f.draft)
		drafts.Delete(f.draft)
	}
}
