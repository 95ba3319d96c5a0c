package simd

import (
	"bytes"
	"math/rand/v2"
	"slices"
	"testing"
)

// atEachLevel runs a test with every set of instructions that this processor has.
func atEachLevel[T interface{ Run(string, func(T)) bool }](t T, test func(T)) {
	avx2, avx512, vbmi2 := useAVX2, useAVX512, useVBMI2
	defer func() { useAVX2, useAVX512, useVBMI2 = avx2, avx512, vbmi2 }()
	for _, level := range []*bool{&useAVX512, &useAVX2} {
		if *level {
			t.Run(Level(), test)
		}
		*level, useVBMI2 = false, false
	}
	t.Run(Level(), test)
}

// BenchmarkLoops shows what each level gains, on rows of 64 within 128 Ki vertices.
func BenchmarkLoops(b *testing.B) {
	const vertices, degree = 1 << 17, 64
	random := rand.New(rand.NewPCG(1, 1))
	indexes := draw(1<<16, func() uint32 { return random.Uint32N(vertices) })
	reals, labels, set := make([]float64, vertices), make([]uint32, vertices), make([]uint64, vertices/64)
	distances, weights, into := make([]uint64, vertices), make([]float32, degree), make([]uint32, 8*degree)
	text, stops := bytes.Repeat([]byte("123456 654321\n"), degree/2), make([]byte, 8*degree)
	ascending := slices.Compact(slices.Sorted(slices.Values(indexes[:degree])))
	for _, loop := range []struct {
		name string
		run  func(row []uint32)
	}{
		{"GatherSum", func(row []uint32) { GatherSum(reals, row) }},
		{"Gather", func(row []uint32) { Gather(into, labels, row) }},
		{"CountEqual", func(row []uint32) { CountEqual(row, 1) }},
		{"Ascends", func([]uint32) { Ascends(ascending) }},
		{"CountMembers", func(row []uint32) { CountMembers(set, row) }},
		{"AnyMember", func(row []uint32) { AnyMember(set, row) }},
		{"Filter", func(row []uint32) { Filter(into, set, row, 1) }},
		{"Shorter", func(row []uint32) { Shorter(into, distances, row, weights, 1) }},
		{"Tokens", func([]uint32) { Tokens(into, stops, text) }},
	} {
		b.Run(loop.name, func(b *testing.B) {
			atEachLevel(b, func(b *testing.B) {
				for at := 0; b.Loop(); at = (at + degree) % len(indexes) {
					loop.run(indexes[at:][:degree])
				}
			})
		})
	}
}
