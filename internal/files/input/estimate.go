package input

import (
	"bytes"
	"cmp"
	"os"
	"slices"
	"strings"
)

// An Estimate is about how much text an input has.
type Estimate struct {
	Lines, Words int64
	// IDs is how many different words the first two columns have. It errs low.
	IDs int64
}

const samples, sampleBytes = 16, 4096

// estimate samples the plain parts all along, since the ids at the start of a sorted file are short.
// A compressed part is taken to hold twice its size, which digits always do, of text like the head.
func (in *Input) estimate() Estimate {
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
	return Estimate{int64(scale * float64(lines)), int64(scale * float64(len(wordsOf(sample)))), int64(distinctIDs(sample, scale))}
}

func wordsOf(text []byte) [][]byte {
	return bytes.FieldsFunc(text, func(r rune) bool { return r <= ' ' || strings.ContainsRune(",;|", r) })
}

// distinctIDs counts the runs of a sorted first column. Otherwise it goes by how often two words of
// the sample are the same, which locality and skew only make more often.
func distinctIDs(sample []byte, scale float64) float64 {
	var words, rises, falls, matches float64
	var last []byte
	seen := map[string]float64{}
	for line := range bytes.Lines(sample) {
		ends := wordsOf(line)
		if len(ends) < 2 {
			continue
		}
		if order := cmp.Or(len(ends[0])-len(last), bytes.Compare(ends[0], last)); order > 0 {
			rises++
		} else if order < 0 {
			falls++
		}
		for _, end := range ends[:2] {
			words, matches = words+1, matches+seen[string(end)]
			seen[string(end)]++
		}
		last = ends[0]
	}
	if falls <= 2*samples { // the samples begin and end within lines
		return scale * max(0, rises-2*samples)
	}
	const doubt = 3 // a few matches may have been missed by chance
	return min(words*words/(2*(matches+doubt)), scale*words)
}
