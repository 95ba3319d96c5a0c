package input

import (
	"bytes"
	"fmt"
	"io"

	"graphmeter/comm"
)

// RandomAccess returns the bytes of an input of one part. What is not a plain file
// is first decoded into every rank's memory. It is collective.
func (in *Input) RandomAccess(c *comm.Comm) (data io.ReaderAt, size int64, err error) {
	part := in.Parts[0]
	if part.Plain {
		file, err := openSame(part) // closed when it is collected
		return file, part.Size, c.Agree(err)
	}
	var whole []byte
	if c.Rank() == 0 {
		text := in.pipe
		if !in.Piped {
			text, _, err = in.openPart(part.Path)
		}
		if err == nil {
			defer text.Close()
			for ended := false; !ended && err == nil; {
				if whole, ended, err = fill(text, whole, 2*len(whole)+in.options.BlockSize); err != nil {
					err = fmt.Errorf("%s: %w", in.Name, err)
				}
			}
		}
	}
	if err = c.Agree(err); err != nil {
		return nil, 0, err
	}
	whole = comm.Broadcast(c, whole)
	return bytes.NewReader(whole), int64(len(whole)), nil
}
