package outfile

import (
	"os"
	"slices"
	"sync"
)

// drafts holds the paths that this process has begun to write, and the folders that it has made for them.
var drafts sync.Map

// DraftFolder notes the absolute path of a new folder, which is to go if the process is ended while it is empty.
func DraftFolder(path string) { drafts.Store(path, true) }

// DiscardAll removes every draft of this process, which is about to end.
func DiscardAll() {
	var paths []string
	for path := range drafts.Range {
		paths = append(paths, path.(string))
	}
	slices.SortFunc(paths, func(a, b string) int { return len(b) - len(a) }) // a folder after its content
	for _, path := range paths {
		os.Remove(path)
	}
}
