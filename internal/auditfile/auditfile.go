// Package auditfile reads files of standard audit messages: FHIR AuditEvent and ATNA AuditMessage.
package auditfile

import (
	"context"
	"io"
	"time"

	"omavalvonta/internal/atna"
	"omavalvonta/internal/event"
	"omavalvonta/internal/fault"
	"omavalvonta/internal/fhir"
	"omavalvonta/internal/logfile"
	"omavalvonta/internal/table"
)

// Format is a standard that a file is written in. It is also the Format of the file's summary.
type Format string

// The formats. OtherMarkup is XML or HTML that is neither standard, which Read refuses.
const (
	None        Format = ""
	FHIR        Format = "fhir"
	ATNA        Format = "atna"
	OtherMarkup Format = "markup"
)

// headSize is how much of a file its format is told by.
const headSize = 256 << 10

// open takes in the markup that a reader of tables must refuse.
func open(content *io.SectionReader, options logfile.Options) (file *table.File, isMarkup bool, err error) {
	file, err = table.Open(content, table.Options{Encoding: options.Encoding})
	if refusal := fault.As(err); refusal != nil && refusal.Message.Key == "table.markup" {
		return file, true, nil
	}
	return file, false, err
}

// Detect tells a file's format by its start. A file that cannot be opened is None, and is for
// logfile to refuse.
func Detect(content *io.SectionReader, options logfile.Options) Format {
	file, isMarkup, err := open(io.NewSectionReader(content, 0, min(content.Size(), headSize)), options)
	switch {
	case err != nil || file.IsWorkbook():
		return None
	case atna.Detect(file.Start()):
		return ATNA
	case fhir.Detect(file.Start()):
		return FHIR
	case isMarkup:
		return OtherMarkup
	}
	return None
}

// Read passes every message of a file of the detected format to the sink, as events or as a
// rejection. An error refuses the whole file, even if some have been passed already.
func Read(ctx context.Context, format Format, content *io.SectionReader, options logfile.Options, sink logfile.Sink) (logfile.Summary, error) {
	if format != FHIR && format != ATNA {
		return logfile.Summary{}, fault.New(fault.Invalid, "auditfile.other_markup")
	}
	file, _, err := open(content, options)
	if err != nil {
		return logfile.Summary{}, err
	}
	if options.Now.IsZero() {
		options.Now = time.Now()
	}
	r := &reading{Sink: sink, ctx: ctx, file: file, options: options, size: content.Size(), passes: 1}
	var summary logfile.Summary
	if format == ATNA {
		summary, err = atna.Read(ctx, r.restart(), r)
	} else {
		r.passes = 2
		summary, err = r.readFHIR()
	}
	if err != nil {
		return logfile.Summary{}, err
	}
	sink.Progress(r.size, r.size)
	summary.Warnings = append(file.Warnings, summary.Warnings...)
	return summary, nil
}

// reading is the file's text, which reports progress as it is read, and the sink for its events.
type reading struct {
	logfile.Sink
	ctx     context.Context
	file    *table.File
	options logfile.Options
	text    *table.Text
	size    int64
	// passes is how many times the text will be read, and begun how many of those have.
	passes, begun int64
}

func (r *reading) restart() io.Reader {
	r.text = r.file.Text()
	r.begun++
	return r
}

// Read implements io.Reader.
func (r *reading) Read(buffer []byte) (int, error) {
	if err := r.ctx.Err(); err != nil {
		return 0, err
	}
	if r.text.Buffered() == 0 {
		r.Progress(((r.begun-1)*r.size+r.text.Offset())/r.passes, r.size)
	}
	return r.text.Read(buffer)
}

// Event implements logfile.Sink.
func (r *reading) Event(e *event.Event) error {
	e.Source = r.options.Source
	return r.Sink.Event(e)
}
