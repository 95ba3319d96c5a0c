package process

import (
	"testing"
	"time"

	"graphmeter/internal/machine/mem"
)

func TestAChildIsNotChargedWithItsParentsPeak(t *testing.T) {
	held := mem.Make[byte](256 << 20)
	for i := 0; i < len(held); i += 4096 {
		held[i] = 1
	}
	mem.Free(held)
	if e := Run(Command{Args: []string{"true"}}, time.Minute); e.Err() != nil || e.PeakRSS == 0 || e.PeakRSS >= int64(len(held)) {
		t.Errorf("a peak of %d bytes, %v", e.PeakRSS, e.Err())
	}
}
