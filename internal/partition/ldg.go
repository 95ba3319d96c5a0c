package partition

// linearGreedy is linear deterministic greedy (Stanton and Kliot, 2012): neighbours
// in a part count for as much as the part has room.
func linearGreedy(t *task) []uint32 {
	score := func(_, part uint32, neighbours int, l *loads) float64 {
		return float64(neighbours) * float64(l.limit-l.of[part])
	}
	return vertexStream{t, t.sides(), t.weight, score}.run(t.Passes, t.totalWeight())[:len(t.Order)]
}
