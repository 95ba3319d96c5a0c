package outfile

import (
	"errors"
	"os"
	"path/filepath"
	"testing"
	"time"
)

func TestOnlyDeadDraftsAreRemoved(t *testing.T) {
	here, elsewhere := ".graphmeter-"+hostMark(), ".graphmeter-00000000"
	cases := map[string]struct {
		age            time.Duration
		locked, isDead bool
	}{
		here + "-0000000000000001.part":      {0, false, true},
		here + "-0000000000000002.part":      {time.Hour, true, false}, // a suspended job
		elsewhere + "-0000000000000003.part": {renewal, false, false},  // its lock may not show here
		elsewhere + "-0000000000000004.part": {time.Hour, true, false},
		elsewhere + "-0000000000000005.part": {time.Hour, false, true},
		".graphmeter-notes.part":             {time.Hour, false, false},
	}
	folder := t.TempDir()
	for name, c := range cases {
		file, err := os.Create(filepath.Join(folder, name))
		if err != nil {
			t.Fatal(err)
		}
		t.Cleanup(func() { file.Close() })
		if c.locked {
			err = lock(file, true)
		}
		if err = errors.Join(err, os.Chtimes(file.Name(), time.Time{}, time.Now().Add(-c.age))); err != nil {
			t.Fatal(err)
		}
	}
	write(t, 1, filepath.Join(folder, "out"), func(*File) error { return nil })
	for name, c := range cases {
		if _, err := os.Stat(filepath.Join(folder, name)); (err != nil) != c.isDead {
			t.Errorf("%s, %+v: %v", name, c, err)
		}
	}
}

func TestASealedDraftIsStillClaimed(t *testing.T) {
	write(t, 1, filepath.Join(t.TempDir(), "out"), func(f *File) error {
		err := f.Seal()
		drafts.Delete(f.draft) // as another process sees it
		removeIfDead(f.draft, true, time.Now())
		return err
	})
}

func TestRenewalKeepsADraftFromExpiring(t *testing.T) {
	path := filepath.Join(t.TempDir(), "draft")
	if err := errors.Join(os.WriteFile(path, nil, 0o666), os.Chtimes(path, time.Time{}, time.Now().Add(-time.Hour))); err != nil {
		t.Fatal(err)
	}
	ticks, released := make(chan time.Time), make(chan struct{})
	defer close(released)
	go renew(path, ticks, released)
	ticks <- time.Now()
	ticks <- time.Now() // taken once the first is done
	removeIfDead(path, false, time.Now())
	if _, err := os.Stat(path); err != nil {
		t.Error(err)
	}
}
