package mem

import "testing"

func TestLargeArraysAreAlignedZeroedAndReleased(t *testing.T) {
	var arena Arena
	array := In[uint64](&arena, 300_001)
	if len(array) != 300_001 || array[300_000] != 0 || address(array)%hugePage != 0 {
		t.Fatalf("%d elements at %#x", len(array), address(array))
	}
	start := address(array)
	if _, mapped := mappings.Load(start); !mapped {
		t.Fatal("the array is on the heap")
	}
	arena.Free()
	if _, mapped := mappings.Load(start); mapped {
		t.Fatal("the array outlived its arena")
	}
}

func TestDiscardSparesTheNeighbours(t *testing.T) {
	array := Make[byte](1 << 21)
	defer Free(array)
	for i := range array {
		array[i] = 1
	}
	Discard(array[100 : 1<<20+100])
	if array[99] != 1 || array[1<<20+100] != 1 {
		t.Fatal("Discard reached outside its part")
	}
}
