package input

import (
	"archive/tar"
	"archive/zip"
	"bufio"
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"sync"
)

// A file in a zip or tar archive is named as if the archive were a folder. It is read as a stream, and never unpacked.

const zipMagic = "PK\x03\x04"

// IsArchive takes the first bytes of a file, after its compression is undone.
func IsArchive(head []byte) bool {
	const tarMagicAt = 257
	return bytes.HasPrefix(head, []byte(zipMagic)) ||
		(bytes.HasPrefix(head[min(len(head), tarMagicAt):], []byte("ustar")) && bytes.IndexByte(head[:tarMagicAt], 0) >= 0)
}

// splitArchive finds the file that a path leads through, if there is one.
func splitArchive(whole string) (archive, member string) {
	for archive = filepath.Dir(whole); archive != filepath.Dir(archive); archive = filepath.Dir(archive) {
		if info, err := os.Stat(archive); err == nil && info.Mode().IsRegular() {
			member, _ = filepath.Rel(archive, whole) // it is below
			return archive, member
		}
	}
	return "", ""
}

// FileOf returns the archive that a path leads into, or else the path.
func FileOf(path string) string {
	archive, _ := splitArchive(path)
	return cmp.Or(archive, path)
}

// Exists also looks into archives.
func Exists(path string) bool {
	archive, member := splitArchive(path)
	if archive == "" {
		_, err := os.Stat(path)
		return err == nil
	}
	members, _ := Members(archive) // opening will name the fault
	return slices.Contains(members, member)
}

// listings spares a compressed archive from being decoded for each question.
var listings sync.Map

// Members lists the files in an archive. It reads a tar file to its end, so one that is cut fails here.
func Members(archive string) (members []string, _ error) {
	info, err := os.Stat(archive)
	if err != nil {
		return nil, describe(err)
	}
	key := fmt.Sprint(archive, "\x00", info.Size(), info.ModTime())
	if known, found := listings.Load(key); found {
		return known.([]string), nil
	}
	if _, err := walk(archive, func(name string) bool {
		members = append(members, name)
		return false
	}); err != nil {
		return nil, err
	}
	if sorted := slices.Sorted(slices.Values(members)); len(slices.Compact(sorted)) < len(members) {
		return nil, fmt.Errorf("the archive %s has two files of one name; unpack it", archive)
	}
	listings.Store(key, members)
	return members, nil
}

func openMember(archive, member string) (io.ReadCloser, error) {
	content, err := walk(archive, func(name string) bool { return name == member })
	if err == nil && content == nil {
		return nil, fmt.Errorf("the archive %s has no file %q", archive, member)
	}
	return content, err
}

// walk returns the content of the first file that is wanted, or nil.
func walk(archive string, isWanted func(name string) bool) (io.ReadCloser, error) {
	file, err := os.Open(archive)
	if err != nil {
		return nil, describe(err)
	}
	walker, magic := walkTar, make([]byte, len(zipMagic))
	if _, err := file.ReadAt(magic, 0); err == nil && string(magic) == zipMagic {
		walker = walkZip
	}
	content, err := walker(file, func(name string) bool { return isWanted(strings.TrimPrefix(path.Clean("/"+name), "/")) })
	if content == nil || err != nil {
		if file.Close(); err != nil {
			return nil, fmt.Errorf("%s is no archive, or is cut or damaged: %w", archive, err)
		}
		return nil, nil //nolint:nilnil // none was wanted
	}
	return &stream{Reader: &sticky{Reader: content}, close: func() { file.Close() }}, nil
}

func walkZip(file *os.File, isWanted func(string) bool) (io.Reader, error) {
	info, err := file.Stat()
	if err != nil {
		return nil, err
	}
	directory, err := zip.NewReader(file, info.Size())
	if err != nil {
		return nil, err
	}
	for _, member := range directory.File {
		if member.Mode().IsRegular() && isWanted(member.Name) {
			if member.Flags&1 != 0 {
				return nil, errors.New("it is encrypted")
			}
			return member.Open()
		}
	}
	return nil, nil //nolint:nilnil // none was wanted
}

func walkTar(file *os.File, isWanted func(string) bool) (io.Reader, error) {
	buffered := bufio.NewReader(file)
	content, err := unpack(buffered)
	if err != nil {
		return nil, err
	} else if content == nil {
		content = buffered
	}
	counted := &countingReader{Reader: content}
	for members, end := tar.NewReader(counted), int64(0); ; {
		header, err := members.Next()
		if errors.Is(err, io.EOF) {
			// The library also takes the end of any file for that of the archive, which is two empty blocks.
			const block = 512
			if _, err = io.Copy(io.Discard, counted); err == nil && counted.bytes < end+2*block {
				err = io.ErrUnexpectedEOF
			}
			return nil, err
		} else if err != nil {
			return nil, err
		}
		if header.FileInfo().Mode().IsRegular() && header.Typeflag != tar.TypeLink && header.Typeflag != tar.TypeXGlobalHeader && isWanted(header.Name) {
			return members, nil
		}
		if end = counted.bytes; header.Typeflag == tar.TypeReg {
			end += header.Size
		}
	}
}

type countingReader struct {
	io.Reader
	bytes int64
}

func (c *countingReader) Read(data []byte) (int, error) {
	n, err := c.Reader.Read(data)
	c.bytes += int64(n)
	return n, err
}
