package run

import (
	"bytes"
	"fmt"
	"runtime/pprof"

	"graphmeter/internal/files/outfile"
)

// startProfile profiles each process into a file of its own, until the returned
// function, which is collective too, is called.
func (j Job) startProfile(path string) (end func() error, err error) {
	if path == "" {
		return func() error { return nil }, nil
	}
	isOwn := j.Rank() == 0 || j.end().Transport().Name() != "local"
	if j.Rank() > 0 {
		path = fmt.Sprint(path, ".", j.Rank())
	}
	var profile bytes.Buffer
	if isOwn {
		err = outfile.Probe(path)
	}
	if err = j.Agree(err); err == nil && isOwn {
		err = pprof.StartCPUProfile(&profile)
	}
	return func() (err error) {
		if isOwn {
			pprof.StopCPUProfile()
			err = outfile.Write(path, profile.Bytes())
		}
		return j.Agree(err)
	}, j.Agree(err)
}
