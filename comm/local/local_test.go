package local_test

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"graphmeter/comm"
	"graphmeter/comm/local"
	"graphmeter/internal/network/contract"
	"graphmeter/internal/network/wire"
)

func TestContract(t *testing.T) {
	for _, ranks := range []int{1, 2, 3, 5, 16} {
		if err := errors.Join(local.Run(ranks, contract.Check), local.Run(ranks, contract.CheckInPieces)); err != nil {
			t.Error(err)
		}
	}
}

// So many ranks announce their lengths in rounds.
func TestShuffleAmongManyRanks(t *testing.T) {
	const ranks = 75
	if err := local.Run(ranks, func(c *comm.Comm) error {
		out := make([][]int, ranks)
		for to := range out {
			out[to] = slices.Repeat([]int{c.Rank()}, (c.Rank()+2*to)%5)
		}
		in := comm.Shuffle(c, comm.Pack(out))
		for from := range ranks {
			if !slices.Equal(in.Of(from), slices.Repeat([]int{from}, (from+2*c.Rank())%5)) {
				return fmt.Errorf("rank %d got %v from %d", c.Rank(), in.Of(from), from)
			}
		}
		return nil
	}); err != nil {
		t.Error(err)
	}
}

func TestOneFailingRankEndsTheOthers(t *testing.T) {
	for name, fail := range map[string]func() error{
		"error": func() error { return errors.New("disk on fire") },
		"panic": func() error { panic("disk on fire") },
	} {
		err := local.Run(4, func(c *comm.Comm) error {
			switch c.Rank() {
			case 1:
				(*wire.End)(c).All().Transfer(nil, []wire.Message{{Peer: 2, Data: make([]byte, 1)}})
			case 2:
				return fail()
			}
			c.Barrier()
			return nil
		})
		if err == nil || !strings.Contains(err.Error(), "disk on fire") {
			t.Errorf("%s: the job returned %v", name, err)
		}
	}
}
