//go:build race

package par

import "sync/atomic"

// StoreRelaxed is atomic under the race detector, which cannot know the intent.
func StoreRelaxed(place *uint32, value uint32) { atomic.StoreUint32(place, value) }
