package input

import (
	"bytes"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/zstd"
	"github.com/ulikunitz/xz"

	"graphmeter/comm"
	"graphmeter/comm/local"
)

// A piece is a whole stream, or what may stand between two.
type piece struct{ packed, text string }

// packed writes a text in several blocks.
func packed[W io.WriteCloser](t *testing.T, text string, open func(io.Writer) (W, error)) piece {
	var file bytes.Buffer
	w, err := open(&file)
	if err != nil {
		t.Fatal(err)
	}
	for part := range strings.SplitAfterSeq(text, "0\n") {
		_, writeErr := io.WriteString(w, part)
		if flusher, ok := any(w).(interface{ Flush() error }); ok {
			err = errors.Join(err, flusher.Flush())
		}
		err = errors.Join(err, writeErr)
	}
	if err = errors.Join(err, w.Close()); err != nil {
		t.Fatal(err)
	}
	return piece{file.String(), text}
}

func compressedFiles(t *testing.T) map[string][]piece {
	var text string
	for i := range 32 {
		text += fmt.Sprintln(i*i, i)
	}
	gz := func(w io.Writer) (*gzip.Writer, error) {
		z := gzip.NewWriter(w)
		z.Name, z.Comment, z.Extra = "g.txt", "edges", []byte("xy\x00\x00")
		return z, nil
	}
	zst := func(checked bool) func(io.Writer) (*zstd.Encoder, error) {
		return func(w io.Writer) (*zstd.Encoder, error) {
			return zstd.NewWriter(w, zstd.WithEncoderCRC(checked), zstd.WithWindowSize(zstd.MinWindowSize))
		}
	}
	xzBlocks := xz.WriterConfig{BlockSize: 64, DictCap: 4096}.NewWriter
	xzUnchecked := xz.WriterConfig{BlockSize: 64, DictCap: 4096, NoCheckSum: true}.NewWriter
	bz2, _ := hex.DecodeString("425a68393141592653593b17f9f000000258000010400038002000221e8d0668152a185dc914e14240ec5fe7c0")
	zero, zeros := piece{packed: "\x00"}, piece{packed: "\x00\x00\x00\x00"}
	files := map[string][]piece{
		"gzip":  {packed(t, text, gz), packed(t, "", gz), zero, zero, packed(t, text, gz), zero, zero, zero},
		"bzip2": {{string(bz2), "1 2\n2 3\n"}, {"BZh9\x17rE8P\x90\x00\x00\x00\x00", ""}, {string(bz2), "1 2\n2 3\n"}},
		"xz":    {packed(t, text, xzBlocks), zeros, packed(t, "", xzBlocks), packed(t, text, xzUnchecked), zeros, zeros},
		"zstd":  {packed(t, text, zst(true)), packed(t, text, zst(false))},
	}
	for _, kind := range "PQ^_" { // 0x50 to 0x5f
		skipped, empty := piece{packed: string(kind) + "*M\x18\x05\x00\x00\x008 9\n\n"}, piece{packed: string(kind) + "*M\x18\x00\x00\x00\x00"}
		files["zstd after "+string(kind)] = []piece{skipped, files["zstd"][0], empty, skipped, files["zstd"][1], skipped}
	}
	return files
}

func TestOnlyPrefixesThatEndWithAStreamAreRead(t *testing.T) {
	for name, pieces := range compressedFiles(t) {
		var whole piece
		texts := map[int]string{}
		for _, p := range pieces {
			whole = piece{whole.packed + p.packed, whole.text + p.text}
			texts[len(whole.packed)] = whole.text
		}
		for size := 1; size <= len(whole.packed); size++ {
			prefix := whole.packed[:size]
			for _, file := range []io.Reader{strings.NewReader(prefix), iotest.OneByteReader(strings.NewReader(prefix))} {
				var got []byte
				text, err := decode(io.NopCloser(file), "")
				if err == nil {
					got, _, err = fill(text, nil, 2*len(whole.text))
				}
				if want, isWhole := texts[size]; isWhole && (err != nil || string(got) != want) {
					t.Errorf("%s, whole at %d bytes: %q, %v", name, size, got, err)
				} else if !isWhole && !strings.Contains(fmt.Sprint(err), "truncated") {
					t.Errorf("%s, cut at %d of %d bytes: read %d, %v", name, size, len(whole.packed), len(got), err)
				}
			}
		}
	}
}

func TestAPartThatWasCutToNothingIsRefused(t *testing.T) {
	folder := t.TempDir()
	err := errors.Join(
		os.WriteFile(filepath.Join(folder, "part-0.gz"), []byte(compressedFiles(t)["gzip"][0].packed), 0o666),
		os.WriteFile(filepath.Join(folder, "part-1.gz"), nil, 0o666),
		local.Run(1, func(c *comm.Comm) error {
			_, err := Open(c, folder, Options{})
			return err
		}))
	if !strings.Contains(fmt.Sprint(err), "part-1.gz: the compressed data is truncated") {
		t.Error(err)
	}
}
