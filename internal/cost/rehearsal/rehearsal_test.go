package rehearsal

import (
	"errors"
	"testing"

	"graphmeter/comm"
	"graphmeter/comm/local"
	"graphmeter/internal/network/contract"
)

func TestPretendedRanksKeepTheContract(t *testing.T) {
	for _, sizes := range [][2]int{{2, 7}, {3, 2}, {2, 1}} {
		if err := local.Run(sizes[0], func(c *comm.Comm) error { return Run(c, make([]int, sizes[1]), contract.Check) }); err != nil {
			t.Errorf("%d ranks on %d: %v", sizes[1], sizes[0], err)
		}
	}
}

func TestOneFailureEndsAll(t *testing.T) {
	err := local.Run(2, func(c *comm.Comm) error {
		return Run(c, make([]int, 5), func(c *comm.Comm) error {
			if c.Rank() == 4 {
				panic(errors.New("the last rank fell"))
			}
			c.Barrier()
			return nil
		})
	})
	if err == nil || err.Error() != "the last rank fell" {
		t.Errorf("got %v", err)
	}
}
