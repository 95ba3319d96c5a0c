package process

import (
	"errors"
	"fmt"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"syscall"
	"testing"
	"time"

	"golang.org/x/sys/unix"
)

// deeds are what this test's binary does in place of its tests, when it is given the name of one.
var deeds = map[string]func(target string) error{
	"signal": func(pid string) error {
		n, _ := strconv.Atoi(pid)
		return syscall.Kill(n, syscall.SIGCONT)
	},
	"connect": func(address string) error {
		_, err := net.Dial("unix", address)
		return err
	},
	"send from a pair": func(address string) error {
		pair, err := syscall.Socketpair(syscall.AF_UNIX, syscall.SOCK_DGRAM, 0)
		if err != nil {
			return err
		}
		return syscall.Sendto(pair[0], []byte("x"), 0, &syscall.SockaddrUnix{Name: address})
	},
	"inherit": func(descriptor string) error {
		n, _ := strconv.Atoi(descriptor)
		_, err := syscall.Getsockname(n)
		return err
	},
	"make a stream pair": func(string) error {
		_, err := syscall.Socketpair(syscall.AF_UNIX, syscall.SOCK_STREAM|syscall.SOCK_CLOEXEC, 0)
		return err
	},
	// The child holds a lock for as long as it lives.
	"leave a child": func(path string) error {
		lock, err := os.Open(path)
		child := exec.Command("sleep", "30")
		child.ExtraFiles, child.SysProcAttr = []*os.File{lock}, &syscall.SysProcAttr{Setsid: true}
		return errors.Join(err, unix.Flock(int(lock.Fd()), unix.LOCK_EX), child.Start())
	},
}

func TestMain(m *testing.M) {
	if len(os.Args) != 3 || deeds[os.Args[1]] == nil {
		os.Exit(m.Run())
	}
	fmt.Println("done:", deeds[os.Args[1]](os.Args[2]))
}

const succeeded = "done: <nil>\n"

func needIsolation(t *testing.T) {
	if err := CheckIsolation(); err != nil {
		t.Skip(err)
	}
}

func TestIsolatedCommandsReachNothingOutside(t *testing.T) {
	needIsolation(t)
	t.Chdir(t.TempDir()) // a socket's path must be short
	abstract := fmt.Sprint("@graphmeter-test-", os.Getpid())
	named, err1 := net.Listen("unix", "stream")
	unnamed, err2 := net.Listen("unix", abstract)
	datagrams, err3 := net.ListenPacket("unixgram", "datagrams")
	inherited, err4 := syscall.Socket(syscall.AF_UNIX, syscall.SOCK_STREAM, 0)
	self, err5 := os.Executable()
	if err := errors.Join(err1, err2, err3, err4, err5); err != nil {
		t.Fatal(err)
	}
	defer func() { _ = errors.Join(named.Close(), unnamed.Close(), datagrams.Close(), syscall.Close(inherited)) }()
	works := func(deed, target string, isolated bool) bool {
		e := Run(Command{Args: []string{self, deed, target}, Isolated: isolated}, time.Minute)
		if e.Err() != nil {
			t.Fatal(e.Err())
		}
		return string(e.Stdout) == succeeded
	}
	for _, c := range [][2]string{
		{"inherit", strconv.Itoa(inherited)}, {"signal", strconv.Itoa(os.Getpid())},
		{"connect", "stream"}, {"connect", abstract}, {"send from a pair", "datagrams"},
	} {
		if free, isolated := works(c[0], c[1], false), works(c[0], c[1], true); !free || isolated {
			t.Errorf("%q works: %v when free, %v when isolated", c, free, isolated)
		}
	}
	if !works("make a stream pair", "", true) {
		t.Error("a program cannot talk to its own children")
	}
}

func TestIsolatedCommandsLeaveNoChild(t *testing.T) {
	needIsolation(t)
	for _, then := range []string{"exit", "sleep 30"} {
		lock, err := os.Create(filepath.Join(t.TempDir(), "lock"))
		if err != nil {
			t.Fatal(err)
		}
		e := Run(Command{Args: []string{"sh", "-c", `"$0" "leave a child" "$1"; ` + then, os.Args[0], lock.Name()}, Isolated: true}, 2*time.Second)
		if err := errors.Join(unix.Flock(int(lock.Fd()), unix.LOCK_EX|unix.LOCK_NB), lock.Close()); err != nil || string(e.Stdout) != succeeded {
			t.Errorf("after %s: %v; it printed %q", then, err, e.Output())
		}
	}
}

func TestIsolationServesAnOrdinaryUser(t *testing.T) {
	if os.Getuid() != 0 {
		t.Skip("the other tests have shown it")
	}
	const nobody = 65534
	tests := exec.Command("/proc/self/exe", "-test.v", "-test.run=^TestIsolatedCommands")
	binary, err := os.ReadFile(tests.Path)
	tests.Dir = t.TempDir()
	tests.Path = filepath.Join(tests.Dir, "tests")
	if err := errors.Join(err, os.WriteFile(tests.Path, binary, 0o755), os.Chmod(filepath.Dir(tests.Dir), 0o755), os.Chown(tests.Dir, nobody, nobody)); err != nil {
		t.Skip(err)
	}
	tests.Args[0], tests.Env = tests.Path, append(os.Environ(), "TMPDIR="+tests.Dir)
	tests.SysProcAttr = &syscall.SysProcAttr{Credential: &syscall.Credential{Uid: nobody, Gid: nobody}}
	if output, err := tests.CombinedOutput(); err != nil {
		t.Errorf("%v\n%s", err, output)
	} else if strings.Contains(string(output), "SKIP") {
		t.Skipf("%s", output)
	}
}
