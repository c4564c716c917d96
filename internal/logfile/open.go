package logfile

import (
	"cmp"
	"context"
	"io"
	"slices"

	"omavalvonta/internal/fault"
	"omavalvonta/internal/table"
)

// input is a file with the settings that it is read by.
type input struct {
	content *io.SectionReader
	options Options
	profile Profile
}

func newInput(ctx context.Context, file *io.SectionReader, options Options) input {
	in := input{content: io.NewSectionReader(cancellable{ctx, file}, 0, file.Size()), options: options}
	if options.Profile == nil {
		return in
	}
	if !in.isOwnDespite(*options.Profile) {
		in.profile = *options.Profile
	}
	return in
}

// isOwnDespite looks at the file's first layout. The matter is settled before the file is read,
// since the profile's encoding, sheet, zone and date order would each misread our own files.
func (in input) isOwnDespite(profile Profile) bool {
	m := newMapper(Profile{})
	file, err := in.open(m)
	if err != nil {
		return false // Reading meets the error again, unless the profile is the cure for it.
	}
	records := file.records()
	for tries := 0; tries <= maxTitleRows && err == nil && m.first == nil; tries++ {
		_, err = records.next()
	}
	return m.first != nil && newMapper(profile).yieldsTo(m.first, file.isJSON())
}

// opened is a file whose format is known. It can be read any number of times.
type opened struct {
	*table.File
	format string
	mapper *mapper
}

func (in input) openTable(isHeader func([]string) bool) (*table.File, error) {
	return table.Open(in.content, table.Options{
		Encoding: in.options.Encoding, UsualEncoding: in.profile.Encoding, Sheet: cmp.Or(in.options.Sheet, in.profile.Sheet), IsHeader: isHeader,
	})
}

func (in input) open(m *mapper) (opened, error) {
	file, err := in.openTable(m.isHeader)
	if err != nil {
		return opened{}, err
	}
	format := "csv"
	switch start := file.Start(); {
	case file.IsWorkbook():
		format = "xlsx"
	case jsonDocumentStart.MatchString(start):
		format = "json"
	case jsonLinesStart.MatchString(start):
		format = "jsonl"
	}
	return opened{file, format, m}, nil
}

func (o opened) isJSON() bool { return o.format == "json" || o.format == "jsonl" }

// records starts at the first record.
func (o opened) records() records {
	switch o.format {
	case "json":
		return newJSONRecords(o.File, o.mapper, nextInDocument)
	case "jsonl":
		return newJSONRecords(o.File, o.mapper, nextLine)
	}
	return newTableRecords(o.File, o.mapper)
}

func lacksHeader(err error) bool {
	refusal := fault.As(err)
	return refusal != nil && slices.Contains([]string{"logfile.no_header", "logfile.no_time_column", "logfile.no_user_column"}, refusal.Message.Key)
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
