package par

import (
	"strings"
	"testing"
)

func TestForVisitsEveryIndexOnce(t *testing.T) {
	for _, size := range []int{1, 2, 7} {
		team := NewTeam(size)
		for _, n := range []int{0, 1, 5, 1000} {
			visits := make([]int, n)
			lists := NewPrivate[[]int](team)
			team.For(n, 3, func(worker, lo, hi int) {
				for i := lo; i < hi; i++ {
					visits[i]++
					*lists.Of(worker) = append(*lists.Of(worker), i)
				}
			})
			for i, count := range visits {
				if count != 1 {
					t.Fatalf("%d workers visited %d of %d %d times", size, i, n, count)
				}
			}
			if got := len(Drain(nil, lists)); got != n {
				t.Fatalf("drained %d of %d", got, n)
			}
		}
	}
}

func TestAHelpersPanicReachesTheCaller(t *testing.T) {
	defer func() {
		if err, _ := recover().(error); err == nil || !strings.Contains(err.Error(), "task 40") {
			t.Fatalf("recovered %v", err)
		}
	}()
	NewTeam(4).Each(100, func(_, task int) {
		if task == 40 {
			panic("task 40")
		}
	})
}
