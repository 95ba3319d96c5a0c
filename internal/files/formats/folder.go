package formats

import (
	"bytes"
	"fmt"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"graphmeter/comm"
	"graphmeter/internal/files/cells"
)

var (
	vertexTableName = regexp.MustCompile(`(^|[-_. ])(nodes?|vertices|vertex|vertexes)(_?list)?([-_. ]|$)|\.v($|\.)`)
	edgeTableName   = regexp.MustCompile(`edge|link|relation|rels|arcs`)
	remarksName     = regexp.MustCompile(`^(readme|licen[cs]e|copying|citation)|\.(md|properties)$`)
)

// sortFolder tells a folder's edges from its tables of vertices and its remarks, by their names.
func (f *File) sortFolder(c *comm.Comm) (err error) {
	var edgeFiles, vertexFiles, remarks []string
	for _, part := range f.in.Parts {
		switch name := strings.ToLower(filepath.Base(part.Path)); {
		case remarksName.MatchString(name):
			remarks = append(remarks, part.Path)
		case vertexTableName.MatchString(name) && !edgeTableName.MatchString(name):
			vertexFiles = append(vertexFiles, part.Path)
		default:
			edgeFiles = append(edgeFiles, part.Path)
		}
	}
	if len(edgeFiles) == 0 || len(edgeFiles) == len(f.in.Parts) {
		return nil
	}
	f.warn("edges were read only from %s", baseNames(edgeFiles))
	if f.options.VertexFile == "" && len(vertexFiles) > 0 {
		f.warn("vertices were read from %s", baseNames(vertexFiles))
		for _, path := range vertexFiles {
			if err := f.addVertexFile(c, path); err != nil {
				return err
			}
		}
	}
	if len(edgeFiles) == 1 && filepath.Dir(edgeFiles[0]) == filepath.Clean(f.in.Name) { // its name may tell its format
		f.in, err = f.openInput(c, edgeFiles[0])
	} else {
		f.in, err = f.openInput(c, f.in.Name, append(vertexFiles, remarks...)...)
	}
	return err
}

func baseNames(paths []string) string {
	if len(paths) > 1 {
		return fmt.Sprintf("%s and %d more", filepath.Base(paths[0]), len(paths)-1)
	}
	return filepath.Base(paths[0])
}

// checkPartHeaders refuses a part with a header of its own, which is another table.
func (f *File) checkPartHeaders(l *layout) error {
	isName := func(field []byte) bool { return vertexIDName.MatchString(nameOf(field)) }
	for _, part := range f.in.Parts[1:] {
		if isComment(part.FirstLine) || bytes.Equal(part.FirstLine, l.header) || f.options.Header == No {
			continue
		}
		fields, _ := cells.Split(nil, part.FirstLine, l.separator)
		if l.separator != cells.Blanks && (f.namesBothEnds(fields) && !isLikeEdges(row{fields: fields}, f.sample().rows[min(1, len(f.sample().rows)):]) || slices.ContainsFunc(fields, isName)) {
			return fmt.Errorf("%s begins %s, unlike %s, so they are not parts of one table; give the file of edges, and --vertex-file for one of vertices",
				part.Path, cells.Quote(part.FirstLine), f.in.Parts[0].Path)
		}
	}
	return nil
}
