package kernels

// Even tiny graphs then fetch their lists in waves, and merge their pieces in rounds.
func init() { fetchFloor, fewBridges = 1, 12 }
