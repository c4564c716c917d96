// Package attention gathers what needs someone's attention now, for the home page and the e-mail.
package attention

import (
	"context"
	"errors"
	"slices"

	"omavalvonta/internal/disclosure"
	"omavalvonta/internal/finding"
	"omavalvonta/internal/health"
	"omavalvonta/internal/integrity"
	"omavalvonta/internal/monitoring"
	"omavalvonta/internal/notify"
	"omavalvonta/internal/request"
	"omavalvonta/internal/retention"
	"omavalvonta/store"
)

// Now says nothing of any person.
type Now struct {
	Findings finding.Summary
	Requests request.Summary
	Notices  disclosure.Summary
	Sources  health.Summary
	// RecordDue is set while last month's self-monitoring is not signed off.
	RecordDue    bool
	Verification store.Verification
	Archives     integrity.Folders
	// PurgeWaits is set while destruction has stopped for confirmation.
	PurgeWaits bool

	archiveOverdue bool
}

// Gather returns all that could be read, even with an error, since damage is itself something to show.
func Gather(ctx context.Context, s *store.Store) (n Now, err error) {
	var errs [8]error
	n.Findings, errs[0] = finding.Summarise(ctx, s)
	n.Requests, errs[1] = request.Summarise(ctx, s)
	n.Sources, errs[2] = health.Summarise(ctx, s)
	n.RecordDue, errs[3] = monitoring.IsDue(ctx, s)
	n.Verification, _, errs[4] = s.LastVerification(ctx)
	n.Archives, errs[5] = integrity.ArchiveFolders(ctx, s)
	n.PurgeWaits, errs[6] = retention.IsWaiting(ctx, s)
	n.Notices, errs[7] = disclosure.Summarise(ctx, s)
	n.archiveOverdue = n.Archives.Overdue(s.Now())
	return n, errors.Join(errs[:]...)
}

// Mail sends the e-mail if one is due.
func Mail(ctx context.Context, s *store.Store) error {
	return notify.SendIfDue(ctx, s, func(ctx context.Context) (notify.Waiting, error) {
		n, err := Gather(ctx, s)
		waiting := notify.Waiting{
			NewFindings: n.Findings.New, BreachesToNotify: n.Findings.Breaches, RequestsDue: n.Requests.DueSoon + n.Requests.Late,
			NoticesToFile: n.Notices.Unfiled, Damaged: !n.Verification.Intact(), ArchiveOverdue: n.archiveOverdue,
		}
		for _, source := range n.Sources.Troubled {
			if slices.Contains(source.Problems, health.Silent) {
				waiting.SilentSources++
			}
		}
		if waiting.Damaged {
			return waiting, nil
		}
		return waiting, err
	})
}
