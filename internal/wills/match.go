package wills

import (
	"slices"
	"strings"

	"omavalvonta/internal/event"
)

// matchesBan takes a difference for proof only between ids: "Käynti 13.11." is not "13.11.2026" or
// "1.2.246.10.7", and may still be that visit.
func (d Disclosure) matchesBan(t Target) event.Switch {
	match := d.matches(t)
	_, isDay := event.ParseDay(t.Value)
	isID := strings.ContainsAny(t.Value, "0123456789") && !strings.Contains(t.Value, " ") && !isDay
	if namesOneThing := t.Scope == Encounter || t.Scope == OneFile || t.Scope == Medicine; match == event.False && (d.Typed && t.Scope != Controller || namesOneThing && !isID) {
		return event.Unknown
	}
	return match
}

// DoubtfulBans gives the bans in force that may or may not cover the disclosure.
func (h History) DoubtfulBans(d Disclosure) State {
	_, document := d.documents()
	ban := h.At(document, d.At)
	ban.Targets = slices.DeleteFunc(slices.Clone(ban.Targets), func(t Target) bool { return d.To == ToClient || d.matchesBan(t) != event.Unknown })
	return ban
}

// matches says whether the disclosed data is what the target names.
func (d Disclosure) matches(t Target) event.Switch {
	switch t.Scope {
	case Controller:
		return d.matchesController(t.Value)
	case Register:
		register := among(t.Value, d.Register)
		if controller := d.matchesController(t.Controller); t.Controller != "" && register != event.False && controller != event.True {
			return controller
		}
		return register
	case Encounter:
		if among(t.Value, d.Items...) == event.True {
			return event.True
		}
		return among(t.Value, d.Encounter)
	case Service:
		return among(t.Value, d.Service)
	case OneFile, Medicine:
		return among(t.Value, d.Items...)
	case All:
	}
	return event.True
}

func (d Disclosure) matchesController(name string) event.Switch {
	if match := among(name, d.Controllers...); match == event.True || !d.ControllerAssumed {
		return match
	}
	return event.Unknown
}

func (d Disclosure) matchesRecipient(t Target) event.Switch {
	if t.Value == PublicProviders {
		return switchOf(d.RecipientIsPublic)
	}
	return among(t.Value, d.Recipients...)
}

// among compares as coded values do: "10=Name" is both "10" and "Name". With no values it does not know.
func among(wanted string, values ...string) event.Switch {
	result := event.Unknown
	wantedCode, wantedLabel := event.Code(wanted).Split()
	for _, value := range values {
		code, label := event.Code(value).Split()
		switch {
		case code != "" && code == wantedCode, label != "" && sameName(label, wantedLabel):
			return event.True
		case value != "":
			result = event.False
		}
	}
	return result
}
