package ids

import (
	"hash/maphash"
	"sync"
)

// Shards keep threads from queueing for one lock.
const stripes = 64

// A dictionary gives each distinct key a small number, for many threads at once.
type dictionary[K comparable] struct {
	stripes [stripes]stripe[K]
}

type stripe[K comparable] struct {
	lock    sync.Mutex
	entries map[K]uint32
	keys    []K
	_       [64]byte
}

var hashSeed = maphash.MakeSeed()

// add enters a key that the stripe lacks. The caller holds its lock.
func (s *stripe[K]) add(key K, stripe uint64) uint32 {
	if s.entries == nil {
		s.entries = map[K]uint32{}
	}
	if len(s.keys) >= MaxVertices/stripes {
		panic(errTooMany)
	}
	entry := uint32(len(s.keys))*stripes + uint32(stripe)
	s.entries[key], s.keys = entry, append(s.keys, key)
	return entry
}

func enterNumber(d *dictionary[int64], id int64) uint32 {
	which := maphash.Comparable(hashSeed, id) % stripes
	s := &d.stripes[which]
	s.lock.Lock()
	defer s.lock.Unlock()
	if entry, known := s.entries[id]; known {
		return entry
	}
	return s.add(id, which)
}

// enterName makes a string of the name only when it is new.
func enterName(d *dictionary[string], name []byte) uint32 {
	which := maphash.Bytes(hashSeed, name) % stripes
	s := &d.stripes[which]
	s.lock.Lock()
	defer s.lock.Unlock()
	if entry, known := s.entries[string(name)]; known {
		return entry
	}
	return s.add(string(name), which)
}

// An entry is a key with its number.
type entry[K any] struct {
	key    K
	number uint32
}

// drain empties the dictionary. Every number is below limit.
func (d *dictionary[K]) drain() (entries []entry[K], limit int) {
	for which := range d.stripes {
		s := &d.stripes[which]
		for i, key := range s.keys {
			entries = append(entries, entry[K]{key, uint32(i*stripes + which)})
		}
		limit = max(limit, len(s.keys)*stripes)
		s.entries, s.keys = nil, nil
	}
	return entries, limit
}

func (d *dictionary[K]) empty() bool {
	for which := range d.stripes {
		if len(d.stripes[which].keys) > 0 {
			return false
		}
	}
	return true
}
