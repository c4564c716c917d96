package intake

import (
	"bytes"
	"context"
	"encoding/csv"
	"errors"
	"io"
	"regexp"
	"slices"
	"strings"

	"omavalvonta/internal/logfile"
	"omavalvonta/internal/table"
)

// maxHeaders bounds what a receipt keeps. A row below further ones has no header, and cannot be retried.
const maxHeaders = 100

// Header is a header row of an imported table. A rejected row can be read again only under its own.
type Header struct {
	Sheet string `json:"sheet,omitempty"`
	Line  int    `json:"line"`
	Text  string `json:"text"`
}

// dateOrClock spares the reader the question of whether an ordinary row is a header.
var dateOrClock = regexp.MustCompile(`\d[./-]\d+[./-]\d\d|\d{8}|\d:\d\d`)

// headersOf finds a table's headers. A row is one if the reader accepts a file of that row alone.
func headersOf(ctx context.Context, content *io.SectionReader, options logfile.Options) ([]Header, error) {
	alone := forText(options)
	isHeader := func(cells []string) bool {
		if len(cells) < 2 || slices.ContainsFunc(cells, dateOrClock.MatchString) {
			return false
		}
		_, err := logfile.Read(ctx, textContent(joinCells(cells)), alone, &heldRows{})
		return err == nil
	}
	settings := settingsOf(options)
	file, err := table.Open(content, table.Options{Encoding: settings.Encoding, Sheet: settings.Sheet, IsHeader: isHeader})
	if err != nil {
		return nil, err
	}
	var headers []Header
	for rows := file.Rows(); ctx.Err() == nil; {
		row, err := rows.Next()
		if errors.Is(err, io.EOF) {
			break
		}
		if err != nil {
			return nil, err
		}
		if !row.IsHeader {
			continue
		}
		header := Header{Sheet: row.Sheet, Line: row.Line, Text: editable(row.Sheet, row.Raw())}
		switch {
		case headerAbove(headers, row.Sheet, row.Line) == header.Text: // A printout repeats it on every page.
		case len(headers) == maxHeaders:
			return append(headers, Header{Sheet: row.Sheet, Line: row.Line}), nil
		default:
			headers = append(headers, header)
		}
	}
	return headers, ctx.Err()
}

func headerAbove(headers []Header, sheet string, line int) string {
	for _, header := range slices.Backward(headers) {
		if header.Sheet == sheet && header.Line < line {
			return header.Text
		}
	}
	return ""
}

// editable puts semicolons between a sheet's cells, since a tab can be neither seen nor typed in a form.
func editable(sheet, raw string) string {
	if sheet == "" {
		return raw
	}
	return joinCells(strings.Split(raw, "\t"))
}

func joinCells(cells []string) string {
	var line bytes.Buffer
	writer := csv.NewWriter(&line)
	writer.Comma = ';'
	_ = writer.WriteAll([][]string{cells}) // A buffer does not fail.
	return strings.TrimSuffix(line.String(), "\n")
}

func textContent(text string) *io.SectionReader {
	return io.NewSectionReader(strings.NewReader(text), 0, int64(len(text)))
}
