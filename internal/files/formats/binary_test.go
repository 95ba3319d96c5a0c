package formats_test

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"graphmeter/internal/files/formats"
)

// These files are of version 1, which every later release must read. Never rewrite them.
var fixtures = map[string]string{
	"testdata/v1-numbers.gmg": "-5-10:1.5 -5-9000000000:8 10-9000000000:2 20 30-9000000000:0.25",
	"testdata/v1-names.gmg":   "Lyon, FR>Oslo:0.1 Oslo>Lyon, FR Oslo>東京:3",
}

func TestVersion1StaysReadable(t *testing.T) {
	for path, want := range fixtures {
		for ranks := 1; ranks <= 4; ranks++ {
			if got, err := load(ranks, path, options{}); err != nil || got.String() != want {
				t.Errorf("%s on %d ranks: %q, %v", path, ranks, got, err)
			}
		}
	}
}

func TestBinaryTakesAnotherDirection(t *testing.T) {
	if got, err := load(2, "testdata/v1-names.gmg", options{Directed: formats.No}); got.String() != "Lyon, FR-Oslo:0.1 Oslo-東京:3" {
		t.Errorf("%q, %v", got, err)
	}
	if got, err := load(2, "testdata/v1-numbers.gmg", options{Directed: formats.Yes}); len(got.items) != 9 {
		t.Errorf("%q, %v", got, err)
	}
}

func TestBinaryNoticesAnyDamage(t *testing.T) {
	whole, err := os.ReadFile("testdata/v1-names.gmg")
	if err != nil {
		t.Fatal(err)
	}
	folder := t.TempDir()
	for at := range whole {
		flipped := slices.Clone(whole)
		flipped[at] ^= 0x10
		for _, damaged := range [][]byte{flipped, whole[:at]} {
			if got, err := load(2, save(folder, "g.gmg", string(damaged)), options{Format: "binary"}); err == nil || strings.Contains(err.Error(), "internal error") {
				t.Fatalf("damage at byte %d gave %q, %v", at, got, err)
			}
		}
	}
}

// Here a cell has several vertices, and rows have several owners and all sizes.
func TestLargeBinaryIsItsText(t *testing.T) {
	for _, directed := range []formats.Choice{formats.Yes, formats.No} {
		folder := t.TempDir()
		var rows strings.Builder
		for v := range 70_000 {
			fmt.Fprintln(&rows, v, v*v%(v%1000+1)*61, v%7)
		}
		text, binary := save(folder, "g.txt", rows.String()), filepath.Join(folder, "g.gmg")
		if err := rewrite(3, text, binary, options{Directed: directed}); err != nil {
			t.Fatal(err)
		}
		want, _ := load(1, text, options{Directed: directed})
		for _, ranks := range []int{1, 12} {
			if got, err := load(ranks, binary, options{}); err != nil || len(got.items) < 60_000 || !slices.Equal(got.items, want.items) {
				t.Errorf("%d ranks read %d edges of %d, %v", ranks, len(got.items), len(want.items), err)
			}
		}
	}
}
