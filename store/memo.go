package store

import (
	"context"
	"sync"
)

// Memo keeps something built from all of a table's records, until any process changes one of them.
// The value is shared, and must not be changed.
type Memo[T, V any] struct {
	Table Table[T]
	Build func([]T) V

	mutex sync.Mutex
	built bool
	// sum is keyed, so it also tells installations apart.
	sum   recordSum
	value V
}

// Get returns the value for the table as it is now.
func (m *Memo[T, V]) Get(ctx context.Context, s *Store) (value V, err error) {
	current, _, err := s.loadHead(ctx, s.readers)
	if err != nil {
		return value, err
	}
	return m.at(ctx, s, current)
}

// at is Get for a caller that has just read the head.
func (m *Memo[T, V]) at(ctx context.Context, s *Store, current head) (value V, err error) {
	m.mutex.Lock()
	defer m.mutex.Unlock()
	if m.built && m.sum == current.RecordSums[m.Table.Class] {
		return m.value, nil
	}
	snapshot, err := s.readers.BeginTx(ctx, nil)
	if err != nil {
		return value, explain(err)
	}
	defer rollback(snapshot)
	if current, _, err = s.loadHead(ctx, snapshot); err != nil {
		return value, err
	}
	records, err := m.Table.all(ctx, s, snapshot, current)
	if err != nil {
		return value, err
	}
	m.built, m.sum, m.value = true, current.RecordSums[m.Table.Class], m.Build(records)
	return m.value, nil
}
