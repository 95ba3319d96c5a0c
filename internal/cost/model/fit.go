// Package model turns ping-pong times into a network's parameters, and traffic
// into time. docs/communication-models.md has the equations.
package model

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"graphmeter/internal/machine/figures"
	"graphmeter/results"
)

// fewestSamples gives a piece's line one degree of freedom.
const fewestSamples = 3

// Fit returns the line ts + L·tw for samples in order of length, at least six.
//
// One plain least-squares line is ruled by the longest messages, and may start
// below zero. So the samples are cut in two, where two lines have the least
// relative error. The short messages give ts, and the long ones tw.
func Fit(samples []results.Sample) results.Fit {
	knee, least := fewestSamples, math.Inf(1)
	for cut := fewestSamples; cut <= len(samples)-fewestSamples; cut++ {
		if squares := regress(samples[:cut], relative).squares + regress(samples[cut:], relative).squares; squares < least {
			knee, least = cut, squares
		}
	}
	short, long := regress(samples[:knee], relative), regress(samples[knee:], absolute)
	fit := results.Fit{KneeBytes: samples[knee-1].Bytes, ShortTw: max(0, short.slope), Samples: samples}
	// Noise can still push either below zero.
	if fit.Ts = short.intercept; fit.Ts <= 0 {
		fit.Ts = samples[0].Seconds
	}
	if fit.Tw = long.slope; fit.Tw <= 0 {
		last := samples[len(samples)-1]
		fit.Tw = last.Seconds / float64(last.Bytes)
	}
	// The step shows just past the knee, before the error in tw outgrows it.
	var excess []float64
	for _, s := range samples[knee:][:fewestSamples] {
		excess = append(excess, s.Seconds-fit.Ts-float64(s.Bytes)*fit.Tw)
	}
	fit.Step = figures.Median(excess)
	fit.TsInterval = [2]float64{max(0, fit.Ts-short.interceptMargin), fit.Ts + short.interceptMargin}
	fit.TwInterval = [2]float64{max(0, fit.Tw-long.slopeMargin), fit.Tw + long.slopeMargin}
	lengths, times, _ := columns(samples, absolute)
	if r := stat.RSquared(lengths, times, nil, fit.Ts, fit.Tw); r > 0 {
		fit.RSquared = r
	}
	return fit
}

type piece struct {
	intercept, slope             float64
	interceptMargin, slopeMargin float64 // at 95% confidence
	squares                      float64 // of the weighted errors
}

// A weighting gives the weight of a sample that took that long.
type weighting func(seconds float64) float64

func relative(seconds float64) float64 { return 1 / (seconds * seconds) }
func absolute(float64) float64         { return 1 }

func columns(samples []results.Sample, weigh weighting) (lengths, times, weights []float64) {
	for _, s := range samples {
		lengths, times, weights = append(lengths, float64(s.Bytes)), append(times, s.Seconds), append(weights, weigh(s.Seconds))
	}
	return lengths, times, weights
}

func regress(samples []results.Sample, weigh weighting) (p piece) {
	lengths, times, weights := columns(samples, weigh)
	// gonum takes weights for counts of observations, so they must add up to those.
	total := floats.Sum(weights)
	counts := floats.ScaleTo(make([]float64, len(weights)), float64(len(weights))/total, weights)
	p.intercept, p.slope = stat.LinearRegression(lengths, times, counts, false)
	mean, spread := stat.Mean(lengths, weights), 0.0
	for i, length := range lengths {
		residual := times[i] - p.intercept - p.slope*length
		p.squares += weights[i] * residual * residual
		spread += weights[i] * (length - mean) * (length - mean)
	}
	freedom := float64(len(samples) - 2)
	margin := distuv.StudentsT{Sigma: 1, Nu: freedom}.Quantile(0.975) * math.Sqrt(p.squares/freedom)
	p.interceptMargin, p.slopeMargin = margin*math.Sqrt(1/total+mean*mean/spread), margin/math.Sqrt(spread)
	return p
}

// Seconds returns what a fit says of one message, by its two pieces.
func Seconds(fit *results.Fit, bytes float64) float64 {
	if bytes <= float64(fit.KneeBytes) {
		return fit.Ts + bytes*fit.ShortTw
	}
	return max(fit.Ts, fit.Ts+fit.Step+bytes*fit.Tw)
}
