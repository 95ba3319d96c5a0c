// Package graphfile opens the files that graphs come in. docs/formats.md describes each format.
package graphfile

import (
	"graphmeter/comm"
	"graphmeter/internal/files/formats"
	"graphmeter/io/edges"
)

// A Choice is a yes or no that may be left to the file.
type Choice int

// The choices.
const (
	Detect = Choice(formats.Detect)
	Yes    = Choice(formats.Yes)
	No     = Choice(formats.No)
)

// Options override what [Open] would detect, as the flags of the same names do.
type Options struct {
	Format string
	// Directed says how to take the edges. A file that does not say is undirected.
	Directed Choice
	// VertexFile lists vertices that need not have an edge.
	VertexFile string
	// Columns gives an edge list's source, target and optionally weight, by
	// their names in the header or their numbers from 1.
	Columns []string
	// Header says whether an edge list's first row names the columns.
	Header Choice
	// StringIDs says whether ids are text.
	StringIDs Choice
	// Encoding names the text's encoding, such as windows-1251.
	Encoding string
	// Hashtags says whether rows such as "#go ana" are edges, as --hash-rows does.
	Hashtags Choice
}

// Open detects how to read a file, a folder of part files, or "-" for standard
// input. It is collective, and all ranks return the same error.
func Open(c *comm.Comm, path string, o Options) (edges.Source, error) {
	file, err := formats.Open(c, path, formats.Options{
		Format: o.Format, Directed: formats.Choice(o.Directed), VertexFile: o.VertexFile, Columns: o.Columns,
		Header: formats.Choice(o.Header), StringIDs: formats.Choice(o.StringIDs), Encoding: o.Encoding,
		Hashtags: formats.Choice(o.Hashtags),
	})
	if err != nil {
		return nil, err
	}
	return file, nil
}
