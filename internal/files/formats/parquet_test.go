package formats_test

import (
	"bytes"
	"fmt"
	"strings"
	"testing"

	"github.com/parquet-go/parquet-go"
)

// Files of other implementations are in the commands' interchange test.

func parquetOf[T any](t testing.TB, rows ...T) string {
	var data bytes.Buffer
	if err := parquet.Write(&data, rows, parquet.MaxRowsPerRowGroup(2), parquet.Compression(&parquet.Snappy)); err != nil {
		t.Fatal(err)
	}
	return data.String()
}

type link struct {
	Note   string   `parquet:"note"`
	Target *int64   `parquet:"dst"`
	Source int32    `parquet:"src,dict"`
	Weight *float64 `parquet:"weight"`
}

func links(t testing.TB, third *int64) string {
	return parquetOf(t, link{"x", new(int64(2)), 1, new(0.5)}, link{"y", new(int64(3)), 2, nil}, link{"z", third, 3, new(4.0)})
}

func TestParquet(t *testing.T) {
	type people struct {
		From string `parquet:"from,dict"`
		To   int64  `parquet:"to"`
	}
	type unknown struct{ Red, Green, Blue int64 }
	type half struct {
		Target int64 `parquet:"target"`
	}
	whole := links(t, new(int64(-1)))
	for name, c := range map[string]struct {
		files   map[string]string
		options options
		want    string
	}{
		"by names":     {map[string]string{"g": whole}, options{}, "-1-3:4 1-2:0.5 2-3"},
		"by flag":      {map[string]string{"g": whole}, options{Columns: []string{"note", "3"}}, "1-x 2-y 3-z"},
		"an old codec": {map[string]string{"g": strings.ReplaceAll(whole, "src\x15\x02", "src\x15\x0a")}, options{}, "!compressed with Hadoop's LZ4"},
		"a null id":    {map[string]string{"g": links(t, nil)}, options{}, `!row 3, column "dst": the id is null`},
		"text":         {map[string]string{"g": parquetOf(t, people{"a\nb", 7})}, options{}, `7-a\nb`},
		"no names":     {map[string]string{"g": parquetOf(t, unknown{1, 2, 3})}, options{}, "!pass --columns"},
		"other part":   {map[string]string{"g/a": whole, "g/b": parquetOf(t, half{1})}, options{}, `!b: it has no column "src"`},
		"empty part":   {map[string]string{"g/a.parquet": whole, "g/b.parquet": ""}, options{}, "!has no bytes"},
		"Delta":        {map[string]string{"g/a": whole, "g/_delta_log/0.json": "{}"}, options{}, "!Delta table"},
		"text parts":   {map[string]string{"g/day=1/a.csv": "1,2\n"}, options{}, "!only Parquet parts"},
		"Spark": {map[string]string{
			"g/_SUCCESS": "", "g/day=1/source=5/.a.crc": "x", "g/day=1/source=5/a": parquetOf(t, half{1}, half{2}), "g/day=2/source=6/a": parquetOf(t, half{1}),
		}, options{}, "1-5 1-6 2-5"},
	} {
		path := saveAll(t, c.files) + "/g"
		for _, ranks := range []int{1, 3} {
			got, err := load(ranks, path, c.options)
			if cause, fails := strings.CutPrefix(c.want, "!"); fails != (err != nil) || (fails && !strings.Contains(err.Error(), cause)) || (!fails && got.String() != c.want) {
				t.Errorf("%s: got %q, %v; want %q", name, got, err, c.want)
			}
		}
	}
}

func TestCutParquetIsRefusedAndDamageCrashesNothing(t *testing.T) {
	folder, whole := t.TempDir(), links(t, new(int64(-1)))
	for at := range len(whole) {
		if got, err := load(1, save(folder, "g.parquet", whole[:at]), options{}); err == nil {
			t.Fatalf("%d of %d bytes gave %q", at, len(whole), got)
		}
	}
	for at := range len(whole) {
		damaged := []byte(whole)
		damaged[at] ^= 0x10
		if _, err := load(1, save(folder, "g.parquet", string(damaged)), options{}); strings.Contains(fmt.Sprint(err), "internal error") {
			t.Fatalf("a change of byte %d gave %v", at, err)
		}
	}
}
