package wills

import (
	"slices"
	"time"

	"omavalvonta/internal/event"
)

// Sector is whose data is disclosed, or who gets it. Each has the label "notice.sector.<name>".
type Sector string

// The sectors. Prescriptions is only data, and Outsider and ToClient are only recipients.
const (
	Health        Sector = "health"
	Social        Sector = "social"
	Prescriptions Sector = "prescription"
	Outsider      Sector = "other"
	ToClient      Sector = "client"
)

// Disclosure is what decides whether a client's will allows one. Whatever is empty is not known.
type Disclosure struct {
	At       time.Time
	From, To Sector
	// Controllers and Recipients are every name and id that each is known by.
	Controllers, Recipients []string
	// ControllerAssumed is set where the Controllers are only the organisation's own names.
	ControllerAssumed bool
	RecipientIsPublic bool

	Register, Encounter string
	// Service is a social service task, or one of HealthData.
	Service string
	// Items are the ids of documents or prescriptions, or the names of medicines.
	Items            []string
	DataFrom, DataTo event.Day
	Emergency        bool
	// Typed is set where a person wrote the above, and so may name a banned thing in other words.
	Typed bool
	// RuledOut is a person's word that the data is none of what DoubtfulBans lists.
	RuledOut bool
}

// Outcome is whether a disclosure is allowed. Each has the label "verdict.outcome.<name>".
type Outcome string

// The outcomes.
const (
	Allowed      Outcome = "allowed"
	NotCheckable Outcome = "not_checkable"
	Forbidden    Outcome = "forbidden"
)

// Outcomes lists them from the best to the worst.
var Outcomes = []Outcome{Allowed, NotCheckable, Forbidden}

// Ground is one reason for an outcome.
type Ground struct {
	Outcome Outcome `json:"outcome"`
	// Why has the label "verdict.why.<name>".
	Why      string   `json:"why"`
	Document Document `json:"document,omitempty"`
	Scope    Scope    `json:"scope,omitempty"`
}

// Verdict is the grounds, the worst first. There is at least one.
type Verdict []Ground

// Outcome is the worst.
func (v Verdict) Outcome() Outcome { return v[0].Outcome }

// Knows reports whether the register has anything on the client's disclosures.
func (h History) Knows() bool {
	return slices.ContainsFunc(Documents, func(d Document) bool { return !slices.Contains(Others, d) && len(h.standing(d)) > 0 })
}

// Judge weighs a disclosure against what was in force at its moment.
func (h History) Judge(d Disclosure) Verdict {
	switch {
	case d.To == ToClient:
		return Verdict{{Outcome: Allowed, Why: "to_client"}}
	case !h.Knows():
		return Verdict{{Outcome: NotCheckable, Why: "unknown_client"}}
	}
	permit, ban := d.documents()
	verdict := append(judgeBan(h.At(ban, d.At), d), judgePermit(h.At(permit, d.At), d))
	if ban != BanPrescription && d.From == Health {
		// A banned medicine stays banned inside other patient data, where it is named.
		verdict = append(verdict, slices.DeleteFunc(judgeBan(h.At(BanPrescription, d.At), d), func(g Ground) bool {
			return g.Outcome != Forbidden || g.Scope == All
		})...)
	}
	slices.SortStableFunc(verdict, func(a, b Ground) int { return slices.Index(Outcomes, b.Outcome) - slices.Index(Outcomes, a.Outcome) })
	return verdict
}

// documents are those that govern the disclosure. A sector's own bans do not reach across sectors (4.1.1, 4.1.2).
func (d Disclosure) documents() (permit, ban Document) {
	switch {
	case d.From == Prescriptions:
		return "", BanPrescription
	case d.From == Social && d.To == Health:
		return PermitSocialToHealth, ""
	case d.From == Social:
		return PermitSocial, BanSocial
	case d.To == Social:
		return PermitHealthToSocial, ""
	}
	return PermitHealth, BanHealth
}

func judgePermit(permit State, d Disclosure) Ground {
	ground := func(outcome Outcome, why string) Ground {
		return Ground{Outcome: outcome, Why: why, Document: permit.Document}
	}
	switch {
	case permit.Document == "":
		return ground(Allowed, "no_permit_needed")
	case d.Emergency:
		return ground(Allowed, "emergency")
	case !permit.InForce:
		return ground(Forbidden, "no_permit")
	case d.To == Outsider:
		return ground(NotCheckable, "outside_care")
	case !permit.Document.IsCrossSector():
		return ground(Allowed, "permit")
	}
	provider, data, period := anyMatches(permit.Of(Controller), d.matchesRecipient), anyMatches(permit.Of(Service), d.matches), permit.coversPeriod(d)
	switch {
	case provider == event.False:
		return ground(Forbidden, "other_provider")
	case data == event.False:
		return ground(Forbidden, "other_data")
	case period == event.False:
		return ground(Forbidden, "other_period")
	case provider == event.Unknown || data == event.Unknown || period == event.Unknown:
		return ground(NotCheckable, "limits_unknown")
	}
	return ground(Allowed, "permit")
}

// anyMatches is true of no targets at all, which are no limit.
func anyMatches(targets []Target, matches func(Target) event.Switch) event.Switch {
	result := switchOf(len(targets) == 0)
	for _, t := range targets {
		if match := matches(t); match == event.True || result == event.False {
			result = match
		}
	}
	return result
}

func switchOf(holds bool) event.Switch {
	if holds {
		return event.True
	}
	return event.False
}

func (s State) coversPeriod(d Disclosure) event.Switch {
	earliest, latest := d.DataFrom, d.DataTo
	if latest == 0 && (s.DataTo == 0 || event.DayOf(d.At) <= s.DataTo) {
		latest = event.DayOf(d.At)
	}
	switch {
	case earliest != 0 && earliest < s.DataFrom, s.DataTo != 0 && latest > s.DataTo:
		return event.False
	case earliest == 0 && s.DataFrom != 0, latest == 0:
		return event.Unknown
	}
	return event.True
}

func judgeBan(ban State, d Disclosure) (grounds Verdict) {
	for _, t := range ban.Targets {
		ground := Ground{Outcome: Forbidden, Why: "ban", Document: ban.Document, Scope: t.Scope}
		switch match := d.matchesBan(t); {
		case match == event.False, match == event.Unknown && d.RuledOut:
			continue
		case d.Emergency && ban.Emergency:
			ground.Outcome, ground.Why = Allowed, "ban_gives_way"
		case match == event.Unknown:
			ground.Outcome, ground.Why = NotCheckable, "ban_unknown"
		case d.Emergency:
			ground.Why = "ban_in_emergency"
		}
		if !slices.Contains(grounds, ground) {
			grounds = append(grounds, ground)
		}
	}
	return grounds
}
