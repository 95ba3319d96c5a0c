package outfile

import (
	"bytes"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"testing"

	"graphmeter/comm"
	"graphmeter/comm/local"
	"graphmeter/internal/machine/par"
	"graphmeter/internal/network/wire"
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

// write commits a file from that many ranks, each on a host of its own.
func write(t *testing.T, hosts int, path string, fill func(*File) error) {
	t.Helper()
	if err := local.Run(hosts, func(c *comm.Comm) error {
		own := make([]int, hosts)
		for rank := range own {
			own[rank] = rank
		}
		(*wire.End)(c).SetHosts(own)
		f, err := Create(c, path)
		if err != nil {
			return err
		}
		defer f.Discard()
		return errors.Join(fill(f), f.Commit())
	}); err != nil {
		t.Fatal(err)
	}
}

func TestSeveralHostsHaveOneWriter(t *testing.T) {
	const size = 1 << 20
	path, pieces := filepath.Join(t.TempDir(), "out"), []int{1, 35, 0, 2} // one has more than it renders ahead
	piece := func(rank, i int) []byte { return bytes.Repeat([]byte{byte(64*rank + i)}, size) }
	write(t, len(pieces), path, func(f *File) error {
		rank := f.c.Rank()
		if rank != 0 && f.file != nil {
			t.Errorf("rank %d has the file open", rank)
		}
		return f.Append(par.NewTeam(2), pieces[rank], func(_, i int, text []byte) []byte { return append(text, piece(rank, i)...) })
	})
	var want []byte
	for rank, n := range pieces {
		for i := range n {
			want = append(want, piece(rank, i)...)
		}
	}
	if got, err := os.ReadFile(path); !bytes.Equal(got, want) {
		t.Errorf("the %d bytes differ from the %d written; %v", len(got), len(want), err)
	}
}

func TestNoRowsMakeAValidCompressedFile(t *testing.T) {
	for extension, tool := range map[string]string{"gz": "gzip", "zst": "zstd", "xz": "xz"} {
		t.Run(tool, func(t *testing.T) {
			if _, err := exec.LookPath(tool); err != nil {
				t.Skip(err)
			}
			for hosts := 1; hosts <= 2; hosts++ {
				path := filepath.Join(t.TempDir(), "out."+extension)
				write(t, hosts, path, func(f *File) error { return errors.Join(f.Put(nil), f.Seal()) })
				if text, err := exec.CommandContext(t.Context(), tool, "-dc", path).CombinedOutput(); err != nil || len(text) > 0 {
					t.Errorf("%d hosts: %q, %v", hosts, text, err)
				}
			}
		})
	}
}
