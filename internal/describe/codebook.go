package describe

import (
	"cmp"

	"omavalvonta/internal/event"
	"omavalvonta/internal/i18n"
)

// CodeLabel names a code. Swedish and English may be missing.
type CodeLabel struct {
	Finnish string `json:"fi"`
	Swedish string `json:"sv,omitempty"`
	English string `json:"en,omitempty"`
}

func (l CodeLabel) in(lang i18n.Lang) string {
	switch lang {
	case i18n.Swedish:
		return cmp.Or(l.Swedish, l.Finnish)
	case i18n.English:
		return cmp.Or(l.English, l.Finnish)
	}
	return l.Finnish
}

// CodeBook holds the labels that the organisation has loaded or given, by list and code. A list is
// named after its field.
type CodeBook map[string]map[string]CodeLabel

// ListOf is the name of the code list that a field takes its codes from.
func ListOf(field *event.Field) string {
	if field == event.FieldOtherRegister {
		return event.FieldRegister.Name
	}
	return field.Name
}

// label prefers the book to the catalogues, but borrows a translation that the book lacks.
func (w Words) label(field *event.Field, code string) (label CodeLabel, known bool) {
	key := "code." + ListOf(field) + "." + code
	builtIn, isBuiltIn := i18n.Finnish.Lookup(key)
	label, known = w.Codes[ListOf(field)][code]
	if isBuiltIn {
		label = CodeLabel{cmp.Or(label.Finnish, builtIn), cmp.Or(label.Swedish, i18n.Swedish.T(key)), cmp.Or(label.English, i18n.English.T(key))}
	}
	return label, known || isBuiltIn
}

// IsUnlabelled reports whether the value is a bare code that nothing puts into words.
func (w Words) IsUnlabelled(field *event.Field, value event.Code) bool {
	code, given := value.Split()
	_, known := w.label(field, code)
	return code != "" && given == "" && !known
}
