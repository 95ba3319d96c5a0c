package vertex

import (
	"errors"

	"graphmeter/internal/machine/par"
)

// blameProgram is deferred, so that a panic in the user's functions is not taken for one of ours.
func blameProgram() {
	if cause := recover(); cause != nil {
		err := par.PanicError(cause)
		if fault, ok := errors.AsType[par.Fault](err); ok {
			err = errors.New("the vertex program panicked: " + fault.Detail)
		}
		panic(err)
	}
}
