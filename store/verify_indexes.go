package store

import (
	"context"
	"database/sql"
	"hash/maphash"

	"omavalvonta/internal/event"
)

// indexSum adds up hashes of a batch's index rows, so that they can be compared in any order and
// without being held. The seed is new in each run, so no change can be made to cancel out.
type indexSum uint32

var indexSumSeed = maphash.MakeSeed()

func postingSum(p posting) indexSum {
	return indexSum(maphash.Comparable(indexSumSeed, [3]int64{p.term, int64(p.day), int64(p.events)}))
}

func idHashesSum(hashes []byte) indexSum { return indexSum(maphash.Bytes(indexSumSeed, hashes)) }

func sumOfIndexRows(d derived) (sum indexSum) {
	for _, p := range d.postings {
		sum += postingSum(p)
	}
	if len(d.idHashes) > 0 {
		sum += idHashesSum(d.idHashes)
	}
	return sum
}

type expectedIndexes struct {
	// sums is by position. Place 0 gathers the rows that belong to no batch.
	sums      []indexSum
	directory map[int64]bool
}

func (x *expectedIndexes) subtract(position int64, sum indexSum) {
	if position < 0 || position >= int64(len(x.sums)) {
		position = 0
	}
	x.sums[position] -= sum
}

// checkIndexes matters as much as the batches: a deleted index row hides an event from its client's report.
func (v *verifier) checkIndexes(ctx context.Context) error {
	for p, err := range stream(ctx, v.db, func(rows *sql.Rows) (posting, error) {
		var term, day, position, events int64
		err := rows.Scan(&term, &day, &position, &events)
		if day != int64(event.Day(day)) {
			day = -1
		}
		return posting{term: term, day: event.Day(day), position: position, events: int(events)}, err
	}, `SELECT term, day, position, events FROM posting`) {
		if err != nil {
			return err
		}
		v.expected.subtract(p.position, postingSum(p))
	}
	for list, err := range idLists(ctx, v.db, `true`) {
		if err != nil {
			return err
		}
		v.expected.subtract(list.position, idHashesSum(list.hashes))
	}
	for position, remainder := range v.expected.sums {
		if remainder == 0 || v.unreadable[int64(position)] {
			continue
		}
		problem := Problem{Kind: IndexChanged}
		for h, err := range headers(ctx, v.db, `position = ?`, position) {
			if err != nil {
				return err
			}
			problem = v.problemAt(IndexChanged, h)
		}
		v.result.report(problem)
	}
	return v.checkDirectory(ctx)
}

func (v *verifier) checkDirectory(ctx context.Context) error {
	var (
		keys    = v.store.keys
		scratch event.Event
		found   int
		changed bool
	)
	for stored, err := range stream(ctx, v.db, func(rows *sql.Rows) (directoryKeys, error) {
		var (
			stored directoryKeys
			sealed []byte
		)
		if err := rows.Scan(&stored.fingerprint, &stored.class, &stored.byHetu, &stored.byID, &sealed); err != nil {
			return stored, err
		}
		plain, err := keys.directory.Open(nil, sealed, fingerprintContext(stored.fingerprint))
		changed = changed || err != nil || keys.keysOf(directoryEntry(plain), &scratch) != stored
		return stored, nil
	}, `SELECT fingerprint, class, by_hetu, by_id, sealed FROM directory`) {
		if err != nil {
			return err
		}
		if v.expected.directory[stored.fingerprint] {
			found++
		} else if len(v.unreadable) == 0 {
			changed = true
		}
	}
	if changed || found != len(v.expected.directory) {
		v.result.report(Problem{Kind: DirectoryChanged})
	}
	return nil
}
