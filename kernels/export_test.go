package kernels

// Even tiny graphs then fetch their lists in waves, merge their pieces in rounds, and are split for scc.
func init() { fetchFloor, fewBridges, serialArcs = 1, 12, 1 }
