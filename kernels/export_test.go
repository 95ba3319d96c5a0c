package kernels

// Even tiny graphs then fetch their lists in waves, merge their pieces in rounds, are split for scc,
// and are coarsened across the ranks.
func init() { fetchFloor, fewBridges, serialArcs, smallLevel = 1, 12, 1, 40 }

// SetStepsInAWave lets small graphs take several waves.
func SetStepsInAWave(steps int) (restore func()) {
	old := stepsInAWave
	stepsInAWave = steps
	return func() { stepsInAWave = old }
}

var Judge = judge
