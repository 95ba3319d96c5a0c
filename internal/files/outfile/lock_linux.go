package outfile

import (
	"os"

	"golang.org/x/sys/unix"
)

// lock takes, without waiting, a lock that lasts until this opening of the file is closed. It is on a
// byte beyond any content, since SMB would keep other ranks from writing what is locked.
func lock(file *os.File, exclusive bool) error {
	region := unix.Flock_t{Type: unix.F_RDLCK, Start: 1 << 62, Len: 1}
	if exclusive {
		region.Type = unix.F_WRLCK
	}
	return unix.FcntlFlock(file.Fd(), unix.F_OFD_SETLK, &region)
}
