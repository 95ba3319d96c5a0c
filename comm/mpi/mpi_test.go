//go:build mpi

package mpi_test

import (
	"bytes"
	"errors"
	"fmt"
	"os"
	"testing"

	"graphmeter/comm"
	"graphmeter/comm/mpi"
	"graphmeter/internal/network/contract"
	"graphmeter/internal/network/launcher"
	"graphmeter/internal/network/mpitest"
	"graphmeter/internal/network/wire"
)

// Under a launcher the test binary is one rank of the contract suite.
func TestMain(m *testing.M) {
	if _, launched := launcher.Launched(); !launched {
		os.Exit(m.Run())
	}
	err := mpi.Run(func(c *comm.Comm) error {
		if len(os.Args) > 1 && c.Rank() == 1 {
			return errors.New(os.Args[1])
		}
		cut := contract.CheckInPieces(c)
		whole := contract.Check(c)
		(*wire.End)(c).Transport().SetCrowded(false) // the blocking calls too, however few the cores
		return errors.Join(cut, whole, contract.Check(c))
	})
	if err != nil {
		fmt.Println(err)
		os.Exit(1)
	}
}

func TestContract(t *testing.T) {
	for _, ranks := range []int{1, 2, 3, 16} {
		if ranks > 3 && testing.Short() {
			continue
		}
		if output, err := mpitest.Command(t, ranks, os.Args[0]).CombinedOutput(); err != nil {
			t.Errorf("%d ranks: %v\n%s", ranks, err, output)
		}
	}
}

func TestARankThatFailsAloneEndsTheOthers(t *testing.T) {
	if output, err := mpitest.Command(t, 2, os.Args[0], "disk on fire").CombinedOutput(); err == nil || bytes.Count(output, []byte("rank 1: disk on fire")) != 1 {
		t.Errorf("%v\n%s", err, output)
	}
}
