package formats

import (
	"fmt"
	"path"
	"regexp"
	"slices"
	"strings"

	"graphmeter/comm"
	"graphmeter/internal/files/input"
)

var (
	// KONECT calls its graphs out.NAME.
	graphName  = regexp.MustCompile(`^out\.|\.(gexf|gml|net|paj|dot|gv|json|xml|sif)$`)
	asideName  = regexp.MustCompile(`^(\.|_|meta\.|ent\.|rel\.)|\.(html?|pdf|png|jpe?g|svg|bib|rst)$`)
	asideTrail = regexp.MustCompile(`(^|/)(\.[^/]|__MACOSX/)`)
)

// enterArchive goes on with the one graph in an archive. It is collective.
func (f *File) enterArchive(c *comm.Comm) (err error) {
	if !input.IsArchive(f.in.Head) || f.in.Piped || f.in.Parts[0].Path != f.in.Name || f.in.Parts[0].Archive != "" {
		return nil
	}
	var chosen []string
	if c.Rank() == 0 {
		if chosen, err = input.Members(f.in.Name); err == nil {
			chosen, err = chooseMembers(f.in.Name, chosen)
		}
	}
	if err = c.Agree(err); err != nil {
		return err
	}
	archive := f.in.Name
	chosen = input.BroadcastNames(c, chosen)
	for _, member := range chosen[1:] {
		if f.options.VertexFile == "" {
			f.warn("vertices were read from %q", member)
			if err := f.addVertexFile(c, archive+"/"+member); err != nil {
				return err
			}
		}
	}
	f.in, err = f.openInput(c, archive+"/"+chosen[0])
	return err
}

// chooseMembers returns the graph, and then any tables of its vertices.
func chooseMembers(archive string, members []string) ([]string, error) {
	if slices.Contains(members, "[Content_Types].xml") || slices.Contains(members, "META-INF/manifest.xml") {
		return nil, fmt.Errorf("%s is a spreadsheet or another office document; save it as CSV", archive)
	}
	var graphs, vertices, others []string
	for _, member := range members {
		name := strings.ToLower(path.Base(member))
		stem, extension, _ := splitName(name)
		switch {
		case remarksName.MatchString(name), asideName.MatchString(name), asideTrail.MatchString(member), extension == ".v", isAuxiliary(member, members):
		case vertexTableName.MatchString(name) && !edgeTableName.MatchString(name) && (extension == ".csv" || extension == ".tsv" || extension == ".txt"):
			vertices = append(vertices, member)
		case graphName.MatchString(stem+extension) || slices.ContainsFunc(table(), func(f format) bool { return slices.Contains(f.extensions, extension) }):
			graphs = append(graphs, member)
		default:
			others = append(others, member)
		}
	}
	if len(graphs) == 0 {
		graphs = others
	}
	const mostShown = 20
	switch len(graphs) {
	case 0:
		return nil, fmt.Errorf("the archive %s has no graph among its %d files", archive, len(members))
	case 1:
		return append(graphs, vertices...), nil
	}
	return nil, fmt.Errorf("the archive %s has %d files that may be graphs, such as %q; name one as in %q",
		archive, len(graphs), graphs[:min(len(graphs), mostShown)], archive+"/"+graphs[0])
}

// isAuxiliary knows SuiteSparse's NAME/NAME_coord.mtx and the like, which stand beside NAME/NAME.mtx.
func isAuxiliary(member string, members []string) bool {
	stem := path.Join(path.Dir(member), path.Base(path.Dir(member)))
	return strings.HasPrefix(member, stem+"_") && slices.Contains(members, stem+".mtx")
}
