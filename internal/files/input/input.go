// Package input turns a path into blocks of whole lines of UTF-8, spread over
// ranks and threads. It hides folders, compression, encodings and line ends.
package input

import (
	"bytes"
	"cmp"
	"encoding/gob"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"graphmeter/comm"
)

// MaxLine is the most bytes in a line.
const MaxLine = 256 << 20

// Stdin is the path that stands for standard input.
const Stdin = "-"

// Options change how an input is read.
type Options struct {
	// Encoding names the text's encoding. By default a byte-order mark tells.
	Encoding string
	// BlockSize is the bytes that a thread takes at a time. The default keeps a
	// block and its edges in cache, and is less where many threads each hold one.
	BlockSize int
	// Omit has the paths of a folder's files that are no parts.
	Omit []string
}

// An Input is a file, a folder of part files, or a pipe.
type Input struct {
	survey
	options Options
	// pipe continues where the head was read. Only rank 0 has it.
	pipe io.ReadCloser
	// piped is what the head took from it.
	piped []byte
}

// A survey is what rank 0 finds out for all.
type survey struct {
	// Name is how messages refer to the input.
	Name  string
	Parts []Part
	// Head is the first lines of the first part, each ending in a newline.
	Head []byte
	// Complete says that Head is all of that part.
	Complete bool
	// Piped inputs can be read once, and on rank 0 alone.
	Piped bool
	// LineEnd is a byte at which lines can be cut: a newline if there is any.
	LineEnd  byte
	Estimate Estimate
}

// A Part is one file.
type Part struct {
	Path string
	Size int64
	// Plain parts can be read from any offset; others need decoding.
	Plain bool
	// FirstLine is the start of a later part. It is empty for the one that has the head.
	FirstLine []byte
	// Archive is the file that it lies in, if any. Size is then that file's.
	Archive string
	// IsNested says that it lies in a key=value folder of the input's.
	IsNested bool
}

// Open looks at an input. It is collective, and all ranks return the same error.
func Open(c *comm.Comm, path string, options Options) (*Input, error) {
	if options.BlockSize == 0 {
		options.BlockSize = max(32<<10, min(256<<10, 4<<20/comm.Max(c, c.Threads()))) // ranks that share a stream must cut it alike
	}
	in := &Input{options: options}
	var message bytes.Buffer
	var err error
	if c.Rank() == 0 {
		if err = in.look(path); err == nil {
			in.Estimate = in.estimate()
			err = gob.NewEncoder(&message).Encode(in.survey)
		}
	}
	if err = c.Agree(err); err != nil {
		return nil, err
	}
	if shared := comm.Broadcast(c, message.Bytes()); c.Rank() != 0 {
		err = gob.NewDecoder(bytes.NewReader(shared)).Decode(&in.survey)
	}
	if err = c.Agree(err); err != nil {
		return nil, err
	}
	return in, in.checkSame(c)
}

// Size returns the most bytes of text that the input can hold, if that is known.
func (in *Input) Size() (size int64, known bool) {
	for _, part := range in.Parts {
		if !part.Plain {
			return 0, false
		}
		size += part.Size
	}
	return size, true
}

// Rereadable reports whether the input can be run over more than once.
func (in *Input) Rereadable() bool { return !in.Piped || in.Complete }

func (in *Input) look(path string) (err error) {
	in.Name = path
	file := os.Stdin
	if path == Stdin {
		in.Name = "standard input"
	} else if archive, _ := splitArchive(path); archive != "" {
		if _, err := Members(archive); err != nil {
			return err
		}
		return in.addPart(path)
	} else if file, err = os.Open(path); err != nil {
		return describe(err)
	}
	info, err := file.Stat()
	switch {
	case err != nil:
		return describe(err)
	case path == Stdin || (!info.Mode().IsRegular() && !info.IsDir()):
		return in.lookAtPipe(file)
	}
	file.Close()
	paths := []string{path}
	if info.IsDir() {
		if paths, err = partsOf(path); err != nil {
			return err
		}
		paths = slices.DeleteFunc(paths, func(path string) bool { return slices.Contains(in.options.Omit, path) })
	}
	for _, path := range paths {
		if err := in.addPart(path); err != nil {
			return err
		}
	}
	return nil
}

