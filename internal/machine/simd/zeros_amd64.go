package simd

// leadingZeroInside looks at the runs that begin after the first byte and before end.
func leadingZeroInside(text []byte) (found bool, end int) {
	if !useAVX2 {
		return false, 0
	}
	return leadingZeroAVX2(text)
}

//go:noescape
func leadingZeroAVX2(text []byte) (found bool, end int)
