package store

import (
	"context"
	"database/sql"
	"iter"
	"maps"
	"slices"

	"omavalvonta/internal/event"
	"omavalvonta/store/batch"
)

// The index of event ids is a list of short keyed hashes for each batch. It is appended and never
// sorted, which keeps imports fast; the price is one pass over it after an import.

const (
	idHashSize = 5
	// A hash and the number of a batch within the import share 64 bits.
	ordinalBits = 64 - 8*idHashSize
	idsPerPass  = 2 << 20
	// MaxReusedIDs is where ReusedIDs stops looking. A source with so many has no unique ids at all.
	MaxReusedIDs = 1000
)

func (k subkeys) idHash(id string) uint64 {
	return uint64(k.index.Number("id", id)) & (1<<(8*idHashSize) - 1)
}

// idHashesOf lists each id once, and again for each further event that is more than the same event
// for another client (LK10).
func (k subkeys) idHashesOf(b *batch.Batch) []byte {
	ids := b.Column(event.FieldID)
	if len(ids.Values) == 0 {
		return nil
	}
	hashes := make([]byte, 0, idHashSize*b.Len())
	var firstRows []int
	for row := range b.Len() {
		if place := ids.Place(row); place == len(firstRows) {
			firstRows = append(firstRows, row)
		} else if ids.Values[place] == "" || sameButForClient(b, firstRows[place], b, row) {
			continue
		}
		if id := ids.At(row); id != "" {
			hash := k.idHash(id)
			hashes = append(hashes, byte(hash>>32), byte(hash>>24), byte(hash>>16), byte(hash>>8), byte(hash))
		}
	}
	return hashes
}

func sameButForClient(a *batch.Batch, aRow int, b *batch.Batch, bRow int) bool {
	return a.Time(aRow) == b.Time(bRow) && !slices.ContainsFunc(event.StoredFields, func(field *event.Field) bool {
		return field.Group != event.GroupClient && field != event.FieldRemarks && a.Column(field).At(aRow) != b.Column(field).At(bRow)
	})
}

type idList struct {
	position int64
	hashes   []byte
}

func (l idList) each() iter.Seq[uint64] {
	return func(yield func(uint64) bool) {
		for h := l.hashes; len(h) >= idHashSize; h = h[idHashSize:] {
			if !yield(uint64(h[0])<<32 | uint64(h[1])<<24 | uint64(h[2])<<16 | uint64(h[3])<<8 | uint64(h[4])) {
				return
			}
		}
	}
}

func idLists(ctx context.Context, db querier, where string, args ...any) iter.Seq2[idList, error] {
	return stream(ctx, db, func(rows *sql.Rows) (l idList, err error) {
		err = rows.Scan(&l.position, &l.hashes)
		return l, err
	}, `SELECT position, hashes FROM batch_ids LEFT JOIN batch USING (position) WHERE `+where, args...)
}

// idClash is a hash that two batches, or one batch twice, hold.
type idClash struct {
	hash          uint64
	first, second int64
}

// ReusedIDs lists, sorted, the ids of an import's events that the source has also given to other content.
func (st *Stage) ReusedIDs(ctx context.Context, importID int64) ([]string, error) {
	reused := map[string]bool{}
	passes := uint64(st.events/idsPerPass + 1)
	for pass := uint64(0); pass < passes && len(reused) < MaxReusedIDs; pass++ {
		clashes, err := st.idClashes(ctx, importID, func(hash uint64) bool { return hash%passes == pass })
		if err != nil {
			return nil, err
		}
		for _, clash := range clashes {
			id, err := st.store.confirmClash(ctx, clash)
			if err != nil {
				return nil, err
			}
			if id != "" && len(reused) < MaxReusedIDs {
				reused[id] = true
			}
		}
	}
	return slices.Sorted(maps.Keys(reused)), nil
}

func (st *Stage) idClashes(ctx context.Context, importID int64, inPass func(hash uint64) bool) ([]idClash, error) {
	var (
		s         = st.store
		source    = s.keys.sourceNumber(st.source)
		positions []int64
		imported  []uint64
		// present spares most of the log's hashes a binary search.
		present = make([]bool, 1<<22)
	)
	for list, err := range idLists(ctx, s.readers, `source = ? AND import = ?`, source, importID) {
		if err != nil {
			return nil, err
		}
		for hash := range list.each() {
			if inPass(hash) {
				imported = append(imported, hash<<ordinalBits|uint64(len(positions)))
				present[hash%uint64(len(present))] = true
			}
		}
		positions = append(positions, list.position)
	}
	if len(imported) == 0 {
		return nil, nil
	}
	slices.Sort(imported)

	clashes := map[uint64]idClash{}
	note := func(entry uint64, other int64) {
		if hash := entry >> ordinalBits; len(clashes) < 2*MaxReusedIDs {
			clashes[hash] = idClash{hash: hash, first: positions[entry&(1<<ordinalBits-1)], second: other}
		}
	}
	for i, entry := range imported[1:] {
		if imported[i]>>ordinalBits == entry>>ordinalBits {
			note(imported[i], positions[entry&(1<<ordinalBits-1)])
		}
	}
	voids, err := voidMemo.Get(ctx, s)
	if err != nil {
		return nil, err
	}
	for list, err := range idLists(ctx, s.readers, `source = ? AND import <> ?`+voids.excluded(), source, importID) {
		if err != nil {
			return nil, err
		}
		for hash := range list.each() {
			if !present[hash%uint64(len(present))] {
				continue
			}
			if at, _ := slices.BinarySearch(imported, hash<<ordinalBits); at < len(imported) && imported[at]>>ordinalBits == hash {
				note(imported[at], list.position)
			}
		}
	}
	return slices.Collect(maps.Values(clashes)), nil
}

// confirmClash returns the id behind the clash, or "" if two different ids happened to hash alike.
func (s *Store) confirmClash(ctx context.Context, clash idClash) (string, error) {
	type occurrence struct {
		batch    *batch.Batch
		row      int
		importID int64
	}
	seen := map[string]occurrence{}
	for stored, err := range sealedBatches(ctx, s.readers, `position IN (?, ?)`, clash.first, clash.second) {
		if err != nil {
			return "", err
		}
		b := s.keys.openBatch(stored)
		for row := 0; b != nil && row < b.Len(); row++ {
			id := b.Column(event.FieldID).At(row)
			if id == "" || s.keys.idHash(id) != clash.hash {
				continue
			}
			if earlier, found := seen[id]; found &&
				(earlier.importID != stored.importID || !sameButForClient(earlier.batch, earlier.row, b, row)) {
				return id, nil
			}
			seen[id] = occurrence{b, row, stored.importID}
		}
	}
	return "", nil
}