func (in *Input) lookAtPipe(file *os.File) error {
	in.Piped, in.Parts = true, []Part{{Path: in.Name}}
	text, err := decode(file, in.options.Encoding)
	if err != nil {
		return fmt.Errorf("%s: %w", in.Name, err)
	}
	in.piped, err = in.readHead(text, in.Name)
	in.pipe = &stream{Reader: io.MultiReader(bytes.NewReader(in.piped), text), close: text.close}
	return err
}

func (in *Input) addPart(path string) error {
	text, size, err := in.openPart(path)
	if err != nil {
		return err
	}
	defer text.Close()
	part := Part{Path: path, Size: size, Plain: text.plain, IsNested: path != in.Name && filepath.Dir(path) != filepath.Clean(in.Name)}
	part.Archive, _ = splitArchive(path)
	in.Parts = append(in.Parts, part)
	if len(in.Head) > 0 {
		const longestHeader = 1024
		start, _, _ := fill(text, nil, longestHeader) // reading will name the fault
		first, _, _ := bytes.Cut(tidy(start, true), []byte{'\n'})
		in.Parts[len(in.Parts)-1].FirstLine = slices.Clone(bytes.TrimSpace(first))
		return nil
	}
	in.Parts = in.Parts[len(in.Parts)-1:] // earlier parts are empty
	_, err = in.readHead(text, path)
	return err
}

func (in *Input) openPart(path string) (text *stream, size int64, err error) {
	var file io.ReadCloser
	archive, member := splitArchive(path)
	info, err := os.Stat(cmp.Or(archive, path))
	if err == nil && archive != "" {
		file, err = openMember(archive, member)
	} else if err == nil {
		file, err = os.Open(path)
	}
	if err != nil {
		return nil, 0, describe(err)
	}
	if text, err = decode(file, in.options.Encoding); err != nil {
		file.Close()
		return nil, 0, fmt.Errorf("%s: %w", path, err)
	}
	text.plain = text.plain && archive == ""
	return text, info.Size(), nil
}

// partsOf lists a folder's files, without the markers and checksums that Hadoop
// and Spark leave there, and with those of its key=value folders.
func partsOf(folder string) (paths []string, err error) {
	if paths, err = appendParts(nil, folder); err == nil && len(paths) == 0 {
		return nil, fmt.Errorf("the folder %s is empty: it has no part files", folder)
	}
	return paths, err
}

func appendParts(paths []string, folder string) ([]string, error) {
	entries, err := os.ReadDir(folder)
	if err != nil {
		return nil, describe(err)
	}
	for _, entry := range entries {
		path, isKey := filepath.Join(folder, entry.Name()), entry.IsDir() && strings.Contains(entry.Name(), "=")
		if strings.HasPrefix(entry.Name(), ".") || (strings.HasPrefix(entry.Name(), "_") && !isKey) {
			continue
		}
		switch info, statErr := os.Stat(path); {
		case statErr != nil:
			err = describe(statErr)
		case isKey:
			paths, err = appendParts(paths, path)
		case !info.Mode().IsRegular():
			err = fmt.Errorf("%s is not a file, so %s is not a folder of part files", path, folder)
		default:
			paths, err = append(paths, path), checkNotEmptied(path, info.Size())
		}
		if err != nil {
			return nil, err
		}
	}
	return paths, nil
}

// describe words an error of the file system without the name of the call.
func describe(err error) error {
	if failure, ok := errors.AsType[*fs.PathError](err); ok {
		return fmt.Errorf("cannot read %s: %w", failure.Path, failure.Err)
	}
	return err
}
