// Package formats reads and writes the files that graphs come in.
// docs/formats.md describes each format.
package formats

import (
	"errors"
	"fmt"
	"slices"
	"sync"

	"graphmeter/comm"
	"graphmeter/internal/files/cells"
	"graphmeter/internal/files/gmg"
	"graphmeter/internal/files/input"
	"graphmeter/io/edges"
)

// A Choice is a yes or no that may be left to the file.
type Choice int

// The choices.
const (
	Detect Choice = iota
	Yes
	No
)

func (c Choice) or(detected bool) bool { return c == Yes || (c == Detect && detected) }

// Options override what [Open] would detect. Package io/graphfile says what each means.
type Options struct {
	Format, VertexFile, Encoding          string
	Directed, Header, StringIDs, Hashtags Choice
	Columns                               []string

	blockSize int
}

// Validate names an option that is wrong for any file.
func (o Options) Validate() error {
	if n := len(o.Columns); o.Columns != nil && (n < 2 || n > 3) {
		return fmt.Errorf("--columns takes a source, a target and optionally a weight, not %d columns", n)
	}
	if o.Encoding != "" {
		_, err := input.FindEncoding(o.Encoding)
		return err
	}
	return nil
}

// A File is a graph on disk, and an [edges.Source].
type File struct {
	// Settings has what a Graphalytics .properties file says about algorithms,
	// under keys such as bfs.source-vertex.
	Settings map[string]string

	options  Options
	format   format
	info     edges.Info
	in       *input.Input
	vertices []*input.Input // vertex files
	packed   *gmg.File
	sampled  *sample
	ids      idReader
	tags     hashtags
	read     func(*reading) error
	// spans is set if quoted cells are known to span lines, and maySpan if the format lets them.
	spans, maySpan bool
	// idsComeLater is set if the ends of an edge are not the first two columns.
	idsComeLater bool
	// symmetric is set if the header says so, and twoSided by [File.KeepSides].
	symmetric, twoSided bool
	// declared sizes are only compared with what is found. Zero is unknown.
	declaredVertices, declaredEdges int64

	lock     sync.Mutex
	warnings []string
}

// Open detects how to read a file, a folder of part files, or "-" for standard
// input. It is collective, and all ranks return the same error.
func Open(c *comm.Comm, path string, options Options) (*File, error) {
	f := &File{options: options}
	err := options.Validate()
	if err != nil {
		return nil, err
	}
	if f.in, err = f.openInput(c, path); err != nil {
		return nil, err
	}
	f.info.Name = f.in.Name
	if err := f.enterArchive(c); err != nil {
		return nil, err
	}
	if err := f.sortFolder(c); err != nil {
		return nil, err
	}
	if options.VertexFile != "" {
		if err := f.addVertexFile(c, options.VertexFile); err != nil {
			return nil, err
		}
	}
	if f.format, err = f.detect(); err != nil {
		return nil, err
	}
	if len(f.in.Parts) > 1 && !f.format.is(splittable) {
		return nil, fmt.Errorf("%s has several files, but a %s file cannot come in parts", path, f.format.name)
	}
	if i := slices.IndexFunc(f.in.Parts, func(part input.Part) bool { return part.IsNested }); i >= 0 && f.format.name != "parquet" {
		return nil, fmt.Errorf("%s is in a folder of %s; only Parquet parts may be", f.in.Parts[i].Path, path)
	}
	f.info.Format = f.format.name
	if err := f.format.open(f, c); err != nil {
		return nil, err
	}
	f.info.Directed = options.Directed.or(f.info.Directed)
	f.estimateSize()
	return f, nil
}

