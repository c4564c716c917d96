package logfile

import (
	"cmp"
	"crypto/sha256"
	"fmt"
	"slices"
	"strings"

	"omavalvonta/internal/event"
	"omavalvonta/internal/fault"
)

// ZoneUTC is the Profile.Zone of a system that writes UTC without saying so.
const ZoneUTC = "UTC"

// Profile says how to read one source's files. It is stored.
type Profile struct {
	// Columns is the whole layout. With none, the headers are recognised as they are without a profile.
	Columns   []ColumnRule  `json:"columns,omitempty"`
	Values    []Translation `json:"values,omitempty"`
	DateOrder DateOrder     `json:"date_order,omitempty"`
	// Zone is that of the times that name none: empty for Helsinki, or ZoneUTC.
	Zone string `json:"zone,omitempty"`
	// Encoding is that of a file which is not UTF-8.
	Encoding string `json:"encoding,omitempty"`
	Sheet    string `json:"sheet,omitempty"`
}

// ColumnRule gives a header, as Inspection.Headers has it, its meaning.
type ColumnRule struct {
	Header string `json:"header"`
	// Target is the name of one of Targets, or empty to keep the column as an unknown one.
	Target string `json:"target,omitempty"`
}

// Translation sets Field to To where the column holds From, in any letter case.
type Translation struct {
	Header string `json:"header"`
	From   string `json:"from"`
	// Field is empty for the column's own target.
	Field string `json:"field,omitempty"`
	// To is empty where the value is to be read as usual.
	To string `json:"to"`
}

// Check returns the first fault of a profile that cannot be used.
func (p *Profile) Check() error {
	if p.Zone != "" && p.Zone != ZoneUTC {
		return fault.InField("zone", "logfile.profile.unknown_zone", p.Zone)
	}
	if err := p.DateOrder.check(); err != nil {
		return err
	}
	meanings := map[string]*column{}
	var hasTime, hasUser bool
	for _, rule := range p.Columns {
		meaning, known := columnFor(rule.Target)
		switch {
		case !known:
			return fault.InField("columns", "logfile.profile.unknown_target", named(rule.Header), rule.Target)
		case meanings[event.Fold(rule.Header)] != nil:
			return fault.InField("columns", "logfile.profile.repeated_header", named(rule.Header))
		}
		meanings[event.Fold(rule.Header)] = meaning
		hasTime, hasUser = hasTime || meaning.isTime(), hasUser || meaning.isUser()
	}
	for _, translation := range p.Values {
		meaning := meanings[event.Fold(translation.Header)]
		if translation.To != "" && (meaning == nil || !translation.suits(meaning)) {
			return fault.InField("values", "logfile.profile.bad_translation", named(translation.Header), named(translation.To))
		}
		hasUser = hasUser || translation.To != "" && slices.Contains(event.UserFields, event.FieldNamed(translation.Field))
	}
	switch {
	case len(p.Columns) == 0:
	case !hasTime:
		return fault.InField("columns", "logfile.profile.no_time")
	case !hasUser:
		return fault.InField("columns", "logfile.profile.no_user")
	}
	return nil
}

// Digest is the same for profiles that make the same events of the same rows. It is empty for one that
// reads them as no profile does. The date order is left out, as it is often chosen for one file alone.
func (p *Profile) Digest() string {
	var headers, departures []string
	for _, rule := range p.Columns {
		headers = append(headers, rule.Header)
	}
	targets := map[string]string{}
	for i, usual := range layoutOf(headers, false).columns {
		header, target := event.Fold(headers[i]), p.Columns[i].Target
		if targets[header] = target; target != usual.target() {
			departures = append(departures, fmt.Sprintf("%q %s", header, target))
		}
	}
	for _, t := range p.Values {
		if header := event.Fold(t.Header); t.To != "" {
			departures = append(departures, fmt.Sprintf("%q %q %s %q", header, event.Fold(t.From), cmp.Or(t.Field, targets[header]), t.To))
		}
	}
	slices.Sort(departures)
	text := p.Zone + p.Encoding + strings.Join(departures, "\n")
	if text == "" {
		return ""
	}
	return fmt.Sprintf("%.8x", sha256.Sum256([]byte(text)))
}

func (t Translation) suits(meaning *column) bool {
	target := cmp.Or(t.Field, meaning.target())
	if target == meaning.target() {
		if meaning.isTime() || meaning.role == roleClock {
			return false
		}
	} else if field := event.FieldNamed(target); field == nil || field == event.FieldTime {
		return false
	}
	to := t.To
	if target == event.FieldAction.Name {
		to = string(event.ActionCode(event.Code(to)))
	}
	choices := Choices(target)
	return choices == nil || slices.Contains(choices, to)
}

func (o DateOrder) check() error {
	if o != DetectOrder && o != DayFirst && o != MonthFirst {
		return fault.InField("date-order", "logfile.unknown_date_order", string(o))
	}
	return nil
}
