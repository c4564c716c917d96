package logfile

import (
	"regexp"
	"strings"
	"sync"

	"omavalvonta/internal/event"
	"omavalvonta/internal/table"
)

// setField stores a value that is not empty. What the field cannot take is kept as an extra.
func (b *builder) setField(field *event.Field, v *value) {
	text, readable := b.storedForm(field, v)
	if !readable {
		b.keepAsGiven(field, v.text)
		addRemark(&b.event, RemarkUnreadableValue)
		key := "logfile.warning.unreadable"
		if protects(field) {
			text, key = string(event.True), "logfile.warning.unreadable_protection"
		}
		b.doubts = append(b.doubts, doubt{key, field.Name})
	}
	switch held := field.Get(&b.event); {
	case held == "":
		field.Set(&b.event, text)
	case field == event.FieldClientHetu && normaliseHetu(text) == normaliseHetu(held):
	case field == event.FieldClientHetu && isPlaceholder(held):
		field.Set(&b.event, text)
	case text != "" && text != held:
		if protects(field) {
			field.Set(&b.event, string(event.True))
			text = string(event.False)
		}
		b.keepAsGiven(field, strings.Join(event.List(text).Items(), itemMark))
		b.doubts = append(b.doubts, doubt{"logfile.warning.two_columns", field.Name})
	}
}

// protects reports whether the switch guards someone when it is on. Such a switch is on when in
// doubt: an entry withheld in error can still be handed over, but one shown cannot be taken back.
func protects(field *event.Field) bool {
	return field == event.FieldDelayed || field == event.FieldSpecialContent ||
		field == event.FieldHiddenFromGuardian || field == event.FieldProtected
}

func (b *builder) storedForm(field *event.Field, v *value) (text string, readable bool) {
	switch field.Type {
	case event.TypeSwitch:
		return switchWords().find(v.text)
	case event.TypeKind:
		return kindWords().find(v.text)
	case event.TypeOutcome:
		return outcomeWords().find(v.text)
	case event.TypeList, event.TypeCodeList:
		if v.isList {
			return v.text, true
		}
		var list event.List
		for item := range strings.SplitSeq(v.text, itemMark) {
			list = list.With(table.Clean(item))
		}
		return string(list), true
	}
	switch {
	case field == event.FieldDataFrom || field == event.FieldDataTo:
		return b.timeline.isoDate(v.text), true
	case field == event.FieldClientID || field == event.FieldUserID:
		if strings.IndexByte(v.text, '+') > 0 && roundedNumber.MatchString(v.text) {
			b.doubts = append(b.doubts, doubt{"logfile.warning.rounded_id", field.Name})
		}
		return wholeNumber(v.text), true
	case field == event.FieldAction && !b.record.layout.exported:
		return string(codedAction(wholeNumber(v.text))), true
	case field.Type == event.TypeCode:
		return wholeNumber(v.text), true
	}
	return v.text, true
}

// roundedNumber is what Excel leaves of a long id when it saves a CSV file. Several people may share it.
var roundedNumber = regexp.MustCompile(`^\d([.,]\d+)?[Ee]\+\d+$`)

// wholeNumber reads 12.0 as 12, which is how tools for data write a column of numbers with gaps.
func wholeNumber(text string) string {
	if whole, found := strings.CutSuffix(text, ".0"); found && whole != "" && strings.Trim(whole, "0123456789") == "" {
		return whole
	}
	return text
}

// splitItems keeps empty items, since their places pair them with another column's.
func splitItems(text string) []string {
	if text == "" {
		return nil
	}
	items := strings.Split(text, itemMark)
	for i, item := range items {
		items[i] = table.Clean(item)
	}
	return items
}

// isPlaceholder recognises what systems write for no value. Null is also a family name.
func isPlaceholder(text string) bool {
	const longest = len("<tuntematon>")
	switch text {
	case "-", "--", "---", "–", "—", "null", "NULL", "none", "None", "NONE", "n/a", "N/A", "#N/A", "#PUUTTUU!", "NaN", `\N`:
		return true
	}
	if text == "" || len(text) > longest || text[0] != '<' && text[0] != '(' && text[0] != '[' {
		return false
	}
	switch fold(text) {
	case "", "none", "null", "empty", "blank", "unknown", "ei", "tyhja", "tuntematon", "ingen", "tom":
		return true
	}
	return false
}

// words maps the spellings of a closed set of values to their stored forms.
type words map[string]string

func (w words) add(stored string, spellings ...string) {
	for _, spelling := range append(spellings, stored) {
		w[spelling], w[fold(spelling)] = stored, stored
	}
}

func (w words) find(text string) (stored string, readable bool) {
	if stored, readable = w[text]; readable || isPlaceholder(text) {
		return stored, true
	}
	// Folding would make "ei?" certain, and 0.1 a number that it is not.
	if !strings.ContainsAny(text, "?0123456789") {
		stored, readable = w[fold(text)]
	}
	return stored, readable
}

var switchWords = sync.OnceValue(func() words {
	known := words{}
	known.add(string(event.True), "TRUE", "1", "1.0", "1,0", "-1", "kyllä", "tosi", "k", "ja", "sant", "j", "yes", "y", "t", "x", "on")
	known.add(string(event.False), "FALSE", "0", "0.0", "0,0", "ei", "epätosi", "e", "nej", "falskt", "no", "n", "f", "off")
	return known
})

var kindWords = sync.OnceValue(func() words {
	known := words{}
	for _, kind := range event.Kinds {
		known.add(string(kind), labelsOf("kind."+string(kind))...)
	}
	return known
})

var outcomeWords = sync.OnceValue(func() words {
	known := words{}
	for _, outcome := range event.Outcomes {
		known.add(string(outcome), labelsOf("outcome."+string(outcome))...)
	}
	known.add(string(event.OutcomeSuccess), "ok", "successful", "onnistunut")
	known.add(string(event.OutcomeFailure), "fail", "denied", "error", "epäonnistunut", "virhe")
	return known
})

var periodMark = regexp.MustCompile(`\s+-\s+|\s*[–—]\s*|\.\.|/|-`)

// setPeriod reads LKT6.5, which is one column with both ends or else two columns of that name.
func (b *builder) setPeriod(text string, nth int) {
	const mostMarks = 8
	for _, mark := range periodMark.FindAllStringIndex(text, mostMarks) {
		if from, to := text[:mark[0]], text[mark[1]:]; hasDate(from) && hasDate(to) {
			b.setField(event.FieldDataFrom, &value{text: from})
			b.setField(event.FieldDataTo, &value{text: to})
			return
		}
	}
	if nth == 1 {
		b.setField(event.FieldDataFrom, &value{text: text})
	} else {
		b.setField(event.FieldDataTo, &value{text: text})
	}
}
