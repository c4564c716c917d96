// Package listfile reads a list, such as the staff list, from the same kinds of file as a log.
package listfile

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/tidwall/gjson"

	"omavalvonta/internal/fault"
	"omavalvonta/internal/i18n"
	"omavalvonta/internal/logfile"
	"omavalvonta/internal/table"
)

// MaxRows bounds a list, which is held in memory whole.
const MaxRows = 1_000_000

// Column is a list's column: its name, and the headers that mean it beside its Header in each language.
type Column struct {
	Name  string
	Other []string
	// Key marks the columns of which a file must have at least one.
	Key bool
}

// Layout is the columns of a list. Any others in a file are ignored, with a warning.
type Layout []Column

// AnyOther as the name of a layout's last column says that others are expected and need no warning.
const AnyOther = "…"

// reader is one reading of one file.
type reader struct {
	layout  Layout
	names   map[string]int
	file    *table.File
	order   logfile.DateOrder
	ignored []string
	// skipped counts the rows before the first header.
	skipped int
}

// Read passes each row to take. A row that take leaves failed goes to reject. An error refuses the file.
func Read(ctx context.Context, content *io.SectionReader, options logfile.Options, layout Layout,
	take func(*Row), reject func(logfile.Rejection) error) (warnings []i18n.Message, err error) {
	r := &reader{layout: layout, names: map[string]int{}, order: options.DateOrder}
	for i, column := range layout {
		for _, name := range append([]string{column.Name}, column.Other...) {
			r.names[logfile.HeaderKey(name)] = i
		}
		for _, lang := range i18n.Langs {
			r.names[logfile.HeaderKey(column.Header(lang))] = i
		}
	}
	if r.file, err = table.Open(content, table.Options{Encoding: options.Encoding, Sheet: options.Sheet, IsHeader: r.isHeader}); err != nil {
		return nil, err
	}
	count := 0
	err = r.each(func(row *Row) error {
		if count++; count > MaxRows {
			return fault.New(fault.TooLarge, "listfile.too_many_rows", strconv.Itoa(MaxRows))
		}
		if row.cause.Key == "" {
			take(row)
		}
		if row.refusal != nil || row.cause.Key == "" {
			return cmp.Or(row.refusal, ctx.Err())
		}
		return reject(logfile.Rejection{Line: row.Line, Sheet: row.sheet, Raw: row.raw(), Cause: row.cause})
	})
	warnings = r.file.Warnings
	if slices.Sort(r.ignored); len(r.ignored) > 0 && layout[len(layout)-1].Name != AnyOther {
		warnings = append(warnings, i18n.M("listfile.ignored_columns", strings.Join(slices.Compact(r.ignored), ", ")))
	}
	if r.skipped > 0 {
		warnings = append(warnings, i18n.M("listfile.skipped_rows", strconv.Itoa(r.skipped)))
	}
	return warnings, err
}

func (r *reader) isHeader(cells []string) bool {
	return slices.ContainsFunc(cells, func(cell string) bool {
		// Longer text is a whole row, offered by a wrong guess at the separator.
		i, known := r.names[logfile.HeaderKey(cell[:min(len(cell), 60)])]
		return known && r.layout[i].Key
	})
}

func (r *reader) noHeader() error {
	refusal := fault.New(fault.Invalid, "listfile.no_header")
	refusal.Message = refusal.Message.With(r.layout[0].usualHeader())
	return refusal
}

// set gives a cell to the column that its header names. Of two such columns, a filled one wins.
func (r *reader) set(row *Row, header, text string) {
	if i, known := r.names[logfile.HeaderKey(header)]; known {
		row.cells[i] = cell{text: cmp.Or(row.cells[i].text, logfile.CellText(text)), header: header}
	} else if text != "" && header != "" && len(r.ignored) < 20 && !slices.Contains(r.ignored, header) {
		r.ignored = append(r.ignored, header)
	}
}

func (r *reader) newRow(line int, raw func() string) *Row {
	return &Row{Line: line, reader: r, cells: make([]cell, len(r.layout)), raw: raw}
}

// each goes through the file from its start.
func (r *reader) each(visit func(*Row) error) error {
	if logfile.IsJSON(r.file) {
		return r.eachObject(visit)
	}
	var header []string
	skipped, sheet, sawHeader := 0, 0, false
	for rows := r.file.Rows(); ; {
		next, err := rows.Next()
		switch {
		case errors.Is(err, io.EOF) && !sawHeader:
			return r.noHeader()
		case errors.Is(err, io.EOF):
			r.skipped = skipped
			return nil
		case err != nil:
			return err
		case next.IsHeader:
			header, sheet, sawHeader = slices.Clone(next.Cells), next.SheetNumber, true
		case header == nil || next.SheetNumber != sheet:
			skipped++
		default:
			if err := visit(r.rowOf(header, next)); err != nil {
				return err
			}
		}
	}
}

func (r *reader) rowOf(header []string, from *table.Row) *Row {
	row := r.newRow(from.Line, from.Raw)
	row.sheet = from.Sheet
	for i, name := range header {
		text := ""
		if i < len(from.Cells) {
			text = from.Cells[i]
		}
		r.set(row, name, text)
	}
	if from.Flaw == table.TooManyCells || from.Flaw == table.RowsInCell {
		row.Fail("listfile.shifted_cells")
	}
	return row
}

// maxJSONSize bounds a JSON array, which is parsed in memory.
const maxJSONSize = 64 << 20

func (r *reader) eachObject(visit func(*Row) error) error {
	text, err := io.ReadAll(io.LimitReader(r.file.Text(), maxJSONSize+1))
	if err != nil {
		return err
	}
	if len(text) > maxJSONSize {
		return fault.New(fault.TooLarge, "listfile.json_too_large", strconv.Itoa(maxJSONSize>>20))
	}
	objects := strings.Split(string(text), "\n")
	if whole := gjson.ParseBytes(text); whole.IsArray() && json.Valid(text) {
		objects = nil
		for _, object := range whole.Array() {
			objects = append(objects, object.Raw)
		}
	}
	for i, object := range objects {
		if strings.TrimSpace(object) == "" {
			continue
		}
		row := r.newRow(i+1, func() string { return object })
		if parsed := gjson.Parse(object); parsed.IsObject() && json.Valid([]byte(object)) {
			parsed.ForEach(func(key, value gjson.Result) bool {
				r.set(row, key.String(), table.Clean(value.String()))
				return true
			})
		} else {
			row.Fail("listfile.not_an_object")
		}
		if err := visit(row); err != nil {
			return err
		}
	}
	return nil
}
