// Package traits lets an exported struct carry a value that only this module can reach.
package traits

// Hidden is embedded under an unexported alias, and then adds no name that a user could write.
type Hidden[T any] struct{ value T }

// Hide wraps a value.
func Hide[T any](value T) Hidden[T] { return Hidden[T]{value} }

func (h Hidden[T]) reveal() T { return h.value }

// Of returns what a struct hides: for a kernel, its row of the table.
func Of[T any](outer interface{ reveal() T }) T { return outer.reveal() }
