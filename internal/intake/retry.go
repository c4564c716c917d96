package intake

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"strconv"
	"strings"

	"omavalvonta/internal/access"
	"omavalvonta/internal/event"
	"omavalvonta/internal/fault"
	"omavalvonta/internal/i18n"
	"omavalvonta/internal/logfile"
	"omavalvonta/store"
)

const (
	// maxRetried is how many rejected rows can be tried at once. Past it, the file is the thing to import again.
	maxRetried = 10_000
	// remarkCorrected marks an event that is not quite as its source gave it (LRY1).
	remarkCorrected = "corrected"
)

// resolvedRows holds, under the id of a retry, the numbers of the rows that it took in.
var resolvedRows = store.NewTable[[]int]("resolved")

// Retryable reports whether the import has rejected rows to try again.
func (r Receipt) Retryable() bool { return r.List == "" && r.Void == nil && r.Unresolved() > 0 }

// RejectedRow is a rejected row as it stands now. Raw is in the form in which it can be corrected.
type RejectedRow struct {
	logfile.Rejection
	// Number counts the import's rejected rows from 1.
	Number int
	Header string
	// ResolvedBy is the import that took the row in, or 0.
	ResolvedBy int64
}

// RejectedRows is Rejected with each row's header and fate.
func RejectedRows(ctx context.Context, s *store.Store, actor access.Actor, r Receipt, skip, limit int) ([]RejectedRow, error) {
	rejected, err := Rejected(ctx, s, actor, r.ID, skip, limit)
	if err != nil {
		return nil, err
	}
	rows := make([]RejectedRow, len(rejected))
	for i, row := range rejected {
		row.Raw = editable(row.Sheet, row.Raw)
		rows[i] = RejectedRow{Rejection: row, Number: skip + i + 1, Header: headerAbove(r.Headers, row.Sheet, row.Line)}
	}
	for _, retry := range r.Retries {
		numbers, _, err := resolvedRows.Get(ctx, s, retry.ImportID)
		if err != nil {
			return nil, err
		}
		for _, number := range numbers {
			if i := number - skip - 1; i >= 0 && i < len(rows) && !retry.Voided {
				rows[i].ResolvedBy = retry.ImportID
			}
		}
	}
	return rows, nil
}

// Retry names the rejected rows to try again, under the source's present profile.
type Retry struct {
	ImportID int64
	// Row is the number of one row, or 0 for all that are unresolved.
	Row int
	// Text, if set, stands in for that one row.
	Text string
}

// Rows returns the import and its rows to try, as they were rejected.
func (retry Retry) Rows(ctx context.Context, s *store.Store, actor access.Actor) (Receipt, []RejectedRow, error) {
	r, err := ReceiptByID(ctx, s, retry.ImportID)
	if err != nil {
		return r, nil, err
	}
	skip, limit := 0, maxRetried
	if retry.Row > 0 {
		skip, limit = retry.Row-1, 1
	} else if r.Rejected > maxRetried && r.Channel == "" {
		return r, nil, fault.New(fault.TooLarge, "import.too_many_to_retry", strconv.Itoa(maxRetried))
	}
	rows, err := RejectedRows(ctx, s, actor, r, skip, limit)
	rows = slices.DeleteFunc(rows, func(row RejectedRow) bool { return row.ResolvedBy != 0 })
	if err == nil && (len(rows) == 0 || !r.Retryable()) {
		return r, nil, fault.New(fault.Conflict, "import.nothing_to_retry")
	}
	return r, rows, err
}

// PreviewRetry stores nothing.
func PreviewRetry(ctx context.Context, s *store.Store, actor access.Actor, retry Retry, options Options) (*Preview, error) {
	p := &Preview{Options: options, Profile: settingsOf(options.Read)}
	return p, p.dryRun(func(options Options) (Result, error) { return ImportRetry(ctx, s, actor, retry, options) })
}

// ImportRetry stores the rows that can now be read, as an import of their own. The rest stay with the
// import that rejected them.
func ImportRetry(ctx context.Context, s *store.Store, actor access.Actor, retry Retry, options Options) (Result, error) {
	original, rows, err := retry.Rows(ctx, s, actor)
	if err != nil {
		return Result{}, err
	}
	var resolved []int
	options.Source = original.Source
	result, err := run(ctx, s, actor, original.FileName, options, func(d *delivery) error {
		d.receipt.RetryOf = original.ID
		read, err := d.readOptions(ctx)
		if err != nil {
			return err
		}
		for i, row := range rows {
			d.Progress(int64(i), int64(len(rows)))
			taken, err := d.retryRow(ctx, row, cmp.Or(retry.Text, row.Raw), forText(read))
			if err != nil {
				return err
			}
			if taken {
				resolved = append(resolved, row.Number)
			}
		}
		if len(resolved) == 0 && !options.DryRun {
			return fault.New(fault.Conflict, "import.nothing_to_import")
		}
		return nil
	})
	if err != nil || options.DryRun {
		return result, err
	}
	return result, s.Write(ctx, func(tx *store.Tx) error {
		// It is read anew, as a live channel may have added to it meanwhile.
		original, _, err := receipts.Get(tx.Context(), tx, original.ID)
		if err != nil {
			return err
		}
		original.Retries = append(original.Retries, Retried{ImportID: result.ID, Rows: len(resolved)})
		return errors.Join(resolvedRows.Put(tx, result.ID, resolved), receipts.Put(tx, original.ID, original))
	})
}

// retryRow reads a row as a file of its own, so that there is no doubt of which rows got in.
func (d *delivery) retryRow(ctx context.Context, row RejectedRow, text string, options logfile.Options) (taken bool, err error) {
	var held heldRows
	summary, err := ReadFile(ctx, textContent(strings.TrimPrefix(row.Header+"\n"+text, "\n")), options, &held)
	switch found := fault.As(err); {
	case found != nil:
		held.cause = found.Message
	case err != nil:
		return false, err
	case len(held.events) == 0 && held.cause.Key == "":
		held.cause = i18n.M("import.not_an_event")
	}
	if held.cause.Key != "" {
		if !d.options.DryRun {
			return false, nil
		}
		return false, d.Reject(logfile.Rejection{Line: row.Line, Raw: text, Cause: held.cause})
	}
	for _, warning := range summary.Warnings {
		if !slices.ContainsFunc(d.receipt.Warnings, func(m i18n.Message) bool { return m.Key == warning.Key }) {
			d.receipt.Warnings = append(d.receipt.Warnings, warning)
		}
	}
	for i := range held.events {
		e := &held.events[i]
		if text != row.Raw {
			e.Remarks = e.Remarks.With(remarkCorrected)
		}
		if err := d.Event(e); err != nil {
			return false, err
		}
	}
	return true, nil
}

// heldRows is a logfile.Sink for a few rows that stand or fall together.
type heldRows struct {
	events []event.Event
	cause  i18n.Message
}

func (h *heldRows) Event(e *event.Event) error {
	h.events = append(h.events, *e)
	return nil
}

func (h *heldRows) Reject(row logfile.Rejection) error {
	h.cause = row.Cause
	return nil
}

func (h *heldRows) Progress(_, _ int64) {}
