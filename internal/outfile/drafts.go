package outfile

import (
	"os"
	"sync"
)

// drafts holds the paths that this process has begun to write, and the folders that it has made for them.
var drafts sync.Map

// DraftFolder notes a new folder, which is to go if the process is ended while it is empty.
func DraftFolder(path string) { drafts.Store(path, true) }

// DiscardAll removes every draft of this process, which is about to end.
func DiscardAll() {
	for range 2 { // files, then the folders that they were in
		drafts.Range(func(path, _ any) bool {
			os.Remove(path.(string))
			return true
		})
	}
}
