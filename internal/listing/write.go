package listing

import (
	"bufio"
	"io"
	"iter"
	"slices"
	"strings"

	"omavalvonta/internal/describe"
	"omavalvonta/internal/event"
	"omavalvonta/internal/fault"
)

// Format is a form in which a listing is written.
type Format string

// The formats.
const (
	Table Format = "table"
	JSONL Format = "jsonl"
	CSV   Format = "csv"
	XLSX  Format = "xlsx"
)

var formatNames = []string{string(Table), string(JSONL), string(CSV), string(XLSX)}

// ParseFormat reads a format's name. Its error is a fault that lists the choices.
func ParseFormat(name string) (Format, error) {
	if folded := event.Fold(name); slices.Contains(formatNames, folded) {
		return Format(folded), nil
	}
	return "", unknownFormat(name)
}

func unknownFormat(name string) error {
	return fault.InField("format", "listing.unknown_format", name, strings.Join(formatNames, ", "))
}

type encoder interface {
	add(e *event.Event) error
	finish() error
}

// Write streams the events with their hetus removed, and returns their number. After an error the
// output is incomplete; if the first event is an error, such as a refused read, there is none.
func Write(out io.Writer, format Format, w describe.Words, events iter.Seq2[*event.Event, error]) (rows int, err error) {
	buffered := bufio.NewWriterSize(out, 64<<10)
	encoder, err := newEncoder(buffered, format, w)
	if err != nil {
		return 0, err
	}
	var clean event.Event
	for e, err := range events {
		if err != nil {
			return rows, err
		}
		clean = *e
		removeHetus(&clean)
		if err := encoder.add(&clean); err != nil {
			return rows, err
		}
		rows++
	}
	if err := encoder.finish(); err != nil {
		return rows, err
	}
	return rows, buffered.Flush()
}

func newEncoder(out *bufio.Writer, format Format, w describe.Words) (encoder, error) {
	switch format {
	case Table:
		return newTableEncoder(out, w), nil
	case JSONL:
		return jsonEncoder{out}, nil
	case CSV:
		return newCSVEncoder(out, w)
	case XLSX:
		return newExcelEncoder(out, w)
	}
	return nil, unknownFormat(string(format))
}
