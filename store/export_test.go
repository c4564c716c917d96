package store

import (
	"context"
	"reflect"
)

// RecordTypes has the classes of every package that the test imports.
func RecordTypes() map[string]reflect.Type { return recordTypes }

// PlainRecords gives the JSON of every record of a class, as it was stored.
func (s *Store) PlainRecords(ctx context.Context, class string) (all [][]byte, err error) {
	for r, err := range sealedRecords(ctx, s.readers, `class = ?`, class) {
		var plain []byte
		if err == nil {
			plain, err = s.keys.records.Open(nil, r.sealed, r.context())
		}
		if err != nil {
			return nil, err
		}
		all = append(all, plain)
	}
	return all, nil
}
