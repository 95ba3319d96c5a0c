package mem

import "unsafe"

// SizeOf returns the bytes in one T.
func SizeOf[T any]() int {
	var element T
	return int(unsafe.Sizeof(element))
}

// Cast views the memory of an array as elements of another type.
func Cast[To, From any](array []From) []To {
	n := len(array) * SizeOf[From]() / SizeOf[To]()
	if n == 0 {
		return nil
	}
	return unsafe.Slice((*To)(unsafe.Pointer(unsafe.SliceData(array))), n)
}

// IsAligned reports whether a T may begin where the bytes do.
func IsAligned[T any](data []byte) bool {
	var element T
	return address(data)%unsafe.Alignof(element) == 0
}

// Bytes views the memory of an array as bytes.
func Bytes[T any](array []T) []byte { return Cast[byte](array) }

// A Buffer is scratch space on the heap that grows to its largest use.
type Buffer struct{ words []uint64 }

// Borrow returns n elements of undefined value, valid until the next Borrow.
func Borrow[T any](b *Buffer, n int) []T {
	if words := (n*SizeOf[T]() + 7) / 8; words > len(b.words) {
		b.words = make([]uint64, words+words/8)
	}
	return Cast[T](b.words)[:n:n]
}

// Release returns the buffer's memory to the system, without waiting for the collector.
func (b *Buffer) Release() {
	Discard(b.words)
	b.words = nil
}
