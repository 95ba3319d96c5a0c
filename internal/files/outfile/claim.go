package outfile

import (
	"errors"
	"fmt"
	"hash/crc32"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"sync"
	"time"

	"golang.org/x/sys/unix"

	"graphmeter/internal/machine/host"
)

// A claim is a draft that shows itself to be alive, so that runs can remove those of killed ones.
// It holds a lock, which ends with the process. Some cluster file systems have no locks, or keep
// them within each host, so it also renews the draft's time.
type claim struct {
	file    *os.File
	release func()
}

const (
	renewal = 10 * time.Second
	// expiry outlasts the minute for which NFS may cache a file's time.
	expiry = 2 * time.Minute
)

// draftName gives the mark of the host that writes a draft.
var draftName = regexp.MustCompile(`^\.graphmeter-([0-9a-f]{8})-[0-9a-f]{16}\.part$`)

func hostMark() string { return fmt.Sprintf("%08x", crc32.ChecksumIEEE([]byte(host.Name()))) }

// claimDraft makes an empty draft in a folder.
func claimDraft(folder string) (*claim, error) {
	file, err := createLocked(folder)
	if err != nil {
		return nil, err
	}
	drafts.Store(file.Name(), true)
	released := make(chan struct{})
	go renew(file.Name(), time.Tick(renewal), released)
	return &claim{file, sync.OnceFunc(func() {
		close(released)
		file.Close()
	})}, nil
}

func createLocked(folder string) (*os.File, error) {
	const tries = 100
	for range tries {
		path, err := filepath.Abs(filepath.Join(folder, fmt.Sprintf(".graphmeter-%s-%016x.part", hostMark(), rand.Uint64())))
		if err != nil {
			return nil, err
		}
		file, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
		if err != nil {
			return nil, err
		}
		// Until it is locked, another run may take it for dead.
		if !isHeld(lock(file, true)) {
			if _, err := os.Lstat(path); !errors.Is(err, fs.ErrNotExist) {
				return file, nil
			}
		}
		file.Close()
		os.Remove(path)
	}
	return nil, errors.New("another process keeps taking its drafts")
}

func isHeld(lockErr error) bool {
	return errors.Is(lockErr, unix.EAGAIN) || errors.Is(lockErr, unix.EACCES)
}

func renew(path string, ticks <-chan time.Time, released <-chan struct{}) {
	for {
		select {
		case <-ticks:
			_ = unix.Utimes(path, nil) // by the file server's clock; if it fails, the lock remains
		case <-released:
			return
		}
	}
}

// writer returns the draft as a file that can be closed while the lock stays.
func (c *claim) writer() (*os.File, error) {
	descriptor, err := unix.FcntlInt(c.file.Fd(), unix.F_DUPFD_CLOEXEC, 0)
	if err != nil {
		return nil, err
	}
	return os.NewFile(uintptr(descriptor), c.file.Name()), nil
}

// swept has the time of each folder's last sweep, so that writing thousands of records does not
// list their folder for each.
var swept sync.Map

// sweep removes the dead drafts beside this one. What it cannot examine or remove, it leaves.
func (c *claim) sweep() {
	folder := filepath.Dir(c.file.Name())
	if last, found := swept.Load(folder); found && time.Since(last.(time.Time)) < renewal {
		return
	}
	swept.Store(folder, time.Now())
	own, err := c.file.Stat() // its time is the present by the file server's clock
	if err != nil {
		return
	}
	entries, _ := os.ReadDir(folder)
	for _, entry := range entries {
		if match := draftName.FindStringSubmatch(entry.Name()); match != nil && entry.Type().IsRegular() {
			removeIfDead(filepath.Join(folder, entry.Name()), match[1] == hostMark(), own.ModTime())
		}
	}
}

func removeIfDead(path string, onThisHost bool, now time.Time) {
	if _, isOwn := drafts.Load(path); isOwn {
		return
	}
	file, err := os.Open(path)
	if err != nil {
		return
	}
	defer file.Close()
	lockErr := lock(file, false)
	info, err := file.Stat()
	if err == nil && !isHeld(lockErr) && ((onThisHost && lockErr == nil) || now.Sub(info.ModTime()) > expiry) {
		os.Remove(path)
	}
}

// drafts holds the paths that this process has begun to write, and the folders that it has made for them.
var drafts sync.Map

// DraftFolder notes the absolute path of a new folder, which is to go if the process is ended while it is empty.
func DraftFolder(path string) { drafts.Store(path, true) }

// DiscardAll removes every draft of this process, which is about to end.
func DiscardAll() {
	var paths []string
	for path := range drafts.Range {
		paths = append(paths, path.(string))
	}
	slices.SortFunc(paths, func(a, b string) int { return len(b) - len(a) }) // a folder after its content
	for _, path := range paths {
		os.Remove(path)
	}
}
