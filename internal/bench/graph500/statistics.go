package graph500

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"graphmeter/results"
)

// statistics returns a kernel's output fields, in the specification's order.
func statistics(kernel string, times, counts []float64) (fields []results.Statistic) {
	add := func(name, figure string, value float64) {
		fields = append(fields, results.Statistic{Name: kernel + "_" + name + "_" + figure, Value: value})
	}
	addQuartiles := func(figure string, values []float64) {
		sorted, last := slices.Sorted(slices.Values(values)), len(values)-1
		for quarter, name := range []string{"min", "firstquartile", "median", "thirdquartile", "max"} {
			add(name, figure, (sorted[quarter*last/4]+sorted[(quarter*last+3)/4])/2)
		}
	}
	addAll := func(figure string, values []float64) {
		addQuartiles(figure, values)
		add("mean", figure, stat.Mean(values, nil))
		add("stddev", figure, stat.StdDev(values, nil))
	}
	addAll("time", times)
	addAll("nedge", counts)

	rates, inverses := make([]float64, len(times)), make([]float64, len(times))
	for i := range times {
		rates[i], inverses[i] = counts[i]/times[i], times[i]/counts[i]
	}
	addQuartiles("TEPS", rates)
	mean, deviation := stat.MeanStdDev(inverses, nil)
	add("harmonic_mean", "TEPS", 1/mean)
	add("harmonic_stddev", "TEPS", deviation/(mean*mean)/math.Sqrt(float64(len(times)-1))) // Norris (1940)
	return fields
}
