package logfile

import (
	"errors"
	"io"
	"regexp"
	"strconv"
	"strings"

	"github.com/tidwall/gjson"

	"omavalvonta/internal/event"
	"omavalvonta/internal/fault"
	"omavalvonta/internal/i18n"
	"omavalvonta/internal/table"
)

var (
	// jsonDocumentStart is an array, or an object laid out over several lines.
	jsonDocumentStart = regexp.MustCompile(`^\s*(\[\s*[{\]]|\{[ \t]*[\r\n]\s*")`)
	// jsonLinesStart allows for a first line that is broken.
	jsonLinesStart = regexp.MustCompile(`^\s*(\{\s*["'}]|[^\r\n]*[\r\n]\s*\{\s*"[^"]+"\s*:)`)
)

// jsonRecords reads flat JSON objects.
type jsonRecords struct {
	text *table.Text
	// frame finds the next object, and sets object and the record's place.
	frame  func(*jsonRecords) error
	object string
	// document is the state of nextInDocument.
	document documentState

	mapper *mapper
	// layouts is keyed by an object's keys as written, and cached counts the bytes of those.
	layouts map[string]*layout
	cached  int
	// keys, contents and signature are those of the current object.
	keys      []string
	contents  []gjson.Result
	signature []byte
	// sawObject and sawOurKey tell a log with bad rows from JSON of another kind.
	sawObject, sawOurKey bool
	record               record
}

func newJSONRecords(file *table.File, mapper *mapper, frame func(*jsonRecords) error) *jsonRecords {
	j := &jsonRecords{text: file.Text(), frame: frame, mapper: mapper, layouts: map[string]*layout{}}
	j.record.raw = func() string { return j.object }
	return j
}

func (j *jsonRecords) offset() int64 { return j.text.Offset() }

func nextLine(j *jsonRecords) error {
	for {
		line, number, err := j.text.Line()
		if err != nil {
			return err
		}
		if trimObject(line) != "" {
			j.object = line
			j.record.reset(place{line: number})
			return nil
		}
	}
}

// trimObject also drops the comma left by cutting an array into lines.
func trimObject(text string) string { return strings.Trim(text, " \t,\x00\x1a\u00a0") }

func (j *jsonRecords) next() (*record, error) {
	err := j.frame(j)
	if errors.Is(err, io.EOF) && j.sawObject && !j.sawOurKey && !j.mapper.surveying && !j.mapper.hasColumns() {
		err = fault.New(fault.Invalid, "logfile.no_known_keys")
	}
	if err != nil {
		return nil, err
	}
	r, object := &j.record, trimObject(j.object)
	if nestsTooDeep(object) {
		return nil, tooDeep(r.line)
	}
	if !strings.HasPrefix(object, "{") || !gjson.Valid(object) {
		r.cause = i18n.M("logfile.not_an_object")
		return r, nil
	}
	j.sawObject = true
	j.keys, j.contents, j.signature = j.keys[:0], j.contents[:0], j.signature[:0]
	gjson.Parse(object).ForEach(func(key, content gjson.Result) bool {
		j.keys, j.contents, j.signature = append(j.keys, key.Str), append(j.contents, content), append(j.signature, key.Raw...)
		return len(j.keys) <= table.MaxColumns
	})
	if len(j.keys) > table.MaxColumns {
		return nil, table.TooManyColumns(r.line)
	}
	if r.layout, err = j.layout(); err != nil {
		return nil, err
	}
	for i, column := range r.layout.columns {
		r.values = append(r.values, valueOf(column, &j.contents[i]))
	}
	return r, nil
}

func (j *jsonRecords) layout() (*layout, error) {
	if found := j.layouts[string(j.signature)]; found != nil {
		return found, nil
	}
	for i, key := range j.keys {
		j.keys[i] = strings.Clone(table.Clean(key)) // Or it would keep its whole line in memory.
	}
	found, err := j.mapper.layoutOf(j.keys, true)
	if err != nil {
		return nil, err
	}
	hasTime, hasUser := found.has((*column).isTime), found.has((*column).isUser)
	allOwn := !found.has(func(c *column) bool { return !c.ownName })
	j.sawOurKey = j.sawOurKey || hasTime && hasUser || allOwn && (hasTime || hasUser)
	if j.cached += len(j.signature); j.cached > table.MaxRowBytes {
		j.layouts, j.cached = map[string]*layout{}, 0
	}
	j.layouts[string(j.signature)] = found
	return found, nil
}

// valueOf gives a JSON value the form that it would have in a table.
func valueOf(column *column, content *gjson.Result) value {
	if column.role == roleOriginal && content.Type == gjson.String {
		return value{column: column, text: strings.ToValidUTF8(content.Str, "\ufffd")} // Not cleaned: it is evidence.
	}
	if content.Type != gjson.JSON || !content.IsArray() {
		return value{column: column, text: textOf(content)}
	}
	items := make([]string, 0, 8)
	content.ForEach(func(_, item gjson.Result) bool {
		items = append(items, textOf(&item))
		return true
	})
	if column.field != nil && column.field.Type.Repeats() {
		return value{column: column, text: string(event.ListOf(items...)), isList: true}
	}
	return value{column: column, text: strings.Join(items, itemMark)}
}

func textOf(content *gjson.Result) string {
	switch content.Type {
	case gjson.Null:
		return ""
	case gjson.String:
		return table.Clean(content.Str)
	case gjson.JSON:
		return table.Clean(content.Get("@ugly").Raw)
	}
	// A number keeps its digits, however many.
	return wholeNumber(content.Raw)
}

const maxNesting = 32

func tooDeep(line int) error {
	return fault.New(fault.TooLarge, "logfile.nested_too_deep", strconv.Itoa(line), strconv.Itoa(maxNesting))
}

func nestsTooDeep(object string) bool {
	if strings.Count(object, "{")+strings.Count(object, "[") <= maxNesting {
		return false
	}
	var state nesting
	for i := range len(object) {
		if state.step(object[i]); state.depth > maxNesting {
			return true
		}
	}
	return false
}
