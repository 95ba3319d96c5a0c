package input

import (
	"bytes"
	"cmp"
	"os"
	"slices"
	"strings"
)

// An Estimate is about how much text an input has.
type Estimate struct{ Lines, Words int64 }

// estimate samples the plain parts all along, since the ids at the start of a sorted file are short.
// A compressed part is taken to hold twice its size, which digits always do, of text like the head.
func (in *Input) estimate() Estimate {
	const samples, sampleBytes = 16, 4096
	sample, size := in.Head[:min(len(in.Head), sampleBytes)], int64(0)
	for _, part := range in.Parts {
		if size += part.Size; !part.Plain {
			size += part.Size
		}
	}
	if largest := slices.MaxFunc(in.Parts, func(a, b Part) int { return cmp.Compare(a.Size, b.Size) }); largest.Plain {
		if file, err := os.Open(largest.Path); err == nil { // reading will say so
			defer file.Close()
			sample = make([]byte, 0, samples*sampleBytes)
			for i := range int64(samples) {
				n, _ := file.ReadAt(sample[len(sample):][:sampleBytes], largest.Size/samples*i)
				sample = sample[:len(sample)+n]
			}
		}
	}
	scale := float64(size) / float64(max(len(sample), 1))
	lines := max(bytes.Count(sample, []byte{'\n'}), bytes.Count(sample, []byte{'\r'}))
	words := bytes.FieldsFunc(sample, func(r rune) bool { return r <= ' ' || strings.ContainsRune(",;|", r) })
	return Estimate{int64(scale * float64(lines)), int64(scale * float64(len(words)))}
}
