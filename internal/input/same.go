package input

import (
	"fmt"
	"hash/crc32"
	"hash/crc64"
	"io"
	"os"
	"slices"

	"golang.org/x/sys/unix"

	"graphmeter/comm"
	"graphmeter/internal/host"
)

// checkSame makes sure that all ranks see what rank 0 saw. One file on a shared file system has one
// inode and one time, and needs no more. Copies are read whole, once on each host.
func (in *Input) checkSame(c *comm.Comm) error {
	if in.Piped || c.Size() == 1 {
		return nil
	}
	folder, _ := os.Getwd() // then the paths will fail
	places := comm.AllGather(c, [2]uint32{uint32(c.Hosts()[c.Rank()]), crc32.ChecksumIEEE([]byte(folder))})
	looks := slices.Index(places, places[c.Rank()]) == c.Rank()
	var err error
	differs := func(write func(io.Writer, *os.File) error) bool {
		digest := crc64.New(crc64.MakeTable(crc64.ECMA))
		for _, part := range in.Parts {
			var file *os.File
			if !looks || err != nil {
				break
			}
			if file, err = openSame(part); err == nil {
				err = write(digest, file)
				file.Close()
			}
		}
		return comm.AllGather(c, digest.Sum64())[0] != digest.Sum64() && looks
	}
	isCopy := differs(writeIdentity)
	if err = c.Agree(err); err != nil || !comm.Any(c, isCopy) {
		return err
	}
	looks = isCopy || c.Rank() == 0
	if differs(func(w io.Writer, file *os.File) error {
		_, err := io.Copy(w, file)
		return err
	}) && err == nil {
		err = fmt.Errorf("on host %s: %s differs from the one that rank 0 found", host.Name(), in.Name)
	}
	return c.Agree(err)
}

func writeIdentity(w io.Writer, file *os.File) error {
	var stat unix.Stat_t
	err := unix.Fstat(int(file.Fd()), &stat)
	if err == nil { // a copy can keep the time of the last write, but not that of the last change
		_, err = fmt.Fprintln(w, stat.Ino, stat.Mtim, stat.Ctim)
	}
	return err
}
