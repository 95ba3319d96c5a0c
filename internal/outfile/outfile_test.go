package outfile

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"testing"

	"graphmeter/comm"
	"graphmeter/comm/local"
	"graphmeter/internal/par"
)

func TestPiecesLandInOrderAndOnlyOnCommit(t *testing.T) {
	for _, shared := range []bool{true, false} {
		folder := t.TempDir()
		path, link := filepath.Join(folder, "out"), filepath.Join(folder, "link")
		if err := errors.Join(os.WriteFile(path, []byte("old"), 0o600), os.Symlink(path, link)); err != nil {
			t.Fatal(err)
		}
		err := local.Run(4, func(c *comm.Comm) error {
			f, err := Create(c, link)
			if err != nil {
				return err
			}
			defer f.Discard()
			f.shared = shared
			err = errors.Join(f.Put([]byte("head ")), f.Append(par.NewTeam(2), c.Rank()*2%5, func(_, piece int, text []byte) []byte {
				return fmt.Appendf(text, "%d.%d ", c.Rank(), piece)
			}))
			if early, _ := os.ReadFile(path); string(early) != "old" {
				err = fmt.Errorf("before Commit the file has %q", early)
			}
			return errors.Join(err, f.Commit())
		})
		text, _ := os.ReadFile(path)
		entries, _ := os.ReadDir(folder)
		info, _ := os.Stat(path)
		if want := "head 1.0 1.1 2.0 2.1 2.2 2.3 3.0 "; err != nil || string(text) != want || len(entries) != 2 || info.Mode().Perm() != 0o600 {
			t.Errorf("shared %v: %v; %q with mode %v among %d files", shared, err, text, info.Mode(), len(entries))
		}
	}
}

func TestALinkLeadsToAFileThatIsYetToBeMade(t *testing.T) {
	folder := t.TempDir()
	err := errors.Join(os.Symlink("real", filepath.Join(folder, "link")), local.Run(1, func(c *comm.Comm) error {
		f, err := Create(c, filepath.Join(folder, "link"))
		if err != nil {
			return err
		}
		return errors.Join(f.Put([]byte("new")), f.Commit())
	}))
	if text, _ := os.ReadFile(filepath.Join(folder, "real")); err != nil || string(text) != "new" {
		t.Errorf("got %q, %v", text, err)
	}
}
