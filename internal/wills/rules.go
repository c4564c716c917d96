package wills

import (
	"slices"
	"time"

	"omavalvonta/internal/event"
	"omavalvonta/internal/hetu"
)

// Break is a rule of the specification that a version breaks. One entered by hand is refused, and an
// imported one is kept with a warning. Each has the label "will.break.<name>".
type Break string

// The rules.
const (
	NotInformed          Break = "not_informed"
	NothingToRevoke      Break = "nothing_to_revoke"
	WrongScope           Break = "wrong_scope"
	RegisterAlone        Break = "register_alone"
	NoEmergencyChoice    Break = "no_emergency_choice"
	GuardianOfAdult      Break = "guardian_of_adult"
	ProxyBansMedicine    Break = "proxy_bans_medicine"
	ProxyDeniesEmergency Break = "proxy_denies_emergency"
)

// comesOfAge is zero if the hetu gives no date of birth.
func comesOfAge(code string) event.Day {
	born, known := hetu.BirthDate(code)
	if !known {
		return 0
	}
	return event.Date(born.Date()).ComesOfAge()
}

// IsMinor reports whether the client is under 18 at the moment.
func IsMinor(code string, moment time.Time) bool { return event.DayOf(moment) < comesOfAge(code) }

func (h History) breaks(before State, v Version) (all []Break) {
	add := func(rule Break, broken bool) {
		if broken {
			all = append(all, rule)
		}
	}
	d, after, isMinor := v.Document, before.after(v), IsMinor(v.Hetu, v.At)
	add(NotInformed, (d.IsPermit() || d.IsBan()) && !h.At(Informing, v.At).InForce)
	// Social care records a refusal as a permit that says no (LUO11).
	add(NothingToRevoke, v.Act == Revoked && (!before.InForce && d != PermitSocial || d == Informing))
	add(WrongScope, slices.ContainsFunc(v.Add, func(t Target) bool {
		return !slices.Contains(d.Scopes(), t.Scope) && (t.Scope != All || d.IsBan())
	}))
	add(RegisterAlone, slices.ContainsFunc(v.Add, func(t Target) bool { return t.Scope == Register && t.Controller == "" }))
	add(NoEmergencyChoice, v.Emergency == event.True && !d.HasEmergencyChoice())
	add(GuardianOfAdult, v.Proxy.Role == Guardian && !isMinor)
	if forMinor := v.Proxy.Role != "" && isMinor; forMinor {
		add(ProxyBansMedicine, d == BanPrescription && (len(v.Add) > 0 || before.Emergency && !after.Emergency && after.InForce))
		add(ProxyDeniesEmergency, d == BanHealth && after.InForce && !after.Emergency && (len(v.Add) > 0 || before.Emergency))
	}
	return all
}

// Prompt is something to take up with the client. Each has the label "will.prompt.<name>".
type Prompt string

// The prompts.
const (
	InformFirst     Prompt = "inform_first"
	InformAdult     Prompt = "inform_adult"
	InformNewText   Prompt = "inform_new_text"
	TextIsNewer     Prompt = "text_is_newer"
	NoPermit        Prompt = "no_permit"
	RenewPermit     Prompt = "renew_permit"
	PermitFromProxy Prompt = "permit_from_guardian"
)

// Prompts lists what is due at a moment (INF5, INF7, INF12, INF15, LUO4, LUO14).
func (h History) Prompts(code string, settings Settings, now time.Time) (all []Prompt) {
	add := func(prompt Prompt, due bool) {
		if due && !slices.Contains(all, prompt) {
			all = append(all, prompt)
		}
	}
	informing, isAdult := h.At(Informing, now), !IsMinor(code, now)
	if !informing.InForce {
		return []Prompt{InformFirst}
	}
	add(InformAdult, isAdult && IsMinor(code, informing.At))
	given, givenKnown := parseTextVersion(informing.TextVersion)
	if current, known := parseTextVersion(settings.TextVersion); known && givenKnown {
		order := slices.Compare(given[:], current[:])
		add(InformNewText, order < 0)
		add(TextIsNewer, order > 0)
	}
	add(NoPermit, !h.At(PermitHealth, now).InForce && !h.At(PermitSocial, now).InForce)
	for _, d := range Permits {
		if permit := h.At(d, now); permit.InForce {
			add(RenewPermit, event.DayOf(permit.At) < settings.RenewBefore)
			add(PermitFromProxy, isAdult && permit.Proxy.Role == Guardian)
		}
	}
	return all
}
