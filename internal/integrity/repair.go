package integrity

import (
	"context"
	"strings"

	"omavalvonta/internal/access"
	"omavalvonta/internal/validate"
	"omavalvonta/store"
)

// Repair deals with a failed verification, for an administrator or the holder of the key. The folder
// may be empty only by choice, since what the archive could give back is otherwise written off.
func Repair(ctx context.Context, s *store.Store, actor access.Actor, reason, folder string, progress store.Progress) (store.Repaired, error) {
	if err := actor.Need(access.Admin); err != nil && actor.Login != "" {
		return store.Repaired{}, err
	}
	typed := struct {
		Reason string `form:"reason" validate:"required,max=1000"`
	}{strings.TrimSpace(reason)}
	if err := validate.Struct(typed); err != nil {
		return store.Repaired{}, err
	}
	return s.Repair(ctx, actor, typed.Reason, folder, progress)
}
