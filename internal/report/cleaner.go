package report

import (
	"slices"

	"omavalvonta/internal/describe"
	"omavalvonta/internal/event"
	"omavalvonta/internal/scrub"
)

// cleaner is the one way from a text of the log to a text of the report. It notes what it changes.
type cleaner struct {
	spec     Spec
	words    describe.Words
	scrubber *scrub.Scrubber
	// hidden holds the users who must not be named.
	hidden map[event.UserKey]bool
	// memory saves time and space, since a log repeats its texts.
	memory     map[fieldText]string
	redactions []Redaction
	noted      map[Redaction]bool
}

type fieldText struct {
	field *event.Field
	raw   string
}

func newCleaner(spec Spec, staff staff, known scrub.Known) *cleaner {
	c := &cleaner{spec: spec, words: spec.words(), memory: map[fieldText]string{}, noted: map[Redaction]bool{}}
	if spec.isComplete() {
		c.scrubber = scrub.New(scrub.Known{Masks: spec.Masks})
		return c
	}
	if known.Subject.FamilyName == "" && known.Subject.GivenNames == "" {
		known.Subject.FamilyName, known.Subject.GivenNames = spec.Client.FamilyName, spec.Client.GivenNames
	}
	known.Subject.IDs = append(slices.Clip(known.Subject.IDs), spec.Client.ID)
	known.Masks = slices.Concat(known.Masks, spec.Masks)
	known, c.hidden = staff.addTo(known)
	c.scrubber = scrub.New(known)
	return c
}

// text cleans a value of the field.
func (c *cleaner) text(field *event.Field, raw string) string {
	if raw == "" || c.spec.isComplete() {
		return c.masked(field, raw)
	}
	cleaned, seen := c.memory[fieldText{field, raw}]
	if !seen {
		cleaned = c.scrubber.Mask(c.scrubberFor(field)(raw))
		c.memory[fieldText{field, raw}] = cleaned
		// A name loses what it must with no mark. Any other change without one is only tidying.
		if scrub.Masked(cleaned) || field == event.FieldUserName && cleaned != scrub.Tidy(raw) {
			c.note(field, raw, cleaned)
		}
	}
	return cleaned
}

func (c *cleaner) scrubberFor(field *event.Field) func(string) string {
	switch field {
	case event.FieldUserName:
		return c.scrubber.UserName
	case event.FieldRecipientName, event.FieldControllerName:
		// A controller is named at every level, even where it is one of the staff (LRY13, LRT1.4).
		return c.scrubber.Recipient
	case event.FieldOtherControllerName:
		return c.scrubber.Text
	case event.FieldQuery, event.FieldEncounter, event.FieldDataIDs:
		return c.scrubber.Technical
	}
	switch {
	case c.spec.Level == 1 && field == event.FieldUnitName:
		return c.scrubber.NamelessPlace
	case c.spec.Level == 1:
		return c.scrubber.Nameless
	case field == event.FieldSoftware:
		return c.scrubber.Software
	}
	return c.scrubber.Text
}

// masked removes only the issuer's phrases: from our own words, or from cleaned texts put together.
func (c *cleaner) masked(field *event.Field, text string) string {
	cleaned := c.scrubber.Mask(text)
	c.note(field, text, cleaned)
	return cleaned
}

func (c *cleaner) note(field *event.Field, original, cleaned string) {
	if original == cleaned {
		return
	}
	label := "field." + field.Name
	if field == event.FieldExtras {
		label = "report.extras"
	}
	if redaction := (Redaction{c.spec.Lang.T(label), original, cleaned}); !c.noted[redaction] {
		c.noted[redaction], c.redactions = true, append(c.redactions, redaction)
	}
}

// code gives a code in plain words (LRK12). A national label is our own text and is not scrubbed.
func (c *cleaner) code(field *event.Field, value event.Code) string {
	if value == "" {
		return ""
	}
	words := c.words.Code(field, value)
	code, _ := value.Split()
	if field == event.FieldAction {
		code = string(event.ActionCode(value))
	}
	if national, found := c.spec.Lang.Lookup("code." + field.Name + "." + code); found && words == national {
		return c.masked(field, national)
	}
	return c.text(field, words)
}

// value cleans one field of the event, by its type. It is empty if the report's level does not show the field.
func (c *cleaner) value(field *event.Field, e *event.Event) string {
	switch {
	case !c.spec.shows(field):
		return ""
	case field.Type == event.TypeCode:
		return c.code(field, event.Code(field.Get(e)))
	case field.Type.Repeats():
		return c.masked(field, join(", ", c.items(field, e)...))
	}
	return c.text(field, c.words.Value(field, e))
}

func (c *cleaner) items(field *event.Field, e *event.Event) []string {
	items := event.List(field.Get(e)).Items()
	for i, item := range items {
		if field.Type == event.TypeCodeList {
			items[i] = c.code(field, event.Code(item))
		} else {
			items[i] = c.text(field, item)
		}
	}
	return items
}

// party cleans the name of the report's client or requester.
func (c *cleaner) party(raw string) string {
	if c.spec.isComplete() {
		return scrub.Tidy(raw)
	}
	return c.scrubber.Party(raw)
}
