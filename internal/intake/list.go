package intake

import (
	"context"
	"errors"

	"omavalvonta/internal/access"
	"omavalvonta/internal/event"
	"omavalvonta/internal/i18n"
	"omavalvonta/internal/listfile"
	"omavalvonta/store"
)

// List is a list on its way in. One value serves one file.
type List interface {
	// Name has the label "list.<name>".
	Name() string
	Layout() listfile.Layout
	// Begin is told whose list it is, and may load what is stored already.
	Begin(ctx context.Context, s *store.Store, actor access.Actor, source string) error
	// Take gathers a row, or fails it.
	Take(row *listfile.Row)
	// Save stores what was gathered, unless this is a dry run. It returns how many rows changed something.
	Save(ctx context.Context, dryRun bool) (changed int, warnings []i18n.Message, err error)
}

// ImportList reads the whole file and then updates the list. A row counts as stored if it changed
// something, and as a duplicate if not.
func ImportList(ctx context.Context, s *store.Store, actor access.Actor, list List, file File, options Options) (Result, error) {
	source, err := sourceNamed(ctx, s, options.Source)
	if err != nil {
		return Result{}, err
	}
	if err := list.Begin(ctx, s, actor, source.Name); err != nil {
		return Result{}, err
	}
	r := Receipt{Source: source.Name, List: list.Name(), FileName: file.Name, By: actor.Name, Started: s.Now()}
	if r.SHA256, err = file.hash(); err != nil {
		return Result{}, err
	}
	rejected := rejects{spool: s.NewSpool()}
	defer rejected.spool.Close()
	taken := 0
	r.Warnings, err = listfile.Read(ctx, file.Content, options.Read, list.Layout(), func(row *listfile.Row) {
		if list.Take(row); !row.Failed() {
			taken++
		}
	}, rejected.add)
	if err != nil {
		return Result{}, refuse(ctx, s, actor, r, options, err)
	}
	changed, warnings, err := list.Save(ctx, options.DryRun)
	if err != nil {
		return Result{}, refuse(ctx, s, actor, r, options, err)
	}
	r.Counts = Counts{Read: taken + rejected.count, Stored: changed, Duplicate: taken - changed, Rejected: rejected.count}
	r.Warnings, r.Finished = append(r.Warnings, warnings...), s.Now()
	if options.DryRun {
		return Result{Receipt: r, Sample: rejected.sample}, nil
	}
	err = s.Write(ctx, func(tx *store.Tx) (err error) {
		if r.ID, err = receipts.NextID(tx); err != nil {
			return err
		}
		entry := actor.Entry(event.KindSettings, event.ActionReceive, "import", r.facts().With("list", r.List).And(r.Counts.facts()))
		return errors.Join(tx.Log(entry), receipts.Put(tx, r.ID, r))
	})
	if err == nil {
		err = rejected.keep(ctx, s, r.ID)
	}
	return Result{Receipt: r, Sample: rejected.sample}, err
}
