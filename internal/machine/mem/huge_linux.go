package mem

import "golang.org/x/sys/unix"

func adviseHuge(region []byte, huge bool) {
	advice := unix.MADV_NOHUGEPAGE
	if huge {
		advice = unix.MADV_HUGEPAGE
	}
	_ = unix.Madvise(region, advice) // small pages do as well, only slower
}
