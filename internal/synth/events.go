package synth

import (
	"cmp"
	"iter"
	"slices"
	"strconv"

	"omavalvonta/internal/event"
)

// Events yields the log in time order. The event is overwritten by the next one; copy it to keep it.
func (w *World) Events() iter.Seq[*event.Event] {
	return func(yield func(*event.Event) bool) {
		s := newScript(w)
		var e event.Event
		for day := w.Period.From; day <= w.Period.To; day++ {
			order, midnight, ids := s.play(day), day.Start(), w.idsOf(day)
			for place, key := range order {
				st := &s.steps[uint32(key)]
				e = *st.act
				e.ID, e.Time = ids.at(place), instant(midnight, st.at)
				if s.describe(st, &e); !yield(&e) {
					return
				}
			}
		}
	}
}

// play composes the day and returns its steps in time order, each as a key whose low half is its index.
func (s *script) play(day event.Day) []uint64 {
	s.compose(day)
	s.order = s.order[:0]
	for i := range s.steps {
		s.order = append(s.order, uint64(s.steps[i].at)<<32|uint64(i))
	}
	slices.Sort(s.order)
	return s.order
}

// idPrefix starts the ids of one day.
type idPrefix []byte

// idsOf puts the seed in the id, so that the logs of two worlds can share a store.
func (w *World) idsOf(day event.Day) idPrefix {
	return slices.Grow([]byte("2.999.9."+strconv.FormatUint(w.seed%100_000, 10)+"."+day.Start().Format("20060102")+"."), 10)
}

func (p idPrefix) at(place int) string { return string(strconv.AppendInt(p, int64(place+1), 10)) }

func (s *script) describe(st *step, e *event.Event) {
	place := clinic
	if st.who != nil && st.who.place == pharmacy || e.Source == PharmacySource {
		place = pharmacy
	}
	e.Source, e.SystemOID, e.Software = place.source, place.systemOID, cmp.Or(e.Software, place.software)
	e.ControllerID, e.ControllerName = place.oid, place.name
	e.Kind, e.Details = cmp.Or(e.Kind, event.KindData), cmp.Or(st.details, e.Details)
	if st.who != nil {
		s.describeUser(st, e)
	} else {
		e.Device, e.IP = "PALVELIN-01", "10.20.0.5"
	}
	if e.Kind.UsesClientData() {
		e.Register, e.Purpose, e.AdminOnly = place.register, cmp.Or(e.Purpose, "1"), cmp.Or(e.AdminOnly, event.False)
	}
	if st.client != nil {
		s.describeClient(st, e)
	}
	if place == pharmacy { // Its system writes the national fields alone.
		e.Module, e.Function, e.Stamp, e.Details, e.OSUser, e.IP, e.ClientID = "", "", "", "", "", "", ""
	}
}

func (s *script) describeUser(st *step, e *event.Event) {
	who, desk := st.who, st.desk
	if desk == nil {
		desk = s.today.duties[who.index].deskAt(st.at)
	}
	e.Device, e.IP, e.OSUser, e.Stamp = desk.name, desk.ip, who.osUser, cmp.Or(e.Stamp, "Suorittaja")
	if e.Outcome == event.OutcomeUnknownUser {
		e.UserID = who.UserID + "q"
		return
	}
	e.UserID, e.UserName, e.UserRegisterNumber = who.UserID, who.UserName, who.RegisterNumber
	e.Profession, e.Roles, e.Authentication = who.Profession, who.role, "Käyttäjätunnus ja salasana"
	if who.restricted {
		e.Restrictions = restriction
	}
	if s.day < who.licensedOn {
		e.Profession = student
	}
	e.UnitID, e.UnitName, e.SiteID, e.SiteName = who.place.unitOID, who.place.unit, who.place.siteOID, who.place.site
}

func (s *script) describeClient(st *step, e *event.Event) {
	client := st.client
	e.ClientID, e.Stamp = client.ID, "Asiakas"
	if e.Module != ledgerModule {
		e.ClientHetu, e.ClientFamilyName, e.ClientGivenNames = client.Hetu, client.FamilyName, client.GivenNames
		if client.FormerHetu != "" && s.day < (s.w.Period.From+s.w.Period.To)/2 {
			e.ClientHetu = client.FormerHetu
		}
	}
	if st.act == searchByHetu || st.act == searchLog {
		e.Query = "Henkilötunnus " + e.ClientHetu
		e.Details = e.Query
	}
	if st.reason != "" && e.AdminOnly == event.False {
		e.SpecialReason, e.SpecialReasonText = "2", st.reason
	}
	switch {
	case s.w.bare:
	case st.visit != nil && st.visit.encounter != "":
		e.RelationshipVerified, e.Encounter = event.True, st.visit.encounter
	case st.verified:
		e.RelationshipVerified = event.True
	case e.AdminOnly == event.False:
		e.RelationshipVerified = event.False
	}
	if age := client.age(s.day); age < 18 {
		if e.HiddenFromGuardian = event.False; client.discreet && age >= 12 && e.AdminOnly == event.False {
			e.HiddenFromGuardian = event.True
		}
	}
}
