package logfile

import (
	"context"
	"encoding/csv"
	"errors"
	"io"
	"time"

	"omavalvonta/internal/event"
	"omavalvonta/internal/i18n"
)

// Read passes every row of the file to the sink. An error refuses the whole file.
func Read(ctx context.Context, file *io.SectionReader, options Options, sink Sink) (Summary, error) {
	summary := Summary{Format: "csv"}
	rows := csv.NewReader(io.NewSectionReader(file, 0, file.Size()))
	header, err := rows.Read()
	for err == nil && ctx.Err() == nil {
		var cells []string
		if cells, err = rows.Read(); err != nil {
			break
		}
		e := event.Event{Kind: event.KindData}
		for i, cell := range cells {
			if field := event.FieldNamed(header[i]); field == event.FieldTime {
				e.Time, _ = time.Parse(time.RFC3339, cell)
			} else if field != nil && cell != "" {
				field.Set(&e, cell)
			}
		}
		e.Source = options.Source
		if line, _ := rows.FieldPos(0); e.Time.IsZero() {
			err = sink.Reject(Rejection{Line: line, Cause: i18n.M("field.time")})
		} else {
			err = sink.Event(&e)
		}
	}
	if errors.Is(err, io.EOF) {
		err = nil
	}
	return summary, errors.Join(err, ctx.Err())
}
