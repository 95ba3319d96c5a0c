// Package mem keeps large arrays outside the Go heap, where the collector
// neither counts them nor delays their release. Element types must hold no
// pointers.
package mem

import (
	"fmt"
	"sync"
	"unsafe"

	"golang.org/x/sys/unix"
)

const (
	hugePage = 2 << 20
	// Below this size a mapping costs more than the heap does.
	smallestMapping = 1 << 20
)

// mappings leads from an array's first element to the mapping that holds it.
var mappings sync.Map

// Make returns n zeroed elements, on huge pages where the system allows.
// The caller must Free them.
func Make[T any](n int) []T { return allocate[T](n, true) }

func allocate[T any](n int, huge bool) []T {
	size := n * SizeOf[T]()
	if size < smallestMapping {
		return make([]T, n)
	}
	whole := (size + hugePage - 1) &^ (hugePage - 1)
	mapping, err := unix.Mmap(-1, 0, whole+hugePage, unix.PROT_READ|unix.PROT_WRITE, unix.MAP_ANON|unix.MAP_PRIVATE)
	if err != nil {
		panic(fmt.Errorf("out of memory: cannot map %d MiB: %w", size>>20, err))
	}
	aligned := mapping[-address(mapping)&(hugePage-1):][:whole]
	adviseHuge(aligned, huge)
	mappings.Store(address(aligned), mapping)
	return Cast[T](aligned)[:n:n]
}

// OnHeap is Make for a result, which its receiver cannot be asked to free.
func OnHeap[T any](n int) []T {
	array := make([]T, n)
	if bytes := Bytes(array); len(bytes) >= 2*hugePage {
		aligned := bytes[-address(bytes)&(hugePage-1):]
		adviseHuge(aligned[:len(aligned)&^(hugePage-1)], true)
	}
	return array
}

// Free releases an array of Make, or any slice that starts where it does.
// It leaves other slices to the collector.
func Free[T any](array []T) {
	if mapping, found := mappings.LoadAndDelete(address(array)); found {
		_ = unix.Munmap(mapping.([]byte)) // cannot fail on a mapping of ours
	}
}

// Discard returns to the system the whole pages under part of an array.
// Their content is undefined afterwards.
func Discard[T any](part []T) {
	bytes := Bytes(part)
	page := uintptr(unix.Getpagesize())
	skip := int(-address(bytes) & (page - 1))
	if whole := (len(bytes) - skip) &^ int(page-1); whole > 0 {
		_ = unix.Madvise(bytes[skip:][:whole], unix.MADV_DONTNEED) // only advice
	}
}

func address[T any](array []T) uintptr { return uintptr(unsafe.Pointer(unsafe.SliceData(array))) }

// An Arena frees many arrays at once. The zero value is ready for use.
type Arena struct{ arrays [][]byte }

// In is Make for an array that lives until the arena is freed.
func In[T any](arena *Arena, n int) []T { return adopt(arena, Make[T](n)) }

// SparseIn is In for an array that is filled at many places at once, and should
// take up memory only as it fills.
func SparseIn[T any](arena *Arena, n int) []T { return adopt(arena, allocate[T](n, false)) }

func adopt[T any](arena *Arena, array []T) []T {
	arena.arrays = append(arena.arrays, Bytes(array))
	return array
}

// Free releases every array of the arena.
func (a *Arena) Free() {
	for _, array := range a.arrays {
		Free(array)
	}
	a.arrays = nil
}
