package web

import (
	"context"
	"errors"
	"time"

	"omavalvonta/internal/integrity"
	"omavalvonta/internal/retention"
)

// startNightlyWork waits a little first, so that catching up does not slow the start.
func (s *Server) startNightlyWork() {
	s.Go(func(ctx context.Context) {
		select {
		case <-time.After(time.Minute):
			s.every(10*time.Minute, "nightly work", s.nightlyWork)
		case <-ctx.Done():
		}
	})
}

// nightlyWork destroys and archives nothing while the log is damaged.
func (s *Server) nightlyWork(ctx context.Context) error {
	installation := s.store.Load()
	if intact, err := integrity.VerifyIfDue(ctx, installation); err != nil || !intact {
		return err
	}
	return errors.Join(retention.RunIfDue(ctx, installation), integrity.ArchiveIfDue(ctx, installation))
}
