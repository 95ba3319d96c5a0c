package formats

import (
	"fmt"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/magiconair/properties"

	"graphmeter/comm"
	"graphmeter/internal/files/input"
)

// An LDBC Graphalytics dataset is NAME.e with the edges, NAME.v with the vertices,
// and NAME.properties, which names the two and gives direction and parameters.

var edgeFileKey = regexp.MustCompile(`(?m)^\s*(graph\.\S+\.)edge-file\s*[=:][ \t]*(.*\S)?`)

func isGraphalytics(f *File) bool {
	return f.hasExtension(".e", ".properties") || edgeFileKey.Match(f.in.Head)
}

func openGraphalytics(f *File, c *comm.Comm) error {
	stem, extension, compression := splitName(f.in.Name)
	vertexFile, needsVertices := stem+".v", false
	if keys := edgeFileKey.FindAllSubmatch(f.in.Head, 2); len(keys) > 1 {
		return fmt.Errorf("%s describes several graphs; give the .e file of one", f.in.Name)
	} else if len(keys) == 1 {
		edgeFile, listed, err := f.readProperties(f.in, string(keys[0][1]))
		if err != nil {
			return err
		}
		if f.in, err = f.openInput(c, firstFound(c, edgeFile, "")); err != nil {
			return err
		}
		vertexFile, compression, needsVertices = listed, "", true
	} else if extension == ".properties" {
		return fmt.Errorf("%s has no key graph.NAME.edge-file, so it describes no graph", f.in.Name)
	} else if listed, err := f.readPropertiesBeside(c, stem); err != nil {
		return err
	} else if listed != "" && exists(c, firstFound(c, listed, compression)) {
		vertexFile = listed
	}
	if f.vertices == nil && vertexFile != "" {
		path := firstFound(c, vertexFile, compression)
		if needsVertices || exists(c, path) {
			if err := f.addVertexFile(c, path); err != nil {
				return err
			}
		}
	}
	directed := f.info.Directed
	err := openEdges(f, c)
	f.info.Directed = f.info.Directed || directed
	return err
}

func exists(c *comm.Comm, path string) bool {
	return comm.Any(c, c.Rank() == 0 && input.Exists(path))
}

// firstFound returns the path, or a compressed twin if only that exists.
func firstFound(c *comm.Comm, path, likeliest string) string {
	for _, compression := range append([]string{likeliest, ""}, compressions...) {
		if exists(c, path+compression) {
			return path + compression
		}
	}
	return path
}

// readPropertiesBeside takes what NAME.properties says of NAME.e, and returns the vertex file that
// it lists. The file may describe other graphs too, or only others.
func (f *File) readPropertiesBeside(c *comm.Comm, stem string) (vertexFile string, err error) {
	path := stem + ".properties"
	if f.in.Piped || !exists(c, path) {
		return "", nil
	}
	description, err := f.openInput(c, path)
	if err != nil {
		return "", err
	}
	name := filepath.Base(stem)
	prefix := "graph." + name + "."
	for _, entry := range edgeFileKey.FindAllSubmatch(description.Head, -1) {
		if listed, _, _ := splitName(filepath.Base(string(entry[2]))); listed == name {
			prefix = string(entry[1])
		}
	}
	// One graph in a file of the same name is this one, even if both files were renamed.
	if entries := edgeFileKey.FindAllSubmatch(description.Head, 2); len(entries) == 1 && string(entries[0][1]) != prefix &&
		!exists(c, firstFound(c, filepath.Join(filepath.Dir(path), string(entries[0][2])), "")) {
		prefix = string(entries[0][1])
	}
	_, vertexFile, err = f.readProperties(description, prefix)
	return vertexFile, err
}

func (f *File) readProperties(in *input.Input, prefix string) (edgeFile, vertexFile string, err error) {
	loader := properties.Loader{Encoding: properties.UTF8, DisableExpansion: true}
	all, err := loader.LoadBytes(in.Head)
	if err != nil {
		return "", "", fmt.Errorf("%s: %w", in.Name, err)
	}
	f.Settings = map[string]string{}
	for key, value := range all.Map() {
		if key, ours := strings.CutPrefix(key, prefix); ours {
			f.Settings[key] = strings.TrimSpace(value)
		}
	}
	if text, given := f.Settings["directed"]; given {
		if f.info.Directed, err = strconv.ParseBool(strings.ToLower(text)); err != nil {
			return "", "", fmt.Errorf("%s: %sdirected is %q, not true or false", in.Name, prefix, text)
		}
	}
	f.declaredVertices, _ = strconv.ParseInt(f.Settings["meta.vertices"], 10, 64)
	if f.options.Directed.or(f.info.Directed) == f.info.Directed {
		f.declaredEdges, _ = strconv.ParseInt(f.Settings["meta.edges"], 10, 64)
	}
	names := strings.Split(strings.ReplaceAll(f.Settings["edge-properties.names"], " ", ""), ",")
	if at := slices.Index(names, f.Settings["sssp.weight-property"]); at > 0 && f.options.Columns == nil {
		f.options.Columns = []string{"1", "2", strconv.Itoa(3 + at)}
	}
	if f.Settings["string-ids"] == "true" && f.options.StringIDs == Detect {
		f.options.StringIDs, f.options.Header = Yes, No
	}
	beside := func(name string) string {
		if name == "" || filepath.IsAbs(name) {
			return name
		}
		return filepath.Join(filepath.Dir(in.Name), name)
	}
	return beside(f.Settings["edge-file"]), beside(f.Settings["vertex-file"]), nil
}

// writeGraphalytics writes the three files, whichever of them the path names.
func writeGraphalytics(w *writing) error {
	stem, extension, compression := splitName(w.path)
	edgeFile, description := w.file, w.file
	var err error
	if extension == ".properties" {
		edgeFile, err = w.create(stem + ".e" + compression)
	} else {
		description, err = w.create(stem + ".properties")
	}
	if err != nil {
		return err
	}
	vertexFile, err := w.create(stem + ".v" + compression)
	if err != nil {
		return err
	}
	if err := w.rows(edgeFile, ' ', false); err != nil {
		return err
	}
	if err := w.eachID(vertexFile, func(text []byte, v uint32) []byte { return append(w.appendID(text, v), '\n') }); err != nil {
		return err
	}

	settings := [][2]string{
		{"vertex-file", filepath.Base(vertexFile.path)}, {"edge-file", filepath.Base(edgeFile.path)},
		{"meta.vertices", fmt.Sprint(w.Vertices)}, {"meta.edges", fmt.Sprint(w.Edges)}, {"directed", fmt.Sprint(w.Directed)},
	}
	if w.Weighted {
		settings = append(settings, [][2]string{
			{"edge-properties.names", "weight"}, {"edge-properties.types", "real"}, {"sssp.weight-property", "weight"},
		}...)
	}
	if w.Named {
		settings = append(settings, [2]string{"string-ids", "true"})
	}
	all := properties.NewProperties()
	all.DisableExpansion = true
	name := regexp.MustCompile(`[^\w-]`).ReplaceAllString(filepath.Base(stem), "_")
	for _, setting := range settings {
		all.MustSet("graph."+name+"."+setting[0], setting[1])
	}
	var text strings.Builder
	if _, err := all.Write(&text, properties.UTF8); err != nil {
		return err
	}
	return w.print(description, "%s", text.String())
}