// estimateSize fills in what no header has said.
func (f *File) estimateSize() {
	switch text := f.in.Estimate; {
	case f.packed != nil:
		f.info.Vertices, f.info.Edges, f.info.Weighted = f.packed.Vertices, f.packed.Edges, f.packed.WeightBytes > 0
		if f.packed.Directed {
			f.info.Edges /= 2 // its rows are taken as they are, at 4 bytes an edge
		}
	case f.format.is(unmistakable):
	case f.format.is(vertexLines):
		f.info.Vertices, f.info.Edges = text.Lines, max(0, text.Words-2*text.Lines)
	case f.info.Edges == 0:
		f.info.Edges, f.info.Weighted = text.Lines, 2*text.Words > 5*text.Lines && f.options.Columns == nil
		if f.info.Vertices == 0 && !f.idsComeLater {
			f.info.Vertices = text.IDs
		}
	}
}

func (f *File) openInput(c *comm.Comm, path string, omit ...string) (*input.Input, error) {
	return input.Open(c, path, input.Options{Encoding: f.options.Encoding, BlockSize: f.options.blockSize, Omit: omit})
}

// Info describes the graph.
func (f *File) Info() edges.Info { return f.info }

// KeepSides has the file read as users and items, each with the ids that it gives them. It fails for a
// file that keeps no order between the ends of an edge.
func (f *File) KeepSides() error {
	if f.symmetric || f.format.is(unordered) {
		return fmt.Errorf("%s does not say which end of an edge is the user; that takes a list of users and items", f.info.Name)
	}
	f.twoSided = true
	return nil
}

// ListsBothEnds reports whether the format may have an undirected edge once for each of its ends.
func (f *File) ListsBothEnds() bool { return f.format.is(bothEnds) }

// Read gives this rank's share of the file to the sink.
func (f *File) Read(c *comm.Comm, sink edges.Sink) error {
	restarter, canRestart := sink.(interface{ Restart() })
	for {
		err := f.readOnce(c, sink)
		if err == nil || !canRestart || !f.in.Rereadable() || !f.learn(c, err) {
			return err
		}
		restarter.Restart()
	}
}

// learn reports whether a fault shows a better way to read the file, and takes it. It is collective,
// since only the rank that met the fault has more than its text.
func (f *File) learn(c *comm.Comm, fault error) bool {
	id, _ := errors.AsType[textID](fault)
	switch examples := comm.Concat(c, []byte(id)); {
	case len(examples.Data) > 0:
		f.takeIDsAsText(examples.Of(slices.IndexFunc(examples.Offsets[1:], func(end int) bool { return end > 0 })))
	case f.maySpan && !f.spans && comm.Any(c, errors.Is(fault, cells.ErrOpenQuote)):
		f.spans = true
	default:
		return false
	}
	return true
}

func (f *File) readOnce(c *comm.Comm, sink edges.Sink) error {
	r := newReading(f, c, sink)
	if err := f.read(r); err != nil {
		return err
	}
	if err := r.checkHashtags(); err != nil {
		return err
	}
	for _, in := range f.vertices {
		if err := r.vertexFile(in); err != nil {
			return err
		}
	}
	if comm.Any(c, f.ids.guessedEncoding.Load()) {
		f.warn("some ids are not UTF-8, and were read as windows-1252; --encoding names another")
	}
	return nil
}

func (f *File) warn(format string, args ...any) {
	f.lock.Lock()
	defer f.lock.Unlock()
	if warning := f.info.Name + ": " + fmt.Sprintf(format, args...); !slices.Contains(f.warnings, warning) {
		f.warnings = append(f.warnings, warning)
	}
}

// Warnings returns what the user should know about the reading, given the sizes
// of the graph that came of it.
func (f *File) Warnings(vertices, edges int64) []string {
	warnings := slices.Clone(f.warnings)
	for _, size := range []struct {
		what            string
		declared, found int64
	}{{"vertices", f.declaredVertices, vertices}, {"edges", f.declaredEdges, edges}} {
		if size.declared != 0 && size.declared != size.found {
			warnings = append(warnings, fmt.Sprintf("%s declares %d %s, but the graph has %d", f.info.Name, size.declared, size.what, size.found))
		}
	}
	return warnings
}
