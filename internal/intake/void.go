package intake

import (
	"context"
	"errors"
	"strings"

	"omavalvonta/internal/access"
	"omavalvonta/internal/event"
	"omavalvonta/internal/fault"
	"omavalvonta/internal/validate"
	"omavalvonta/store"
)

// Void marks a whole import as made in error, with a logged reason. Its events stay in the log.
func Void(ctx context.Context, s *store.Store, actor access.Actor, importID int64, reason string) error {
	typed := struct {
		Reason string `form:"reason" validate:"required,max=1000"`
	}{strings.TrimSpace(reason)}
	if err := errors.Join(actor.Need(access.Monitor), validate.Struct(typed)); err != nil {
		return err
	}
	receipt, err := ReceiptByID(ctx, s, importID)
	if err != nil {
		return err
	}
	voids, err := s.Voids(ctx)
	if _, voided := voids[importID]; err != nil || voided {
		return err
	}
	if receipt.List != "" || receipt.Channel != "" {
		return fault.New(fault.Invalid, "intake.not_voidable")
	}
	return s.Write(ctx, func(tx *store.Tx) error {
		entry := actor.Entry(event.KindApplication, event.ActionDeprecate, "import_voided", receipt.facts().With("reason", typed.Reason))
		return errors.Join(tx.Void(store.Void{ImportID: importID, At: tx.Now(), By: actor.Name, Reason: typed.Reason}), tx.Log(entry))
	})
}

// VoidedFiles counts a source's voided imports by the hash of their file.
func VoidedFiles(ctx context.Context, s *store.Store, source string) (map[string]int, error) {
	voids, err := s.Voids(ctx)
	counts := map[string]int{}
	for id := range voids {
		r, _, err := receipts.Get(ctx, s, id)
		if err != nil {
			return nil, err
		}
		// A retry has no hash.
		if r.Source == source && r.SHA256 != "" {
			counts[r.SHA256]++
		}
	}
	return counts, err
}
