package hypergraph

import (
	"maps"
	"math/rand/v2"
	"slices"
	"testing"
)

func TestQueueAgreesWithAMap(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	q, want := NewQueue(40), map[uint32]int64{}
	for range 5000 {
		if item, key := random.Uint32N(40), random.Int64N(99); random.IntN(3) > 0 || len(want) == 0 {
			q.Set(item, key)
			want[item] = key
			continue
		}
		item, key := q.First()
		if key != slices.Max(slices.Collect(maps.Values(want))) || key != want[item] || q.Len() != len(want) {
			t.Fatalf("first is %d with %d, among %v", item, key, want)
		}
		q.Pop()
		delete(want, item)
		if _, queued := q.Key(item); queued {
			t.Fatalf("%d stayed", item)
		}
	}
}
