package logfile

import (
	"omavalvonta/internal/event"
	"omavalvonta/internal/table"
)

// translate applies the profile's translations, before any column is read and so over them all.
func (b *builder) translate() {
	for i := range b.record.values {
		v := &b.record.values[i]
		if v.translations == nil {
			continue
		}
		given := v.text
		for _, translation := range v.translations[event.Fold(given)] {
			to := table.Clean(translation.To)
			if translation.Field != "" && translation.Field != v.target() {
				b.setField(event.FieldNamed(translation.Field), &value{text: to})
				continue
			}
			v.text, v.isList = b.replace(v.column, given, to), false
		}
	}
}

// replace keeps the source's own word: as the label of a code, or else beside the event. A mere
// letter or number would tell a client less than the code's own label does.
func (b *builder) replace(c *column, given, to string) string {
	const shortestWord = 3
	code, label := event.Code(to).Split()
	isCoded := c.field != nil && (c.field.Type == event.TypeCode || c.field.Type == event.TypeCodeList)
	if isCoded && label == "" && hasLetter(given) && len([]rune(given)) >= shortestWord {
		return string(labelled(event.Code(code), given))
	}
	if given != to && given != "" {
		b.extras = append(b.extras, event.Extra{Name: c.name + asGiven, Value: given})
	}
	return to
}
