package listfile

import (
	"io"
	"strings"

	"omavalvonta/internal/i18n"
)

// Header is the column's usual header in a language.
func (c Column) Header(lang i18n.Lang) string { return lang.Say(c.usualHeader()) }

func (c Column) usualHeader() i18n.Message {
	if _, has := i18n.Finnish.Lookup("list_column." + c.Name); has {
		return i18n.M("list_column." + c.Name)
	}
	return i18n.M("listfile.untranslated_column", c.Name)
}

// Headers lists the usual header of each column.
func (l Layout) Headers(lang i18n.Lang) []string {
	headers := make([]string, len(l))
	for i, column := range l {
		headers[i] = column.Header(lang)
	}
	return headers
}

// WriteTemplate writes the headers as CSV that Finnish Excel opens. It has no example row, which would
// be imported with the rest.
func (l Layout) WriteTemplate(out io.Writer, lang i18n.Lang) error {
	_, err := io.WriteString(out, "\ufeff"+strings.Join(l.Headers(lang), ";")+"\r\n")
	return err
}
