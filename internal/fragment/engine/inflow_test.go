package engine

import (
	"errors"
	"slices"
	"testing"

	"graphmeter/comm"
	"graphmeter/comm/local"
	"graphmeter/gen"
	"graphmeter/internal/fragment"
	"graphmeter/internal/machine/mem"
	"graphmeter/internal/network/payload"
)

func TestTilesChangeNoSum(t *testing.T) {
	if testing.Short() {
		t.Skip("tiles need millions of vertices")
	}
	if err := local.Run(2, func(c *comm.Comm) error {
		f, err := fragment.Load(c, gen.RMAT{Scale: 22, EdgeFactor: 5, A: .25, B: .25, C: .25}, fragment.Options{})
		if err != nil {
			return err
		}
		defer f.Free()
		sum := func(rounds int) (sums []float64, isTiled bool) {
			var arena mem.Arena
			defer arena.Free()
			flow := NewInflow(NewExchange(f, comm.Route{}, payload.Count), rounds, false, &arena)
			defer flow.Close()
			sums, values := make([]float64, f.Owned), make([]float64, f.Local())
			for v, index := range f.Index[:f.Owned] {
				values[v] = float64(index)
			}
			flow.Sum(sums, values, func(int, uint32, uint32) {})
			return sums, flow.tiles != nil
		}
		got, isTiled := sum(10)
		if want, isTiledToo := sum(1); !isTiled || isTiledToo || !slices.Equal(got, want) {
			err = errors.New("tiles were not used, or give other sums, or spoil the rows")
		}
		return c.Agree(err)
	}); err != nil {
		t.Fatal(err)
	}
}
