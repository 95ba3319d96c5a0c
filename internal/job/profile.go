package job

import (
	"fmt"
	"os"
	"runtime/pprof"
)

// startProfile profiles each process into a file of its own, until the returned
// function, which is collective too, is called.
func (j Job) startProfile(path string) (end func() error, err error) {
	if path == "" {
		return func() error { return nil }, nil
	}
	var file *os.File
	if j.Rank() > 0 {
		path = fmt.Sprint(path, ".", j.Rank())
	}
	if j.Rank() == 0 || j.end().Transport().Name() != "local" {
		if file, err = os.Create(path); err == nil {
			err = pprof.StartCPUProfile(file)
		}
	}
	end = func() (err error) {
		if file != nil {
			pprof.StopCPUProfile()
			err = file.Close()
		}
		return j.Agree(err)
	}
	if err = j.Agree(err); err != nil {
		_ = end() // the first error is the one to tell
		return nil, fmt.Errorf("cannot write the profile: %w", err)
	}
	return end, nil
}
