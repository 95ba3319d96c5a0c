package fragment

import (
	"encoding/binary"
	"math"

	"graphmeter/internal/graph/csr"
	"graphmeter/internal/machine/mem"
)

// A packer writes arcs for the wire. A parcel is the bytes that a weight takes, then the arcs, and then
// some slack, so that every field can be stored and loaded as a whole word. An arc is its two ends, in
// as few bytes as the number of vertices allows, and its weight.
type packer struct {
	endBits       uint
	arcs, weights mem.Buffer
}

const slack = 8

// A form is how the arcs of one parcel are written.
type form struct {
	endBits               uint
	endBytes, weightBytes int
}

// Weights that are not small whole numbers take the bytes of a float.
const float32Bytes, float64Bytes = 4, 8

func (p *packer) form(weightBytes int) form {
	return form{p.endBits, max(1, int(2*p.endBits+7)/8), weightBytes}
}

// formFor returns the smallest form that loses nothing of the weights.
func (p *packer) formFor(weights []float64) form {
	bytes := 0
	for _, weight := range weights {
		switch whole := uint16(weight); {
		case math.Float64bits(float64(whole)) == math.Float64bits(weight):
			bytes = max(bytes, 1+min(1, int(whole>>8)))
		case float64(float32(weight)) == weight:
			bytes = float32Bytes
		default:
			return p.form(float64Bytes)
		}
	}
	return p.form(bytes)
}

func (f form) parcelBytes(arcs int) int {
	return min(arcs, 1)*(1+slack) + arcs*(f.endBytes+f.weightBytes)
}

// begin returns where the first arc goes.
func (f form) begin(parcel []byte) int { return copy(parcel, []byte{byte(f.weightBytes)}) }

func (f form) weightWord(weight float64) uint64 {
	switch f.weightBytes {
	case float64Bytes:
		return math.Float64bits(weight)
	case float32Bytes:
		return uint64(math.Float32bits(float32(weight)))
	}
	return uint64(int64(weight))
}

func (f form) weightOf(word uint64) float64 {
	switch f.weightBytes {
	case float64Bytes:
		return math.Float64frombits(word)
	case float32Bytes:
		return float64(math.Float32frombits(uint32(word)))
	}
	return float64(int64(word) & (1<<(8*f.weightBytes&31) - 1))
}

// put returns the bytes that the arc takes.
func (f form) put(into []byte, arc csr.Arc, weight uint64) int {
	binary.LittleEndian.PutUint64(into, uint64(arc.From)<<(f.endBits&63)|uint64(arc.To))
	binary.LittleEndian.PutUint64(into[f.endBytes:], weight)
	return f.endBytes + f.weightBytes
}

// unpack appends the arcs of a parcel to a list.
func (p *packer) unpack(list *csr.List, parcel []byte) {
	if len(parcel) == 0 {
		return
	}
	f, records := p.form(int(parcel[0])), parcel[1:]
	size, mask := f.endBytes+f.weightBytes, uint64(1)<<f.endBits-1
	arcs := mem.Borrow[csr.Arc](&p.arcs, (len(records)-slack)/size)
	for i := range arcs {
		ends := binary.LittleEndian.Uint64(records[i*size:])
		arcs[i] = csr.Arc{From: uint32(ends >> (f.endBits & 63) & mask), To: uint32(ends & mask)}
	}
	var weights []float64
	if f.weightBytes > 0 {
		weights = mem.Borrow[float64](&p.weights, len(arcs))
		for i := range weights {
			weights[i] = f.weightOf(binary.LittleEndian.Uint64(records[i*size+f.endBytes:]))
		}
	}
	list.Append(arcs, weights)
}
