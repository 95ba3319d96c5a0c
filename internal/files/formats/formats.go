package formats

import (
	"bytes"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"graphmeter/comm"
	"graphmeter/internal/files/document"
	"graphmeter/internal/files/input"
)

type format struct {
	name       string
	extensions []string
	// recognise tells the format by its content. Without it, it is never guessed.
	recognise func(f *File) bool
	// open reads the preamble, and sets the file's direction and read function.
	open func(f *File, c *comm.Comm) error
	// write is nil for a format that is only read.
	write  func(w *writing) error
	traits traits
}

// traits are what other code needs to know of a format.
type traits uint

const (
	// splittable formats have lines that stand alone, and so may come in parts.
	splittable traits = 1 << iota
	// bothEnds formats may have an undirected edge once for each of its ends.
	bothEnds
	// unordered formats never say which end of an edge comes first.
	unordered
	// vertexLines formats have a line for each vertex, and no sizes above them.
	vertexLines
	// unmistakable formats are known by their first bytes, and have no lines to estimate sizes by.
	unmistakable
)

func (f format) is(t traits) bool { return f.traits&t != 0 }

// table is in the order of detection.
func table() []format {
	return []format{
		{"binary", []string{".gmg", ".bin"}, isBinary, openBinary, writeBinary, unmistakable},
		{"parquet", []string{".parquet"}, isParquet, openParquet, writeParquet, unmistakable | splittable},
		{"graphml", []string{".graphml"}, beginsAs(graphMLStart), openDocument(document.GraphML), writeGraphML, unmistakable},
		{"gexf", nil, beginsAs(gexfStart), openDocument(document.GEXF), nil, unmistakable},
		{"gml", nil, beginsAs(gmlStart), openDocument(document.GML), nil, unmistakable},
		{"pajek", nil, beginsAs(pajekStart), openDocument(document.Pajek), nil, unmistakable},
		{"dot", nil, beginsAs(dotStart), openDocument(document.DOT), nil, unmistakable},
		{"json", nil, beginsAs(nodeLinkStart), openDocument(document.NodeLink), nil, unmistakable},
		{"mtx", []string{".mtx", ".mm"}, isMatrixMarket, openMatrixMarket, writeMatrixMarket, 0},
		{"ligra", []string{".adj", ".ligra"}, isLigra, openLigra, writeLigra, bothEnds | unordered},
		{"konect", []string{".konect"}, isKONECT, openKONECT, writeKONECT, 0},
		{"dimacs", []string{".gr", ".dimacs", ".col", ".clq"}, isDIMACS, openDIMACS, writeDIMACS, bothEnds},
		{"graphalytics", []string{".e", ".properties"}, isGraphalytics, openGraphalytics, writeGraphalytics, splittable},
		{"metis", []string{".graph", ".metis"}, isMETIS, openMETIS, writeMETIS, bothEnds | unordered},
		{"adjacency", []string{".adjlist"}, endsIn(".adjlist"), openAdjacency, writeAdjacency, splittable | bothEnds | vertexLines},
		{"pregel", []string{".pregel"}, endsIn(".pregel"), openPregel, writePregel, splittable | bothEnds | vertexLines},
		{"sif", []string{".sif"}, endsIn(".sif"), openSIF, nil, splittable},
		{"matrix", nil, isGrid, openGrid, nil, bothEnds},
		{"edges", []string{".txt", ".el", ".wel", ".edges", ".edgelist"}, func(*File) bool { return true }, openEdges, writeEdges, splittable},
		{"csv", []string{".csv"}, nil, openEdges, writeCSV, splittable},
		{"tsv", []string{".tsv"}, nil, openEdges, writeTSV, splittable},
	}
}

// Names returns the names of all formats.
func Names() (names []string) {
	for _, f := range table() {
		names = append(names, f.name)
	}
	return names
}

// Writable returns the names of the formats that can be written.
func Writable() (names []string) {
	for _, f := range table() {
		if f.write != nil {
			names = append(names, f.name)
		}
	}
	return names
}

func findFormat(name string) (format, error) {
	if i := slices.Index(Names(), name); i >= 0 {
		return table()[i], nil
	}
	return format{}, fmt.Errorf("unknown format %q: choose from %s", name, strings.Join(Names(), ", "))
}

var compressions = []string{".gz", ".bz2", ".zst", ".xz"}

// splitName returns a path's stem, its extension in lower case, and the
// extension of its compression.
func splitName(path string) (stem, extension, compression string) {
	if last := filepath.Ext(path); slices.Contains(compressions, strings.ToLower(last)) {
		path, compression = strings.TrimSuffix(path, last), last
	}
	extension = filepath.Ext(path)
	return strings.TrimSuffix(path, extension), strings.ToLower(extension), compression
}

func (f *File) hasExtension(extensions ...string) bool {
	_, extension, _ := splitName(f.in.Name)
	return slices.Contains(extensions, extension)
}

// endsIn recognises a format whose content may be that of an edge list.
func endsIn(extension string) func(*File) bool {
	return func(f *File) bool { return f.hasExtension(extension) }
}

func (f *File) detect() (format, error) {
	all := table()
	found := all[slices.IndexFunc(all, func(candidate format) bool { return candidate.recognise(f) })]
	if f.options.Format != "" && !isBinary(f) {
		var err error
		if found, err = findFormat(f.options.Format); err != nil {
			return found, err
		}
	}
	if kind := foreignKind(f.in.Head); kind != "" && !found.is(unmistakable) {
		if f.options.Format != "" {
			return found, fmt.Errorf("%s is %s, not a graph in the format %s", f.in.Name, kind, found.name)
		}
		return found, fmt.Errorf("%s is %s, not a graph in a format that graphmeter reads", f.in.Name, kind)
	}
	return found, nil
}

// foreignKind describes content that no reader should try to parse.
func foreignKind(head []byte) string {
	if input.IsArchive(head) {
		return "an archive (which must be a file of its own)"
	}
	text := bytes.ToLower(bytes.TrimSpace(head[:min(len(head), 256)]))
	for _, known := range []struct{ start, kind string }{
		{"par1\x15", "a Parquet file"},
		{"<!doctype", "a web page (did the download fail?)"},
		{"<html", "a web page (did the download fail?)"},
		{"<?xml", "XML"},
		{"<graphml", "GraphML"},
		{"{\"", "JSON"},
		{"{\n", "JSON"},
		{"[\n", "JSON"},
		{"[{", "JSON"},
		{"[[", "JSON"},
		{"graph [", "GML"},
		{"graph\n[", "GML"},
		{"creator \"", "GML"},
		{"*vertices", "a Pajek file"},
		{"*network", "a Pajek file"},
		{"digraph ", "a Graphviz file"},
		{"graph {", "a Graphviz file"},
		{"version https://git-lfs", "a Git LFS pointer (run git lfs pull)"},
	} {
		if bytes.HasPrefix(text, []byte(known.start)) {
			return known.kind
		}
	}
	if slices.ContainsFunc(head, func(b byte) bool { return b < '\t' || (b > '\r' && b < 0x1a) }) {
		return "a binary file of another tool"
	}
	return ""
}
