package engine

import (
	"encoding/binary"
	"math/bits"
	"slices"
)

// A message of changes is a count, a set of that many positions below some n
// that both ends know, and the values. The set takes the smallest of three forms,
// which follows from the count: nothing when it is full, a bit for each position
// when it is dense, else the gaps as varints. No changes make no bytes.

func isDense(count, n int) bool { return count*8 >= n }

// appendChanges encodes ascending positions below n, and their values.
func appendChanges(message []byte, positions []uint32, n int, values []byte) []byte {
	if len(positions) == 0 {
		return message
	}
	message = binary.AppendUvarint(message, uint64(len(positions)))
	switch {
	case len(positions) == n:
	case isDense(len(positions), n):
		start := len(message)
		message = append(message, make([]byte, (n+7)/8)...)
		flags := message[start:]
		for _, position := range positions {
			flags[position/8] |= 1 << (position % 8)
		}
	default:
		last := uint32(0)
		for _, position := range positions {
			message, last = binary.AppendUvarint(message, uint64(position-last)), position
		}
	}
	return append(message, values...)
}

// AppendSet encodes ascending numbers below n, in the smallest form.
func AppendSet(message []byte, members []uint32, n int) []byte {
	return appendChanges(message, members, n, nil)
}

// ReadSet appends the numbers of such a message.
func ReadSet(members []uint32, message []byte, n int) []uint32 {
	members, _ = readChanges(members, message, n, 0)
	return members
}

// readChanges appends a message's positions, each plus base, and returns the
// bytes of its values.
func readChanges(positions []uint32, message []byte, n int, base uint32) ([]uint32, []byte) {
	if len(message) == 0 {
		return positions, nil
	}
	count, length := binary.Uvarint(message)
	message, positions = message[length:], slices.Grow(positions, int(count))
	switch {
	case int(count) == n:
		for position := range uint32(n) {
			positions = append(positions, base+position)
		}
	case isDense(int(count), n):
		flags := message[:(n+7)/8]
		for at := 0; at < len(flags); at += 8 {
			var word [8]byte
			copy(word[:], flags[at:])
			for rest := binary.LittleEndian.Uint64(word[:]); rest != 0; rest &= rest - 1 {
				positions = append(positions, base+uint32(8*at+bits.TrailingZeros64(rest)))
			}
		}
		message = message[len(flags):]
	default:
		for range count {
			gap, length := binary.Uvarint(message)
			base += uint32(gap)
			positions, message = append(positions, base), message[length:]
		}
	}
	return positions, message
}
