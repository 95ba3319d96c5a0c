package mem

import (
	"fmt"
	"reflect"
)

// IsPlain reports whether a T holds no pointers, so that its bytes mean the same anywhere.
func IsPlain[T any]() bool { return isPlain(reflect.TypeFor[T]()) }

func isPlain(t reflect.Type) bool {
	switch t.Kind() {
	case reflect.Array:
		return isPlain(t.Elem())
	case reflect.Struct:
		for field := range t.Fields() {
			if !isPlain(field.Type) {
				return false
			}
		}
		return true
	default:
		return t.Kind() <= reflect.Complex128
	}
}

// MustBePlain panics unless T is plain. An address would be taken for data on another rank.
func MustBePlain[T any]() {
	if !IsPlain[T]() {
		panic(fmt.Errorf("the type %v cannot travel between ranks, since it holds pointers", reflect.TypeFor[T]()))
	}
}
