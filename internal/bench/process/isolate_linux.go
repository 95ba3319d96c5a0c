package process

import (
	"fmt"
	"os"
	"os/exec"
	"runtime"
	"strconv"
	"syscall"
	"unsafe"

	"golang.org/x/sys/unix"
)

// isolate gives a process its own users, processes, network and IPC, and no terminal. It binds the
// calling thread for good, and that thread must start the process.
func isolate(process *exec.Cmd) error {
	process.SysProcAttr = &syscall.SysProcAttr{
		Setsid: true, Pdeathsig: syscall.SIGKILL,
		Cloneflags:  syscall.CLONE_NEWUSER | syscall.CLONE_NEWPID | syscall.CLONE_NEWNET | syscall.CLONE_NEWIPC,
		UidMappings: []syscall.SysProcIDMap{{ContainerID: os.Getuid(), HostID: os.Getuid(), Size: 1}},
		GidMappings: []syscall.SysProcIDMap{{ContainerID: os.Getgid(), HostID: os.Getgid(), Size: 1}},
	}
	// A namespace's first process takes all others with it, but is deaf to most signals: so it is a shell that only waits.
	process.Args, process.Path = append([]string{"sh", "-c", `"$@"; exit`, "sh"}, process.Args...), "/bin/sh"
	process.Cancel = func() error { return process.Process.Kill() }

	open, err := os.ReadDir("/proc/self/fd")
	if err != nil {
		return err
	}
	for _, entry := range open { // a launcher or MPI may have left sockets to be inherited
		if descriptor, _ := strconv.Atoi(entry.Name()); descriptor > syscall.Stderr {
			syscall.CloseOnExec(descriptor)
		}
	}
	return restrictSockets()
}

// restrictSockets leaves this thread and its children only the sockets that a network namespace
// confines. It does not confine a Unix socket that has a path, nor one to a virtual machine's host.
func restrictSockets() error {
	architecture, isKnown := map[string]uint32{"amd64": unix.AUDIT_ARCH_X86_64, "arm64": unix.AUDIT_ARCH_AARCH64}[runtime.GOARCH]
	if !isKnown {
		return fmt.Errorf("there is no filter of system calls for %s", runtime.GOARCH)
	}
	const (
		callAt, architectureAt, familyAt, kindAt = 0, 4, 16, 24 // in struct seccomp_data
		x32Calls, kindBits                       = 1 << 30, 0xf

		load, mask     = unix.BPF_LD | unix.BPF_W | unix.BPF_ABS, unix.BPF_ALU | unix.BPF_AND
		equal, atLeast = unix.BPF_JMP | unix.BPF_JEQ, unix.BPF_JMP | unix.BPF_JGE

		sockets, pairs, deny, allow = 7, 11, 15, 16 // places in the program; 0 is the next
	)
	program := []unix.SockFilter{
		{Code: load, K: architectureAt},
		{Code: equal, K: architecture, Jf: deny}, // another's calls have other numbers
		{Code: load, K: callAt},
		{Code: atLeast, K: x32Calls, Jt: deny},
		{Code: equal, K: unix.SYS_IO_URING_SETUP, Jt: deny}, // a ring opens sockets without a call
		{Code: equal, K: unix.SYS_SOCKETPAIR, Jt: pairs},
		{Code: equal, K: unix.SYS_SOCKET, Jf: allow},

		sockets: {Code: load, K: familyAt},
		{Code: equal, K: unix.AF_INET, Jt: allow},
		{Code: equal, K: unix.AF_INET6, Jt: allow},
		{Code: equal, K: unix.AF_NETLINK, Jt: allow, Jf: deny},

		pairs: {Code: load, K: kindAt}, // one for datagrams can send to any path
		{Code: mask, K: kindBits},
		{Code: equal, K: unix.SOCK_STREAM, Jt: allow},
		{Code: equal, K: unix.SOCK_SEQPACKET, Jt: allow},

		deny:  {Code: unix.BPF_RET, K: unix.SECCOMP_RET_ERRNO | uint32(unix.EPERM)},
		allow: {Code: unix.BPF_RET, K: unix.SECCOMP_RET_ALLOW},
	}
	for i := range program { // the kernel counts a jump from the next instruction
		next, step := uint8(i+1), &program[i]
		step.Jt, step.Jf = max(step.Jt, next)-next, max(step.Jf, next)-next
	}
	if err := unix.Prctl(unix.PR_SET_NO_NEW_PRIVS, 1, 0, 0, 0); err != nil {
		return os.NewSyscallError("prctl", err)
	}
	filter := unix.SockFprog{Len: uint16(len(program)), Filter: &program[0]}
	if _, _, errno := unix.Syscall(unix.SYS_SECCOMP, unix.SECCOMP_SET_MODE_FILTER, 0, uintptr(unsafe.Pointer(&filter))); errno != 0 {
		return os.NewSyscallError("seccomp", errno)
	}
	return nil
}
