package outfile

import (
	"os"

	"golang.org/x/sys/unix"
)

// lock takes, without waiting, a lock that lasts until this opening of the file is closed.
func lock(file *os.File, exclusive bool) error {
	how := unix.LOCK_SH
	if exclusive {
		how = unix.LOCK_EX
	}
	return unix.Flock(int(file.Fd()), how|unix.LOCK_NB)
}
