package host

import (
	"cmp"
	"io/fs"
	"slices"
	"strconv"
	"strings"
)

// NodesUnder returns how many NUMA nodes the seat's cores lie on, by the files of Linux under a root. It
// is 0 where they do not say.
func (s Seat) NodesUnder(root fs.FS) (nodes int) {
	lists, _ := fs.Glob(root, "sys/devices/system/node/node*/cpulist") // the pattern is sound
	own := s.CoreList()
	for _, path := range lists {
		text, _ := fs.ReadFile(root, path) // then the node has no cores
		if slices.ContainsFunc(coresIn(string(text)), func(core uint32) bool { return slices.Contains(own, core) }) {
			nodes++
		}
	}
	return nodes
}

// coresIn reads a list such as 0-3,8.
func coresIn(list string) (cores []uint32) {
	for span := range strings.SplitSeq(strings.TrimSpace(list), ",") {
		first, last, _ := strings.Cut(span, "-")
		from, err := strconv.Atoi(first)
		for to, _ := strconv.Atoi(cmp.Or(last, first)); err == nil && from <= to; from++ {
			cores = append(cores, uint32(from))
		}
	}
	return cores
}
