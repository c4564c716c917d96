package health

import (
	"context"
	"errors"

	"omavalvonta/internal/access"
	"omavalvonta/internal/event"
	"omavalvonta/internal/intake"
	"omavalvonta/internal/validate"
	"omavalvonta/store"
)

// typedDefaults is store.Defaults with the rules of its form.
type typedDefaults struct {
	ControllerID   string `form:"controller_id" validate:"max=100,line"`
	ControllerName string `form:"controller_name" validate:"max=200,line"`
	Register       string `form:"register" validate:"max=200,line"`
	UnitID         string `form:"unit_id" validate:"max=100,line"`
	UnitName       string `form:"unit_name" validate:"max=200,line"`
	Software       string `form:"software" validate:"max=200,line"`
}

// SetDefaults replaces what stands in where a source's rows lack it (LK13). The entry in the log has
// every value, so the entries together say what was in force when.
func SetDefaults(ctx context.Context, s *store.Store, actor access.Actor, sourceID int64, d store.Defaults) error {
	if err := actor.Need(access.Monitor); err != nil {
		return err
	}
	source, err := intake.SourceByID(ctx, s, sourceID)
	if err != nil {
		return err
	}
	if err := validate.Struct(typedDefaults(d)); err != nil {
		return err
	}
	facts := event.Facts("").With("source", source.Name).With("controller_id", d.ControllerID).With("controller", d.ControllerName).
		With("register", d.Register).With("unit_id", d.UnitID).With("unit", d.UnitName).With("software", d.Software)
	return s.Write(ctx, func(tx *store.Tx) error {
		return errors.Join(tx.SetDefaults(source.Name, d), tx.Log(actor.Entry(event.KindSettings, event.ActionAmend, "source_defaults", facts)))
	})
}
