package chat

import (
	"errors"
	"math"
	"math/rand/v2"
	"net/http"
	"slices"
	"strconv"
	"time"
)

// longestPause is in seconds. A server that asks for more is not tried again.
const longestPause = 120

// mayPass reports whether another attempt could fare better.
func (a attempt) mayPass() bool {
	switch fault, advice := a.fault(), a.header.Get("X-Should-Retry"); {
	case a.err != nil:
		return !errors.Is(a.err, errRedirect)
	case a.choice != nil || fault.Type == "insufficient_quota" || fault.Code == "insufficient_quota":
		return false
	case advice == "true" || advice == "false":
		return advice == "true"
	}
	return a.Status >= http.StatusInternalServerError ||
		slices.Contains([]int{http.StatusRequestTimeout, http.StatusConflict, http.StatusTooManyRequests}, a.Status)
}

// pause returns the seconds that the server asks for, or else a time that doubles with each retry, less some jitter.
func (a attempt) pause(retries int) float64 {
	if milliseconds, err := strconv.ParseFloat(a.header.Get("Retry-After-Ms"), 64); err == nil && milliseconds >= 0 {
		return milliseconds / 1000
	}
	if seconds, err := strconv.ParseFloat(a.header.Get("Retry-After"), 64); err == nil && seconds >= 0 {
		return seconds
	}
	if date, err := time.Parse(time.RFC1123, a.header.Get("Retry-After")); err == nil {
		return max(0, time.Until(date).Seconds())
	}
	return min(math.Ldexp(0.5, retries), longestPause) * (1 - rand.Float64()/4)
}
