package outfile

import (
	"fmt"
	"os"
	"strconv"

	"golang.org/x/sys/unix"

	"graphmeter/internal/machine/figures"
)

// Expect refuses early if the disk lacks room for at least that many bytes. It is collective.
func (f *File) Expect(bytes int64) (err error) {
	var disk unix.Statfs_t
	if f.c.Rank() == 0 && f.draft != "" && f.compress == nil && unix.Statfs(f.draft, &disk) == nil && disk.Blocks > 0 {
		if os.Geteuid() == 0 { // who may use the reserve
			disk.Bavail = disk.Bfree
		}
		if free := int64(disk.Bavail) * int64(disk.Bsize); free < bytes { //nolint:unconvert // its type differs between systems
			err = fmt.Errorf("%w: at least %s are to be written, and %s are free", unix.ENOSPC, figures.Size(bytes), figures.Size(free))
		}
	}
	return f.agree(err)
}

// LeastPerNumber is about the fewest bytes that one of n distinct numbers takes on average, with a separator.
func LeastPerNumber(n int64) int64 { return int64(max(2, len(strconv.FormatInt(n, 10)))) }
