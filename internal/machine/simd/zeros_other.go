//go:build !amd64

package simd

func leadingZeroInside([]byte) (found bool, end int) { return false, 0 }
