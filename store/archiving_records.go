package store

import (
	"context"
	"encoding/binary"
	"encoding/hex"
	"slices"

	"omavalvonta/store/archive"
)

// shardOf keeps old numbered records together, so that their files are written once, and spreads
// those with a NameID over 64 shards.
func shardOf(id int64) int64 {
	const numbered, perShard, nameBits = 1 << 32, 32, 57
	if id < numbered {
		return id / perShard
	}
	return numbered + id>>nameBits
}

// shardRange is a shard's records as the database has them now.
type shardRange struct {
	class               string
	number, first, last int64
	sum                 recordSum
}

// shardRanges reads only the nonces, and checks that the records are the ones that the head pins.
func (a *archiver) shardRanges(ctx context.Context) (ranges []shardRange, err error) {
	keys, sums := a.store.keys, a.head.clone().RecordSums
	for r, err := range stream(ctx, a.db, scanRecord, `SELECT class, id, owner, substr(sealed, 1, 24) FROM record ORDER BY class, id`) {
		if err != nil {
			return nil, err
		}
		if last := len(ranges) - 1; last < 0 || ranges[last].class != r.class || ranges[last].number != shardOf(r.id) {
			ranges = append(ranges, shardRange{class: r.class, number: shardOf(r.id), first: r.id})
		}
		current := &ranges[len(ranges)-1]
		current.last, current.sum, sums[r.class] = r.id, keys.toggle(current.sum, r), keys.toggle(sums[r.class], r)
	}
	for _, remainder := range sums {
		if remainder != (recordSum{}) {
			return nil, errLogUnfit
		}
	}
	return ranges, nil
}

func (a *archiver) writeShards(ctx context.Context, old archive.Manifest) (shards []archive.Shard, err error) {
	ranges, err := a.shardRanges(ctx)
	if err != nil {
		return nil, err
	}
	for _, now := range ranges {
		// Hashed again, since sums must not be seen in clear.
		version := a.store.keys.recordSums.Sum("shard", string(now.sum[:]))
		shard := archive.Shard{Class: now.class, Number: now.number, Version: hex.EncodeToString(version[:16])}
		if i := slices.IndexFunc(old.Shards, func(s archive.Shard) bool { return s.Version == shard.Version }); i >= 0 && old.Shards[i].IsIn(a.folder) {
			shards = append(shards, old.Shards[i])
			continue
		}
		var content []byte
		for r, err := range sealedRecords(ctx, a.db, `class = ? AND id BETWEEN ? AND ? ORDER BY id`, now.class, now.first, now.last) {
			if err != nil {
				return nil, err
			}
			if !a.store.keys.recordOpens(r) {
				return nil, errLogUnfit
			}
			head := binary.BigEndian.AppendUint64(binary.BigEndian.AppendUint64(nil, uint64(r.id)), uint64(r.owner))
			content = archive.Item{Head: head, Sealed: r.sealed}.Append(content)
		}
		if shard.File, err = archive.Write(a.folder, content); err != nil {
			return nil, err
		}
		shards, a.result.NewBytes = append(shards, shard), a.result.NewBytes+shard.Size
	}
	return shards, nil
}

func (k subkeys) recordOpens(r sealedRecord) bool {
	_, err := k.records.Open(nil, r.sealed, r.context())
	return err == nil
}

// archivedRecords reads a shard. Its bytes are trusted: the signed manifest has their hash.
func archivedRecords(folder string, shard archive.Shard) (records []sealedRecord, err error) {
	items, err := shard.Read(folder)
	for _, item := range items {
		id, owner := binary.BigEndian.Uint64(item.Head), binary.BigEndian.Uint64(item.Head[8:])
		records = append(records, sealedRecord{class: shard.Class, id: int64(id), owner: int64(owner), sealed: item.Sealed})
	}
	return records, err
}

// archivedBatch is the reverse of header.leaf.
func archivedBatch(item archive.Item) sealedBatch {
	number := func(i int) int64 { return int64(binary.BigEndian.Uint64(item.Head[8*i:])) }
	return sealedBatch{sealed: item.Sealed, header: header{
		position: number(0), source: number(1), importID: number(2), day: storedDay(number(3)),
		firstSecond: number(4), lastSecond: number(5), events: int(number(6)), digest: item.Head[7*8:],
	}}
}
