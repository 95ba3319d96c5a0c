package vertex

import (
	"errors"

	"graphmeter/internal/machine/mem"
)

// A Codec turns messages into bytes and back, on their way between ranks. A type that holds
// pointers, as slices, strings and maps do, needs one.
type Codec[M any] struct {
	// Append appends a message's bytes.
	Append func(data []byte, message M) []byte
	// Read takes the bytes of one message, and must not keep them.
	Read func(data []byte) M
}

// Slices returns the codec for lists of any length, of a type that holds no pointers.
func Slices[T any]() Codec[[]T] {
	if mem.MustBePlain[T](); mem.SizeOf[T]() == 0 {
		panic(errors.New("a list of values without a size cannot be sent"))
	}
	return Codec[[]T]{
		Append: func(data []byte, list []T) []byte { return append(data, mem.Bytes(list)...) },
		Read: func(data []byte) []T {
			list := make([]T, len(data)/mem.SizeOf[T]())
			copy(mem.Bytes(list), data)
			return list
		},
	}
}

func plainCodec[M any]() Codec[M] {
	return Codec[M]{
		Append: func(data []byte, message M) []byte { return append(data, mem.Bytes([]M{message})...) },
		Read: func(data []byte) M {
			var message [1]M
			copy(mem.Bytes(message[:]), data)
			return message[0]
		},
	}
}
