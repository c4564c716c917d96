package logfile

import (
	"context"
	"errors"
	"io"
	"slices"
	"time"

	"omavalvonta/internal/fault"
	"omavalvonta/internal/table"
)

const recordsPerProgress = 2048

// Read passes every row of the file to the sink, as events or as a rejection. An error refuses the
// whole file, even if some of its rows have been passed already.
func Read(ctx context.Context, file *io.SectionReader, options Options, sink Sink) (Summary, error) {
	if !slices.Contains([]DateOrder{DetectOrder, DayFirst, MonthFirst}, options.DateOrder) {
		return Summary{}, fault.InField("date-order", "logfile.unknown_date_order", string(options.DateOrder))
	}
	if options.Now.IsZero() {
		options.Now = time.Now()
	}
	content, err := table.Open(io.NewSectionReader(cancellable{ctx, file}, 0, file.Size()),
		table.Options{Encoding: options.Encoding, Sheet: options.Sheet, IsHeader: isHeader})
	if err != nil {
		return Summary{}, err
	}
	format, open := detectFormat(content)
	builder := newBuilder(options, sink, newTimeline(open, options.DateOrder, content.Date1904()))
	records := open()
	err = each(records, func(r *record) error {
		if r.ordinal%recordsPerProgress == 0 {
			sink.Progress(records.offset(), file.Size())
		}
		return builder.take(r)
	})
	if err != nil {
		return Summary{}, err
	}
	sink.Progress(file.Size(), file.Size())
	return Summary{Format: format, Warnings: append(content.Warnings, builder.warnings.messages()...)}, nil
}

// detectFormat returns the format's name, and a way to read the file from its start.
func detectFormat(file *table.File) (string, func() records) {
	switch start := file.Start(); {
	case file.IsWorkbook():
		return "xlsx", func() records { return newTableRecords(file) }
	case jsonDocumentStart.MatchString(start):
		return "json", func() records { return newJSONRecords(file, nextInDocument) }
	case jsonLinesStart.MatchString(start):
		return "jsonl", func() records { return newJSONRecords(file, nextLine) }
	}
	return "csv", func() records { return newTableRecords(file) }
}

func each(from records, visit func(*record) error) error {
	for {
		next, err := from.next()
		if errors.Is(err, io.EOF) {
			return nil
		}
		if err == nil {
			err = visit(next)
		}
		if err != nil {
			return err
		}
	}
}

// cancellable ends every pass over the file when the context ends.
type cancellable struct {
	ctx  context.Context
	file io.ReaderAt
}

func (c cancellable) ReadAt(buffer []byte, offset int64) (int, error) {
	if err := c.ctx.Err(); err != nil {
		return 0, err
	}
	return c.file.ReadAt(buffer, offset)
}
