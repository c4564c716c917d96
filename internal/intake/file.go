package intake

import (
	"context"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"io"

	"omavalvonta/internal/access"
	"omavalvonta/internal/event"
	"omavalvonta/internal/fault"
	"omavalvonta/internal/parallel"
	"omavalvonta/store"
)

// File is a log file to import.
type File struct {
	// Name has no folder in it.
	Name    string
	Content *io.SectionReader
}

// ImportFile reads the whole file and then stores the events that the log lacks. Every import is
// logged with the file's hash, a refused one too.
func ImportFile(ctx context.Context, s *store.Store, actor access.Actor, file File, options Options) (Result, error) {
	return run(ctx, s, actor, file.Name, options, func(d *delivery) error {
		read, err := d.readOptions(ctx)
		if err != nil {
			return err
		}
		hashed := parallel.Start(func() (err error) {
			d.receipt.SHA256, err = file.hash()
			return err
		})
		summary, err := ReadFile(ctx, file.Content, read, d)
		if err = errors.Join(err, hashed()); err != nil {
			return refuse(ctx, s, actor, d.receipt, options, err)
		}
		profile := settingsOf(read)
		d.receipt.Format, d.receipt.Warnings, d.receipt.ReadBy = summary.Format, summary.Warnings, profile.Digest()
		if isTable := summary.Format == "csv" || summary.Format == "xlsx"; isTable && d.rejects.count > 0 && !options.DryRun {
			d.receipt.Headers, err = headersOf(ctx, file.Content, read)
		}
		return err
	})
}

func (f File) hash() (string, error) {
	hash := sha256.New()
	_, err := io.Copy(hash, io.NewSectionReader(f.Content, 0, f.Content.Size()))
	return hex.EncodeToString(hash.Sum(nil)), err
}

// refuse logs a file that a fault kept out, and returns the fault.
func refuse(ctx context.Context, s *store.Store, actor access.Actor, r Receipt, options Options, cause error) error {
	if fault.As(cause) == nil || options.DryRun {
		return cause
	}
	entry := actor.Entry(event.KindApplication, event.ActionReceive, "import", r.fileFacts())
	entry.Outcome = event.OutcomeFailure
	return errors.Join(cause, s.Log(ctx, entry))
}

// ImportEvents imports events that come from no file. The function passes each one to add.
func ImportEvents(ctx context.Context, s *store.Store, actor access.Actor, name string, options Options,
	produce func(add func(*event.Event) error) error) (Result, error) {
	return run(ctx, s, actor, name, options, func(d *delivery) error { return produce(d.Event) })
}
