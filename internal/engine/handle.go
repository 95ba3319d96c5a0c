package engine

// A Handle hides an exchange from users. An spmd.Graph is a Handle with methods of
// its own, and converts to one.
type Handle struct{ x *Exchange }

// Handle returns the exchange behind a handle.
func (x *Exchange) Handle() *Handle { return &Handle{x} }

// Exchange returns what the handle hides.
func (h *Handle) Exchange() *Exchange { return h.x }
