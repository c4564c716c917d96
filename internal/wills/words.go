package wills

import (
	"slices"
	"strings"

	"omavalvonta/internal/document"
	"omavalvonta/internal/event"
	"omavalvonta/internal/i18n"
)

// Say words the target of a document.
func (t Target) Say(lang i18n.Lang, d Document) string {
	value := t.Value
	if d.IsCrossSector() && (value == PublicProviders || slices.Contains(HealthData, value)) {
		value = lang.T("will.choice." + value)
	}
	switch {
	case d.IsCrossSector() && t.Scope != All:
		return value
	case t.Scope == All:
		return lang.T("will.scope.all")
	case t.Controller != "":
		value = t.Controller + " / " + value
	}
	return lang.T("will.scope."+string(t.Scope)) + ": " + value
}

// Status says in a word or two whether the document is in force.
func (s State) Status(lang i18n.Lang) string {
	switch {
	case s.Number == 0:
		return lang.T("will.status.none")
	case !s.InForce:
		return lang.T("will.status.revoked")
	case s.Document == Informing:
		return lang.T("will.status.informed")
	}
	return lang.T("will.status.in_force")
}

// Content is what the document says.
func (s State) Content(lang i18n.Lang) (pairs document.Pairs) {
	add := func(key, value string) {
		if value != "" {
			pairs = append(pairs, document.Pair{Label: lang.T(key), Value: value})
		}
	}
	lines := func(targets []Target) string {
		texts := make([]string, len(targets))
		for i, t := range targets {
			texts[i] = t.Say(lang, s.Document)
		}
		return strings.Join(texts, "\n")
	}
	switch {
	case !s.InForce:
	case s.Document.IsBan():
		add("will.banned", lines(s.Targets))
		if s.Document.HasEmergencyChoice() {
			add("will.emergency", lang.T("switch."+string(switchOf(s.Emergency))))
		}
	case s.Document.IsCrossSector():
		orAll := func(text string) string {
			if text == "" {
				return lang.T("will.no_limit")
			}
			return text
		}
		add("will.providers", orAll(lines(s.Of(Controller))))
		add("will.data", orAll(lines(s.Of(Service))))
		add("will.period", orAll(OpenPeriod(s.DataFrom, s.DataTo)))
	default:
		add("will.text_version", s.TextVersion)
		add("will.text", s.Text)
	}
	if s.Proxy.Role != "" {
		add("will.by", strings.TrimSpace(lang.T("will.role."+string(s.Proxy.Role))+" "+s.Proxy.Name))
	}
	return pairs
}

// OpenPeriod words two days, either of which may be zero. It is empty if both are.
func OpenPeriod(from, to event.Day) string {
	if from == 0 && to == 0 {
		return ""
	}
	return from.FinnishOrEmpty() + "–" + to.FinnishOrEmpty()
}

// Message names the permit or the ban, but not what the ban is on, which could be a medicine.
func (g Ground) Message() i18n.Message {
	return i18n.M("verdict.why."+g.Why).With(i18n.M("will.name."+string(g.Document)), i18n.M("will.scope."+string(g.Scope)))
}
