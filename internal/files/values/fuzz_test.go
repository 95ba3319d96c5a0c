package values_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"graphmeter/comm"
	"graphmeter/comm/local"
	"graphmeter/internal/files/values"
	"graphmeter/internal/fragment"
	"graphmeter/io/edges"
)

// No content crashes the readers of value and partition files, and a partition
// that is accepted gives each vertex a part that exists.
func FuzzValuesAndPartitions(f *testing.F) {
	path := filepath.Join(f.TempDir(), "file")
	f.Add("1 0\n2 1\n# c\n\"7\" 1.0\n")
	f.Add("0\n1\n\n0\n")
	f.Fuzz(func(t *testing.T, content string) {
		if err := os.WriteFile(path, []byte(content), 0o666); err != nil {
			t.Fatal(err)
		}
		valuesErr := local.Run(1, func(c *comm.Comm) error {
			_, err := values.Read(c, path, true)
			return err
		})
		partitionErr := local.Run(2, func(c *comm.Comm) error {
			graph := &edges.List{Batch: edges.Batch{Vertices: []int64{1, 2, 7}}}
			fragment, err := fragment.Load(c, graph, fragment.Options{PartitionFile: path})
			if err == nil && comm.Sum(c, int(fragment.Owned)) != 3 {
				t.Errorf("%q lost a vertex", content)
			}
			return err
		})
		for _, err := range []error{valuesErr, partitionErr} {
			if err != nil && strings.Contains(err.Error(), "internal error") {
				t.Fatal(err)
			}
		}
	})
}
