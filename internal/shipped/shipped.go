// Package shipped holds files from across the repository, for the binary's own use.
package shipped

import "io/fs"

// Files is set by the package at the root, since only that can embed them all.
var Files fs.FS
