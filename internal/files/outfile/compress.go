package outfile

import (
	"bytes"
	"errors"
	"io"
	"path/filepath"
	"strings"

	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/zstd"
	"github.com/ulikunitz/xz"
)

// A compressor packs one piece. In all three formats, packed pieces laid end to
// end are one valid file.
type compressor func(text []byte) []byte

func compressorFor(path string) (compressor, error) {
	switch strings.ToLower(filepath.Ext(path)) {
	case ".gz":
		return streaming(func(w io.Writer) (io.WriteCloser, error) { return gzip.NewWriter(w), nil }), nil
	case ".xz":
		return streaming(func(w io.Writer) (io.WriteCloser, error) { return xz.NewWriter(w) }), nil
	case ".zst":
		encoder, err := zstd.NewWriter(nil, zstd.WithZeroFrames(true))
		return func(text []byte) []byte { return encoder.EncodeAll(text, nil) }, err
	case ".bz2":
		return nil, errors.New("bzip2 is only read; choose .gz, .zst or .xz")
	}
	return nil, nil
}

func streaming(open func(io.Writer) (io.WriteCloser, error)) compressor {
	return func(text []byte) []byte {
		var packed bytes.Buffer
		w, err := open(&packed)
		if err == nil {
			_, err = w.Write(text)
			err = errors.Join(err, w.Close())
		}
		if err != nil {
			panic(err) // a buffer in memory refuses nothing
		}
		return packed.Bytes()
	}
}
