package main

import (
	"os"
	"strings"
	"testing"

	"graphmeter/spmd"
)

func TestTheManualShowsTheTable(t *testing.T) {
	var table strings.Builder
	if err := report(&table); err != nil {
		t.Fatal(err)
	}
	if manual, err := os.ReadFile("../../docs/clusters-and-recommendations.md"); !strings.Contains(string(manual), table.String()) {
		t.Errorf("the manual lacks this (%v):\n%s", err, &table)
	}
}

func TestF1(t *testing.T) {
	// The first set has half of its match, for 2/3, and the second has none.
	if got := bestMatches([][]spmd.ID{{1, 2}, {9}}, [][]spmd.ID{{2, 7}, {1, 2, 3, 4}}); got != 1.0/3 {
		t.Errorf("got %v", got)
	}
}
