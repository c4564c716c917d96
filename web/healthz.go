package web

import (
	"context"
	"fmt"
	"net/http"
	"time"

	"omavalvonta/internal/organisation"
)

const healthTimeout = 3 * time.Second

// serveHealth is for a monitoring program, so its one word is not translated.
func (s *Server) serveHealth(w http.ResponseWriter, r *http.Request) {
	if !s.storeAnswers(r.Context()) {
		http.Error(w, "unavailable", http.StatusServiceUnavailable)
		return
	}
	fmt.Fprintln(w, "ok")
}

// storeAnswers reads a sealed record, which takes both the database and the key.
func (s *Server) storeAnswers(ctx context.Context) bool {
	installation := s.store.Load()
	if installation == nil {
		return false
	}
	ctx, cancel := context.WithTimeout(ctx, healthTimeout)
	defer cancel()
	_, err := organisation.Get(ctx, installation)
	return err == nil
}
