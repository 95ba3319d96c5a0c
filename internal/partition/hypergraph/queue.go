package hypergraph

// A Queue is a binary heap that knows where each item is. The greatest key is first.
type Queue struct {
	entries []entry
	places  []int32 // by item; one more than its place, or 0
}

type entry struct {
	key  int64
	item uint32
}

// NewQueue returns an empty queue for the items below n.
func NewQueue(n int) *Queue { return &Queue{places: make([]int32, n)} }

// Len returns the number of items.
func (q *Queue) Len() int { return len(q.entries) }

// First returns the item with the greatest key.
func (q *Queue) First() (item uint32, key int64) { return q.entries[0].item, q.entries[0].key }

// Key returns an item's key, if it is in the queue.
func (q *Queue) Key(item uint32) (key int64, queued bool) {
	if place := q.places[item]; place > 0 {
		return q.entries[place-1].key, true
	}
	return 0, false
}

// Set adds an item, or changes its key.
func (q *Queue) Set(item uint32, key int64) {
	if q.places[item] == 0 {
		q.entries = append(q.entries, entry{})
		q.places[item] = int32(len(q.entries))
	}
	q.sift(int(q.places[item]-1), entry{key, item})
}

// Pop removes the first item.
func (q *Queue) Pop() {
	last := len(q.entries) - 1
	moved := q.entries[last]
	q.places[q.entries[0].item], q.entries = 0, q.entries[:last]
	if last > 0 {
		q.sift(0, moved)
	}
}

// Clear removes all items.
func (q *Queue) Clear() {
	for _, e := range q.entries {
		q.places[e.item] = 0
	}
	q.entries = q.entries[:0]
}

// sift puts e where it belongs, starting from the hole at i.
func (q *Queue) sift(i int, e entry) {
	for ; i > 0 && q.entries[(i-1)/2].key < e.key; i = (i - 1) / 2 {
		q.put(i, q.entries[(i-1)/2])
	}
	for child := 2*i + 1; child < len(q.entries); i, child = child, 2*child+1 {
		if child+1 < len(q.entries) && q.entries[child+1].key > q.entries[child].key {
			child++
		}
		if q.entries[child].key <= e.key {
			break
		}
		q.put(i, q.entries[child])
	}
	q.put(i, e)
}

func (q *Queue) put(i int, e entry) { q.entries[i], q.places[e.item] = e, int32(i+1) }
