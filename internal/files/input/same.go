package input

import (
	"fmt"
	"hash/crc32"
	"hash/crc64"
	"io"
	"os"
	"slices"
	"strings"

	"golang.org/x/sys/unix"

	"graphmeter/comm"
	"graphmeter/internal/machine/host"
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
	parts, err := in.checkSameParts(c, looks)
	differs := func(write func(io.Writer, *os.File) error) bool {
		digest := crc64.New(crc64.MakeTable(crc64.ECMA))
		for _, part := range parts {
			var file *os.File
			if !looks || err != nil {
				break
			}
			if file, err = OpenPart(part); err == nil {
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

// checkSameParts returns the files to compare: all that a folder has for rank 0, the empty ones too.
// It is collective, but the error is this rank's own.
func (in *Input) checkSameParts(c *comm.Comm, looks bool) (parts []Part, err error) {
	info, statErr := os.Stat(in.Name)
	if !comm.Any(c, c.Rank() == 0 && statErr == nil && info.IsDir()) {
		return in.Parts, nil
	}
	var own []string
	if looks {
		own, err = partsOf(in.Name)
	}
	first := BroadcastNames(c, own)
	if looks && err == nil {
		err = compareListings(own, first)
	}
	sizes := make([]int64, len(first))
	for i := 0; c.Rank() == 0 && err == nil && i < len(first); i++ {
		if info, err = os.Stat(first[i]); err == nil {
			sizes[i] = info.Size()
		}
	}
	for i, size := range comm.Broadcast(c, sizes) {
		parts = append(parts, Part{Path: first[i], Size: size})
	}
	if err != nil {
		err = fmt.Errorf("on host %s: %w", host.Name(), describe(err))
	}
	return parts, err
}

// compareListings names a path that this rank has and rank 0 lacks. The reverse shows on opening it.
func compareListings(own, first []string) error {
	known := slices.Sorted(slices.Values(first))
	for _, path := range own {
		if _, found := slices.BinarySearch(known, path); !found {
			return fmt.Errorf("the folder has %s, which rank 0 did not find; every host needs the same parts", path)
		}
	}
	return nil
}

func writeIdentity(w io.Writer, file *os.File) error {
	var stat unix.Stat_t
	err := unix.Fstat(int(file.Fd()), &stat)
	if err == nil { // a copy can keep the time of the last write, but not that of the last change
		_, err = fmt.Fprintln(w, stat.Ino, stat.Mtim, stat.Ctim)
	}
	return err
}

// BroadcastNames gives rank 0's names to all ranks. No names arrive as one that is empty.
func BroadcastNames(c *comm.Comm, names []string) []string {
	return strings.Split(string(comm.Broadcast(c, []byte(strings.Join(names, "\x00")))), "\x00")
}
