package logfile

import (
	"cmp"
	"context"
	"errors"
	"io"
	"time"
)

const recordsPerProgress = 2048

// Read passes every row of the file to the sink, as events or as a rejection. An error refuses the
// whole file, even if some of its rows have been passed already.
func Read(ctx context.Context, file *io.SectionReader, options Options, sink Sink) (Summary, error) {
	if err := options.DateOrder.check(); err != nil {
		return Summary{}, err
	}
	if options.Now.IsZero() {
		options.Now = time.Now()
	}
	in := newInput(ctx, file, options)
	if err := in.profile.Check(); err != nil {
		return Summary{}, err
	}
	summary, err := in.read(sink)
	if len(in.profile.Columns) > 0 && lacksHeader(err) {
		return Summary{}, in.explainChange()
	}
	return summary, err
}

func (in input) read(sink Sink) (Summary, error) {
	file, err := in.open(newMapper(in.profile))
	if err != nil {
		return Summary{}, err
	}
	builder := &builder{options: in.options, sink: sink, timeline: &timeline{
		open: file.records, date1904: file.Date1904(), inUTC: in.profile.Zone == ZoneUTC,
		chosen: cmp.Or(in.options.DateOrder, in.profile.DateOrder), isSaved: in.options.DateOrder == DetectOrder && in.profile.DateOrder != DetectOrder,
	}}
	records, size := file.records(), in.content.Size()
	err = each(records, func(r *record) error {
		if r.ordinal%recordsPerProgress == 0 {
			sink.Progress(records.offset(), size)
		}
		return builder.take(r)
	})
	if err == nil {
		err = file.checkWhole(&builder.watch)
	}
	if err != nil {
		return Summary{}, err
	}
	sink.Progress(size, size)
	return Summary{Format: file.format, Warnings: append(file.Warnings, builder.warnings.messages()...)}, nil
}

// checkWhole refuses for what only the whole file can show.
func (o opened) checkWhole(watch *clientWatch) error {
	switch m := o.mapper; {
	case !m.hasColumns():
		return watch.refusal()
	case !o.isJSON() || m.first == nil:
		return nil
	case watch.usesClientData:
		return cmp.Or(m.requireSeen((*column).isTime), m.requireSeen((*column).isUser), m.requireSeen((*column).isClient))
	default:
		return cmp.Or(m.requireSeen((*column).isTime), m.requireSeen((*column).isUser))
	}
}

// explainChange names the columns of a file that has too few of the profile's for its header to be found.
func (in input) explainChange() error {
	headers, err := in.findHeader()
	if err != nil {
		return err
	}
	return newMapper(in.profile).compare(headers, false).refusal()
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
