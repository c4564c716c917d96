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
	"omavalvonta/internal/logfile"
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
		hashed := make(chan error)
		go func() {
			hash := sha256.New()
			_, err := io.Copy(hash, io.NewSectionReader(file.Content, 0, file.Content.Size()))
			d.receipt.SHA256 = hex.EncodeToString(hash.Sum(nil))
			hashed <- err
		}()
		read := options.Read
		read.Source, read.Now = d.source.Name, s.Now()
		summary, err := logfile.Read(ctx, file.Content, read, d)
		if err = errors.Join(err, <-hashed); fault.As(err) != nil && !options.DryRun {
			entry := actor.Entry(event.KindApplication, event.ActionReceive, "import", d.receipt.fileFacts())
			entry.Outcome = event.OutcomeFailure
			return errors.Join(err, s.Log(ctx, entry))
		}
		d.receipt.Warnings = summary.Warnings
		return err
	})
}

// ImportEvents imports events that come from no file. The function passes each one to add.
func ImportEvents(ctx context.Context, s *store.Store, actor access.Actor, name string, options Options,
	produce func(add func(*event.Event) error) error) (Result, error) {
	return run(ctx, s, actor, name, options, func(d *delivery) error { return produce(d.Event) })
}
