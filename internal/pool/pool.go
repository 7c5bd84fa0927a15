// Package pool provides a type-safe wrapper of sync.Pool.
package pool

import "sync"

// Pool keeps spare values of T. Its zero value is ready for use.
type Pool[T any] struct{ spare sync.Pool }

// Get returns a spare value, which is not reset, or a new zero value if the pool has none.
func (p *Pool[T]) Get() *T {
	if value, ok := p.spare.Get().(*T); ok {
		return value
	}
	return new(T)
}

// Put gives a value to the pool for reuse. The caller must not use it afterwards.
func (p *Pool[T]) Put(value *T) { p.spare.Put(value) }
