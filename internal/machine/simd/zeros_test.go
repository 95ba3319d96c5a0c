package simd

import (
	"bytes"
	"testing"
)

func TestALeadingZeroIsFoundAnywhere(t *testing.T) {
	atEachLevel(t, func(t *testing.T) {
		for n := 2; n < 110; n++ {
			if clean := atEdge(t, bytes.Repeat([]byte("0 100,7\n"), n)[:n]); HasLeadingZero(clean) {
				t.Fatalf("found one in %q", clean)
			}
			text := atEdge(t, make([]byte, n))
			for at := range n - 1 {
				clear(text)
				if copy(text[at:], "07"); !HasLeadingZero(text) {
					t.Fatalf("missed the one at %d of %d bytes", at, n)
				}
			}
		}
	})
}
