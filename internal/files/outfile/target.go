package outfile

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"syscall"

	"golang.org/x/sys/unix"
)

// resolve follows links, also to a file that is yet to be made.
func resolve(path string) (string, error) {
	for {
		resolved, err := filepath.EvalSymlinks(path)
		if !errors.Is(err, fs.ErrNotExist) {
			return resolved, err
		}
		target, err := os.Readlink(path)
		if err != nil {
			return path, nil //nolint:nilerr // it is no link
		}
		if !filepath.IsAbs(target) {
			target = filepath.Dir(path) + string(filepath.Separator) + target
		}
		path = target
	}
}

// checkReplaceable holds a rename to the file's own mode, which it would ignore, and foresees the
// refusal of a folder such as /tmp, where only an owner may replace a file.
func checkReplaceable(path string, old fs.FileInfo) error {
	if err := unix.Access(path, unix.W_OK); err != nil {
		return err
	}
	folder, err := os.Stat(filepath.Dir(path))
	if err != nil {
		return err
	}
	isOwn := func(info fs.FileInfo) bool { return int(info.Sys().(*syscall.Stat_t).Uid) == os.Geteuid() }
	if folder.Mode()&fs.ModeSticky != 0 && os.Geteuid() != 0 && !isOwn(old) && !isOwn(folder) {
		return unix.EPERM
	}
	return nil
}
