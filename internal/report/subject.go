package report

import (
	"cmp"
	"maps"
	"slices"

	"omavalvonta/internal/document"
	"omavalvonta/internal/event"
	"omavalvonta/internal/hetu"
)

// client identifies the client by name and date of birth, or by id where the date is not known (LRK1).
// Only level 3 (LRT3.10) and reports that do not go to the client have the hetu.
func (w writer) client() document.Pairs {
	c, label := w.spec.Client, w.lang.T("report.client")
	if w.spec.ManyClients {
		return document.Pairs{{Label: label, Value: w.lang.T("report.many_clients")}}
	}
	born, code := w.birthDate(), hetu.Normalise(c.Hetu)
	// A source's temporary code has no date in it, and may be all that tells the client from a namesake.
	isTemporary := !hetu.Shaped(code)
	if isTemporary {
		code = w.text(event.FieldClientHetu, c.Hetu)
	}
	pairs := document.Pairs{
		{Label: label, Value: w.orUnknown(w.party(c.GivenNames + " " + c.FamilyName))},
		{Label: w.lang.T("report.birth_date"), Value: born},
	}
	if w.spec.Level == 3 || !w.spec.Audience.IsClientFacing() || isTemporary && born == "" && c.ID == "" {
		pairs = append(pairs, document.Pair{Label: w.lang.T("report.hetu"), Value: w.orUnknown(code)})
	}
	if born == "" || w.spec.isComplete() {
		pairs = append(pairs, document.Pair{Label: w.words.Label(event.FieldClientID), Value: w.text(event.FieldClientID, c.ID)})
	}
	return pairs
}

func (w writer) birthDate() string {
	born := w.value(event.FieldClientBirthDate, &event.Event{ClientBirthDate: w.spec.Client.BirthDate})
	if date, ok := hetu.BirthDate(w.spec.Client.Hetu); ok {
		return cmp.Or(born, event.Date(date.Date()).Finnish())
	}
	return born
}

// availability is empty where every source has a log for the whole period.
func (w writer) availability() string {
	available := w.spec.Available
	if available != nil && len(available) == 0 {
		return w.lang.T("report.available.none")
	}
	spans := slices.Collect(maps.Values(available))
	if len(slices.Compact(spans)) == 1 {
		if spans[0] == w.spec.Period {
			return ""
		}
		return spans[0].Finnish()
	}
	var lines []string
	for _, source := range slices.Sorted(maps.Keys(available)) {
		lines = append(lines, available[source].Finnish()+" ("+w.text(event.FieldSource, source)+")")
	}
	return join("\n", lines...)
}

// selection states what the report was limited to (THL's section 5.2.1 b). The user may be given by a
// login that the log does not know, so only a complete report says who it is.
func (w writer) selection() document.Pairs {
	s := w.spec.Selection
	user := w.when(s.User != "", "report.selection.one_user")
	if w.spec.isComplete() {
		user = w.text(event.FieldUserID, s.User)
	}
	return withValues(document.Pairs{
		{Label: w.lang.T("report.column.user"), Value: user},
		{Label: w.words.Label(event.FieldSource), Value: w.text(event.FieldSource, s.Source)},
		{Label: w.words.Label(event.FieldSoftware), Value: w.text(event.FieldSoftware, s.Software)},
		{Label: w.words.Label(event.FieldRegister), Value: w.code(event.FieldRegister, event.Code(s.Register))},
		{Label: w.lang.T("report.entries"), Value: join("\n",
			w.when(s.SpecialReasonOnly, "report.selection.special_reason"), w.when(s.ProtectedOnly, "report.selection.protected"))},
	})
}

func withValues(pairs document.Pairs) document.Pairs {
	return slices.DeleteFunc(pairs, func(pair document.Pair) bool { return pair.Value == "" })
}
