package store

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"sync"

	"omavalvonta/internal/event"
	"omavalvonta/internal/fault"
	"omavalvonta/internal/parallel"
	"omavalvonta/store/batch"
)

const (
	// A commit of this size holds the write lock for some tens of milliseconds, which searches wait for.
	batchesPerCommit = 96
	// A day larger than this is sorted in parts, which keeps memory flat.
	bytesPerSort = 8 << 20
	// A batch ends early when its events are this large together.
	bytesPerBatch = 1 << 20
	// maxKnownEntries bounds the memory spent on skipping directory entries already written.
	maxKnownEntries = 200_000
	maxCollisions   = 100
)

// CommitOptions controls how a stage is stored.
type CommitOptions struct {
	// ImportID is written into each batch.
	ImportID int64
	// DryRun counts and stores nothing.
	DryRun bool
	// Progress, if set, is told how many of the staged events have been dealt with.
	Progress func(done int)
}

var errCollision = errors.New("another writer stored events of the same source and day")

// Commit stores the staged events that the log lacks, and returns their number; the rest were
// duplicates. It commits as it goes: after a failure, the number says what was kept, and committing
// the same events again stores only the remainder.
func (st *Stage) Commit(ctx context.Context, options CommitOptions) (stored int, err error) {
	c := &committer{Stage: st, options: options, remaining: st.sortedDays()}
	for collisions := 0; collisions < maxCollisions; collisions++ {
		daysBefore := len(c.remaining)
		if err := c.run(ctx); !errors.Is(err, errCollision) {
			return c.stored, err
		}
		if len(c.remaining) < daysBefore {
			collisions = 0
		}
	}
	return c.stored, fault.New(fault.Unavailable, "store.busy")
}

type committer struct {
	*Stage
	options CommitOptions
	// remaining lists the days not yet wholly stored.
	remaining    []event.Day
	stored, done int
	// seenUpTo is the size of the log that duplicates were looked for in.
	seenUpTo int64
	voids    voidSet
	// withdrawals is the state of voids and destructions that the run rests on.
	withdrawals [2]recordSum
	// written counts, by day, the batches that this run has added since.
	written map[event.Day]int
	known   map[directoryEntry]bool
}

// preparedDays is what the log lacks of so many days.
type preparedDays struct {
	days    int
	batches []preparedBatch
}

// dayRuns splits the remaining days into runs of about one commit. The next runs are prepared while
// a commit waits for the disk.
func (c *committer) dayRuns() (runs [][]event.Day) {
	first, batches := 0, 0
	for i, day := range c.remaining {
		if batches += c.days[day].events/batch.MaxRows + 1; batches >= batchesPerCommit/2 || i == len(c.remaining)-1 {
			runs, first, batches = append(runs, c.remaining[first:i+1]), i+1, 0
		}
	}
	return runs
}

// run looks for duplicates outside the write lock. Each commit then checks that no one else has
// written to its days since, and if someone has, run is begun again from those days.
func (c *committer) run(ctx context.Context) error {
	current, _, err := c.store.loadHead(ctx, c.store.readers)
	if err != nil {
		return err
	}
	c.seenUpTo, c.written = current.Tree.Size, map[event.Day]int{}
	c.withdrawals, c.known = current.withdrawals(), map[directoryEntry]bool{}
	if c.voids, err = voidMemo.Get(ctx, c.store); err != nil {
		return err
	}
	if c.voids.has(c.options.ImportID) {
		return fault.New(fault.Conflict, "store.import_voided")
	}

	prepare := func(days []event.Day) (prepared preparedDays, err error) {
		for ; prepared.days < len(days) && err == nil; prepared.days++ {
			prepared.batches, err = c.appendDay(ctx, prepared.batches, days[prepared.days])
		}
		return prepared, err
	}
	for prepared, err := range parallel.Map(parallel.Each(c.dayRuns()), prepare) {
		if err == nil {
			err = c.flush(ctx, prepared.batches, prepared.days)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// flush stores the batches, which complete the next so many days.
func (c *committer) flush(ctx context.Context, batches []preparedBatch, days int) error {
	for group := range slices.Chunk(batches, batchesPerCommit) {
		if !c.options.DryRun {
			if err := c.write(ctx, group); err != nil {
				return err
			}
		}
		for _, b := range group {
			c.stored += b.events
		}
	}
	for _, day := range c.remaining[:days] {
		c.done += c.days[day].events
	}
	c.remaining = c.remaining[days:]
	if c.options.Progress != nil {
		c.options.Progress(c.done)
	}
	return nil
}

func (c *committer) write(ctx context.Context, group []preparedBatch) error {
	for i := range group {
		group[i].directory = slices.DeleteFunc(group[i].directory, func(entry directoryEntry) bool { return c.known[entry] })
	}
	err := c.store.Write(ctx, func(tx *Tx) error {
		var added int
		err := tx.sql.QueryRowContext(tx.ctx, `SELECT count(*) FROM batch INDEXED BY batch_by_day
			WHERE day BETWEEN ? AND ? AND source = ? AND position > ?`,
			group[0].day, group[len(group)-1].day, group[0].source, c.seenUpTo).Scan(&added)
		if err != nil {
			return err
		}
		// Days are written in order, so only the first can have batches of this run.
		if added != c.written[group[0].day] || tx.head.withdrawals() != c.withdrawals {
			return errCollision
		}
		return tx.append(group...)
	})
	if err != nil {
		return err
	}
	if len(c.known) > maxKnownEntries {
		clear(c.known)
	}
	for _, b := range group {
		c.written[b.day]++
		for _, entry := range b.directory {
			c.known[entry] = true
		}
	}
	return nil
}

// appendDay adds the batches of the day's events that the log lacks.
func (c *committer) appendDay(ctx context.Context, batches []preparedBatch, day event.Day) ([]preparedBatch, error) {
	stored := make(contents, min(c.days[day].events, 1<<16))
	err := c.store.eachStored(ctx, c.store.readers, sourceDay{c.source, day}, c.voids, 0, c.seenUpTo,
		func(fingerprint batch.Fingerprint, _ event.Ref) { stored[fingerprint]++ })
	if err != nil {
		return nil, err
	}
	var (
		rows []batch.Row
		size int
	)
	for row, err := range c.rows(day) {
		if err != nil {
			return nil, err
		}
		if stored.take(row) {
			continue
		}
		if rows, size = append(rows, row), size+len(row); size >= bytesPerSort {
			batches = append(batches, c.store.keys.prepareRows(rows, c.options.ImportID)...)
			rows, size = rows[:0], 0
		}
	}
	return append(batches, c.store.keys.prepareRows(rows, c.options.ImportID)...), nil
}

var builders = sync.Pool{New: func() any { return new(batch.Builder) }}

// prepareRows makes batches of rows of one source and day. Rows of the same instant keep their order.
func (k subkeys) prepareRows(rows []batch.Row, importID int64) []preparedBatch {
	builder := builders.Get().(*batch.Builder)
	defer builders.Put(builder)
	slices.SortStableFunc(rows, func(a, b batch.Row) int { return cmp.Compare(a.Time(), b.Time()) })

	var batches []preparedBatch
	for len(rows) > 0 {
		count := 0
		for size := 0; count < min(len(rows), batch.MaxRows) && size < bytesPerBatch; count++ {
			size += len(rows[count])
		}
		batches, rows = append(batches, k.prepare(builder.Build(rows[:count]), importID)), rows[count:]
	}
	return batches
}
