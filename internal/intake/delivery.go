package intake

import (
	"cmp"
	"context"
	"errors"
	"strconv"
	"strings"

	"omavalvonta/internal/access"
	"omavalvonta/internal/event"
	"omavalvonta/internal/fault"
	"omavalvonta/internal/hetu"
	"omavalvonta/internal/i18n"
	"omavalvonta/internal/logfile"
	"omavalvonta/store"
)

// Options controls an import.
type Options struct {
	Source string
	// Read takes the source's saved profile, unless it has one of its own.
	Read logfile.Options
	// SaveProfile makes Read.Profile the source's, once the file has been read by it.
	SaveProfile bool
	// DryRun counts what would happen, and writes nothing.
	DryRun bool
	// Progress, if set, is told the share done, from 0 to 1.
	Progress func(share float64)
	// IsKept, if set, picks the rejected rows that an earlier import has kept. They are left out of this one.
	IsKept func(logfile.Rejection) bool

	glimpse *Glimpse
}

// Result is what an import did.
type Result struct {
	Receipt
	// Sample holds the first rejected rows.
	Sample []logfile.Rejection
}

// delivery is one import on its way: first gathered, then stored.
type delivery struct {
	store   *store.Store
	actor   access.Actor
	options Options
	source  Source
	stage   *store.Stage
	feeder  feeder
	rejects rejects
	receipt Receipt
}

func run(ctx context.Context, s *store.Store, actor access.Actor, name string, options Options, gather func(*delivery) error) (Result, error) {
	if err := actor.Need(access.Monitor); err != nil {
		return Result{}, err
	}
	source, err := sourceNamed(ctx, s, options.Source)
	if err != nil {
		return Result{}, err
	}
	d := &delivery{
		store: s, actor: actor, options: options, source: source, stage: s.NewStage(source.Name), rejects: rejects{spool: s.NewSpool()},
		receipt: Receipt{Source: source.Name, FileName: name, By: actor.Name, Started: s.Now()},
	}
	defer d.stage.Close()
	defer d.rejects.spool.Close()
	d.feeder.stage = d.stage
	if err = cmp.Or(gather(d), d.feeder.finish()); err == nil {
		err = d.deliver(ctx)
	}
	return Result{Receipt: d.receipt, Sample: d.rejects.sample}, err
}

// Event implements logfile.Sink.
func (d *delivery) Event(e *event.Event) error {
	if d.options.glimpse != nil {
		d.options.glimpse.event(e)
	}
	return d.feeder.add(e)
}

// Reject implements logfile.Sink.
func (d *delivery) Reject(rejection logfile.Rejection) error {
	if d.options.IsKept != nil && d.options.IsKept(rejection) {
		return nil
	}
	if d.options.glimpse != nil {
		d.options.glimpse.reject(rejection)
	}
	return d.rejects.add(rejection)
}

func (d *delivery) readOptions(ctx context.Context) (logfile.Options, error) {
	read := d.options.Read
	read.Source, read.Now = d.source.Name, d.store.Now()
	return withProfile(ctx, d.store, d.source, read)
}

// Progress implements logfile.Sink. Reading is the first half of the work.
func (d *delivery) Progress(done, total int64) { d.report(float64(done) / float64(max(total, 1)) / 2) }

func (d *delivery) report(share float64) {
	if d.options.Progress != nil {
		d.options.Progress(share)
	}
}

func (d *delivery) deliver(ctx context.Context) error {
	r := &d.receipt
	r.Read, r.Rejected, r.Period = d.stage.Len()+d.rejects.count, d.rejects.count, d.stage.Period()
	if !d.options.DryRun {
		if err := d.begin(ctx); err != nil {
			return err
		}
	}
	var err error
	r.Stored, err = d.stage.Commit(ctx, store.CommitOptions{
		ImportID: r.ID, DryRun: d.options.DryRun,
		Progress: func(done int) { d.report(0.5 + float64(done)/float64(d.stage.Len())/2) },
	})
	if err == nil {
		r.Duplicate = d.stage.Len() - r.Stored
	}
	if d.options.DryRun {
		return err
	}
	if err == nil && r.Stored > 0 {
		err = d.warnOfReusedIDs(ctx)
	}
	// An interrupted import is recorded too, with what it did store.
	return errors.Join(err, d.finish(context.WithoutCancel(ctx), err == nil))
}

// begin logs the file before its first event, so that even a killed import leaves its hash.
func (d *delivery) begin(ctx context.Context) error {
	r := &d.receipt
	err := d.store.Write(ctx, func(tx *store.Tx) error {
		source, err := ensureSource(tx, d.source.Name)
		if err != nil {
			return err
		}
		// Another import has just made the source in other letter case, and its events would not pass
		// for duplicates of these. A second attempt takes its spelling.
		if source.Name != d.source.Name {
			return fault.New(fault.Unavailable, "store.busy")
		}
		if d.options.SaveProfile {
			if err := saveProfile(tx, d.actor, source, settingsOf(d.options.Read)); err != nil {
				return err
			}
		}
		if r.ID, err = receipts.NextID(tx); err != nil {
			return err
		}
		entry := d.actor.Entry(event.KindApplication, event.ActionReceive, "import_started", r.facts())
		return errors.Join(tx.Log(entry), receipts.Put(tx, r.ID, *r))
	})
	if err != nil {
		return err
	}
	return d.rejects.keep(ctx, d.store, r.ID)
}

func (d *delivery) finish(ctx context.Context, complete bool) error {
	r := &d.receipt
	entry := d.actor.Entry(event.KindApplication, event.ActionReceive, "import", r.facts().And(r.Counts.facts()))
	if complete {
		r.Finished = d.store.Now()
	} else {
		entry.Outcome = event.OutcomeFailure
	}
	return d.store.Write(ctx, func(tx *store.Tx) error { return errors.Join(tx.Log(entry), receipts.Put(tx, r.ID, *r)) })
}

func (d *delivery) warnOfReusedIDs(ctx context.Context) error {
	const shown = 5
	ids, err := d.stage.ReusedIDs(ctx, d.receipt.ID)
	if len(ids) == 0 {
		return err
	}
	count := strconv.Itoa(len(ids))
	if len(ids) == store.MaxReusedIDs {
		count += "+"
	}
	examples := hetu.Redact(strings.Join(ids[:min(len(ids), shown)], ", "), "…")
	d.receipt.Warnings = append(d.receipt.Warnings, i18n.M("intake.reused_ids", count, examples))
	return err
}
