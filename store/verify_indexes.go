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
	sums []indexSum
	// directory gives, by fingerprint, each entry's home.
	directory map[int64]int64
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
		return posting{term: term, day: storedDay(day), position: position, events: int(events)}, err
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
	type row struct {
		directoryKeys
		position int64
		sealed   []byte
	}
	var (
		keys    = v.store.keys
		scratch event.Event
		found   int
		changed bool
	)
	for stored, err := range stream(ctx, v.db, func(rows *sql.Rows) (r row, err error) {
		err = rows.Scan(&r.fingerprint, &r.class, &r.byHetu, &r.byID, &r.position, &r.sealed)
		return r, err
	}, `SELECT fingerprint, class, by_hetu, by_id, position, sealed FROM directory`) {
		if err != nil {
			return err
		}
		first, expected := v.expected.directory[stored.fingerprint]
		if expected {
			found++
		}
		plain, err := keys.directory.Open(nil, stored.sealed, fingerprintContext(stored.fingerprint))
		changed = changed || err != nil || keys.keysOf(directoryEntry(plain), &scratch) != stored.directoryKeys ||
			(!expected || first != stored.position) && !v.unreadable[max(stored.position, -stored.position)]
	}
	if changed || found != len(v.expected.directory) {
		v.result.report(Problem{Kind: DirectoryChanged})
	}
	return nil
}
