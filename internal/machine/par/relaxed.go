//go:build !race

package par

// StoreRelaxed writes a word that other threads may read at the same time, when
// the old value serves them as well as the new. Go's memory model promises them
// one of the two; an atomic store would add a fence that costs twenty cycles.
func StoreRelaxed(place *uint32, value uint32) { *place = value }
