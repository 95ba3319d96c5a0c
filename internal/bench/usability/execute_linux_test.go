package usability

import (
	"os"
	"os/exec"
	"strings"
	"syscall"
	"testing"
)

// The test starts itself again in a user namespace that may have no further ones.
func TestExecuteIsRefusedWithoutIsolation(t *testing.T) {
	const inside = "GRAPHMETER_TEST_WITHOUT_NAMESPACES"
	if os.Getenv(inside) != "" {
		s, order := serve(t)
		order.Execute, order.Checkout = true, t.TempDir()
		if _, err := Run(order); err == nil || !strings.Contains(err.Error(), "cannot isolate") || s.requests > 0 {
			t.Errorf("%d requests, %v", s.requests, err)
		}
		return
	}
	again := exec.Command("sh", "-c", `echo 0 >/proc/sys/user/max_user_namespaces && exec "$@"`, "sh", os.Args[0], "-test.run="+t.Name())
	again.Env = append(os.Environ(), inside+"=1")
	again.SysProcAttr = &syscall.SysProcAttr{Cloneflags: syscall.CLONE_NEWUSER, UidMappings: []syscall.SysProcIDMap{{HostID: os.Getuid(), Size: 1}}}
	if output, err := again.CombinedOutput(); strings.Contains(string(output), "FAIL") {
		t.Errorf("%s", output)
	} else if err != nil {
		t.Skipf("%v: %s", err, output)
	}
}
