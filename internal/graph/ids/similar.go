package ids

import (
	"hash/crc32"
	"slices"

	"golang.org/x/text/cases"
	"golang.org/x/text/unicode/norm"

	"graphmeter/comm"
)

// Similar counts the string ids that differ from another only in letter case or Unicode form,
// and returns the first two that do. It is collective.
func (d *Directory) Similar() (count int64, example [2]string) {
	if !d.named {
		return 0, example
	}
	c, folder := d.comm, cases.Fold()
	fold := func(name string) string { return norm.NFKC.String(folder.String(norm.NFKC.String(name))) }
	homes := make([][]string, c.Size())
	for _, name := range d.Own.Names {
		home := crc32.ChecksumIEEE([]byte(fold(name))) % uint32(c.Size())
		homes[home] = append(homes[home], name)
	}
	groups := map[string][]string{}
	for _, name := range shuffleNames(c, comm.Pack(homes)).Data { // in order, as the ranks' ranges are
		folded := fold(name)
		groups[folded] = append(groups[folded], name)
	}
	var first []string
	for _, group := range groups {
		if len(group) > 1 {
			if count += int64(len(group)); first == nil || group[0] < first[0] {
				first = group[:2]
			}
		}
	}
	firsts := shuffleNames(c, comm.Pack(slices.Repeat([][]string{first}, c.Size()))).Data
	if len(firsts) > 0 {
		example = [2]string(slices.MinFunc(slices.Collect(slices.Chunk(firsts, 2)), slices.Compare))
	}
	return comm.Sum(c, count), example
}
