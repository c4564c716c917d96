// Package demo fills a new installation with an invented clinic and pharmacy.
package demo

import (
	"context"
	"errors"
	"path/filepath"
	"time"

	"omavalvonta/internal/access"
	"omavalvonta/internal/event"
	"omavalvonta/internal/intake"
	"omavalvonta/internal/integrity"
	"omavalvonta/internal/organisation"
	"omavalvonta/internal/setup"
	"omavalvonta/internal/synth"
	"omavalvonta/store"
)

// The demo's account. Its password is public, which is safe because a demo holds nothing real.
const (
	Login    = "valvoja"
	Password = "kokeilen2demoa"
)

const seed = 1

// Build makes the installation, with a year of events up to now. Zero events means a natural number.
func Build(ctx context.Context, config store.Config, now time.Time, events int) error {
	made, err := setup.Create(ctx, config, setup.Form{
		Organisation: organisation.Organisation{
			Name: synth.ClinicName, BusinessID: "1234567-1", Demo: true,
			ContactName: "Vieno Valvoja", ContactDetails: "tietosuoja@klinikka.example",
		},
		Login: Login, Name: "Vieno Valvoja", Password: Password,
	}, access.Place{})
	if err != nil {
		return err
	}
	world := synth.New(synth.Options{Seed: seed, Until: now, Events: events})
	if err = fill(ctx, made.Store, world); err == nil {
		err = integrity.Schedule(ctx, made.Store, made.First.Actor(access.Place{}), filepath.Join(filepath.Dir(config.DataFolder), "arkisto"), nil)
	}
	return errors.Join(err, made.Store.Close())
}

func fill(ctx context.Context, s *store.Store, world *synth.World) error {
	actor := access.System(access.Place{})
	for _, source := range []string{synth.ClinicSource, synth.PharmacySource} {
		_, err := intake.ImportEvents(ctx, s, actor, "demo-"+source, intake.Options{Source: source}, func(add func(*event.Event) error) error {
			for e := range world.Events() {
				if e.Source != source {
					continue
				}
				if err := add(e); err != nil {
					return err
				}
			}
			return nil
		})
		if err != nil {
			return err
		}
	}
	if err := addLists(ctx, s, actor, world); err != nil {
		return err
	}
	if err := addRequests(ctx, s, world); err != nil {
		return err
	}
	if err := addDisclosures(ctx, s, actor, world); err != nil {
		return err
	}
	if err := addReviews(ctx, s); err != nil {
		return err
	}
	_, err := s.Verify(ctx, actor, nil)
	return err
}
