// Package intake takes events from their sources into the log, and accounts for every row.
package intake

import (
	"cmp"
	"context"
	"slices"
	"strings"
	"time"

	"omavalvonta/internal/access"
	"omavalvonta/internal/event"
	"omavalvonta/internal/fault"
	"omavalvonta/internal/validate"
	"omavalvonta/store"
)

// Source is a system whose log is collected (LK12).
type Source struct {
	ID      int64     `json:"id"`
	Name    string    `json:"name" form:"source" validate:"required,max=100,line"`
	Created time.Time `json:"created"`
}

var sources = store.NewTable[Source]("source")

// Sources lists them by name.
func Sources(ctx context.Context, v store.View) ([]Source, error) {
	all, err := sources.All(ctx, v)
	slices.SortFunc(all, func(a, b Source) int { return cmp.Compare(event.Fold(a.Name), event.Fold(b.Name)) })
	return all, err
}

// sourceNamed returns the source, or a new one with no id. Letter case does not make a new source,
// which would store every event a second time.
func sourceNamed(ctx context.Context, v store.View, name string) (Source, error) {
	source := Source{Name: strings.TrimSpace(name)}
	if err := validate.Struct(source); err != nil {
		return source, err
	}
	if event.Fold(name) == event.OwnSource {
		return source, fault.InField("source", "intake.source_reserved")
	}
	all, err := sources.All(ctx, v)
	if i := slices.IndexFunc(all, func(s Source) bool { return event.Fold(s.Name) == event.Fold(name) }); i >= 0 {
		return all[i], nil
	}
	return source, err
}

// ensureSource creates a source at its first import.
func ensureSource(tx *store.Tx, name string) (Source, error) {
	source, err := sourceNamed(tx.Context(), tx, name)
	if err != nil || source.ID != 0 {
		return source, err
	}
	if source.ID, err = sources.NextID(tx); err != nil {
		return source, err
	}
	source.Created = tx.Now()
	return source, sources.Put(tx, source.ID, source)
}

// EnsureSource returns the source of that name, and creates it if there is none. Importing and setting
// up delivery both do so.
func EnsureSource(ctx context.Context, s *store.Store, actor access.Actor, name string) (source Source, err error) {
	if err := actor.Need(access.Monitor); err != nil && !actor.Rights.Has(access.Admin) {
		return source, err
	}
	if source, err = sourceNamed(ctx, s, name); err != nil || source.ID != 0 {
		return source, err
	}
	err = s.Write(ctx, func(tx *store.Tx) (err error) {
		source, err = ensureSource(tx, name)
		return err
	})
	return source, err
}

// SourceByID returns one source.
func SourceByID(ctx context.Context, v store.View, id int64) (Source, error) {
	source, found, err := sources.Get(ctx, v, id)
	if err == nil && !found {
		return source, fault.New(fault.NotFound, "intake.no_such_source")
	}
	return source, err
}
