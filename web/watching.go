package web

import (
	"context"
	"time"

	"omavalvonta/internal/attention"
	"omavalvonta/internal/finding"
)

// startWatching analyses what arrives, by whatever way or process, and tells of what waits.
func (s *Server) startWatching() {
	var follower finding.Follower
	s.every(3*time.Second, "analysis", func(ctx context.Context) error { return follower.Follow(ctx, s.store.Load()) })
	s.every(5*time.Minute, "e-mail", func(ctx context.Context) error { return attention.Mail(ctx, s.store.Load()) })
}
