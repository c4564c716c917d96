package handlers

import (
	"context"

	"omavalvonta/internal/integrity"
	"omavalvonta/views"
)

// ShowIntegrity shows the last verification.
func ShowIntegrity(c *Call) error {
	verification, _, err := c.Store.LastVerification(c.ctx())
	if err != nil {
		return err
	}
	return c.render(views.Integrity(verification, integrity.Problems(c.Lang, verification)))
}

// Verify checks the log in the background.
func Verify(c *Call) error {
	s, actor := c.Store, c.Actor
	return c.startJob("integrity.verifying", func(ctx context.Context, progress func(float64)) (Handler, error) {
		_, err := s.Verify(ctx, actor, func(done, total int64) { progress(float64(done) / float64(max(total, 1))) })
		return redirectTo("/integrity"), err
	})
}
