package partition

// byHash scatters the vertices, whatever pattern their ids have.
func byHash(t *task) []uint32 {
	assigned := make([]uint32, len(t.Order))
	for v := range assigned {
		assigned[v] = t.hash(uint32(v))
	}
	return assigned
}
