package host

import (
	"math"
	"testing"
)

func TestCoreShare(t *testing.T) {
	seat := func(machine, cores uint64, quota int64) Seat {
		return Seat{Machine: machine, Cores: [16]uint64{cores}, Quota: quota}
	}
	for name, c := range map[string]struct {
		seats []Seat
		want  float64
	}{
		"alone":              {[]Seat{seat(1, 0b1111, 4)}, 4},
		"bound to one core":  {[]Seat{seat(1, 0b01, 1), seat(1, 0b10, 1)}, 1},
		"sharing a socket":   {[]Seat{seat(1, 0b1111, 4), seat(1, 0b1111, 4), seat(1, 0b11110000, 4)}, 2},
		"on another machine": {[]Seat{seat(1, 0b11, 2), seat(2, 0b11, 2)}, 2},
		"crowded":            {[]Seat{seat(1, 1, 1), seat(1, 1, 1), seat(1, 1, 1), seat(1, 1, 1)}, 0.25},
		"under a quota":      {[]Seat{seat(1, 0xff, 4), seat(1, 0xff, 4)}, 2},
	} {
		if got := CoreShare(c.seats[0], c.seats); math.Abs(got-c.want) > 1e-6 {
			t.Errorf("%s: %v cores, want %v", name, got, c.want)
		}
	}
}

func TestMostlyIdle(t *testing.T) {
	seat := func(machine, cores uint64) Seat {
		return Seat{Machine: machine, Cores: [16]uint64{cores}, Available: 8}
	}
	if used, available, found := MostlyIdle([]Seat{seat(1, 0xff), seat(2, 0b01), seat(2, 0b10), seat(2, 0b10)}); !found || used != 2 || available != 8 {
		t.Errorf("two cores of eight gave %d, %d, %v", used, available, found)
	}
	if _, _, found := MostlyIdle([]Seat{seat(1, 0b111), seat(1, 0b11000)}); found {
		t.Error("five cores of eight are mostly idle")
	}
}
