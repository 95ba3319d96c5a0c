package simd

// HasLeadingZero reports whether a run of two or more digits in text begins with 0.
func HasLeadingZero(text []byte) bool {
	found, from := leadingZeroInside(text)
	return found || hasLeadingZero(text[:min(2, len(text))], 0) || hasLeadingZero(text, from)
}

// hasLeadingZero looks at the runs that begin at from or later.
func hasLeadingZero(text []byte, from int) bool {
	for at := from; at+1 < len(text); at++ {
		if text[at] == '0' && text[at+1]-'0' <= 9 && (at == 0 || text[at-1]-'0' > 9) {
			return true
		}
	}
	return false
}
