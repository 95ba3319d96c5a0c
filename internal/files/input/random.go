package input

import (
	"bufio"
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
		file, err := OpenPart(part) // closed when it is collected
		return file, part.Size, c.Agree(err)
	}
	var whole []byte
	if c.Rank() == 0 {
		err = in.Stream(func(text io.Reader) (err error) {
			for ended := false; !ended && err == nil; {
				whole, ended, err = fill(text, whole, 2*len(whole)+in.options.BlockSize)
			}
			return err
		})
	}
	if err = c.Agree(err); err != nil {
		return nil, 0, err
	}
	whole = comm.Broadcast(c, whole)
	return bytes.NewReader(whole), int64(len(whole)), nil
}

// Stream gives the text of an input of one part to a reader, on rank 0. Its error gets the input's name.
func (in *Input) Stream(read func(io.Reader) error) (err error) {
	text := in.pipe
	if !in.Piped {
		if text, _, err = in.openPart(in.Parts[0].Path); err != nil {
			return err
		}
	}
	defer text.Close()
	buffered := bufio.NewReader(text)
	if start, _ := buffered.Peek(len(utf8Mark)); bytes.Equal(start, utf8Mark) {
		_, _ = buffered.Discard(len(utf8Mark)) // it is in the buffer
	}
	if err = read(buffered); err != nil {
		return fmt.Errorf("%s: %w", in.Name, err)
	}
	return nil
}
