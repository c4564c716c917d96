package disclosure

import (
	"context"
	"errors"
	"slices"
	"strings"

	"omavalvonta/internal/event"
	"omavalvonta/internal/organisation"
	"omavalvonta/internal/wills"
	"omavalvonta/store"
)

// IsOne reports whether the event hands one client's data out.
func IsOne(e *event.Event) bool {
	return e.IsDisclosure() && e.Kind.UsesClientData() && e.ClientKey() != "" && (e.Outcome == "" || e.Outcome == event.OutcomeSuccess)
}

// Judge weighs disclosures by the register of wills. Its user logs the reading.
type Judge struct {
	store *store.Store
	// own is what the organisation is known by.
	own []string
	// isIdle spares looking up each client while the register and the notices are empty.
	isIdle bool
}

// NewJudge starts one.
func NewJudge(ctx context.Context, s *store.Store) (Judge, error) {
	org, orgErr := organisation.Get(ctx, s)
	updated, willErr := wills.LastUpdated(ctx, s)
	latest, err := notices.Latest(ctx, s, 1)
	// An organisation's OID is made of its business id.
	oid := "1.2.246.10." + strings.TrimLeft(strings.ReplaceAll(org.BusinessID, "-", ""), "0")
	own := []string{org.Name, org.BusinessID, oid, oid + ".10", oid + ".10.0"}
	return Judge{store: s, own: own, isIdle: updated.IsZero() && len(latest) == 0}, errors.Join(orgErr, willErr, err)
}

// facts judges a notice. Further names of its controller may be given.
func (j Judge) facts(f Facts, history wills.History, controllers ...string) wills.Verdict {
	if f.To != wills.ToClient && (f.Basis == Statute || f.Basis == Consent) {
		return wills.Verdict{{Outcome: wills.Allowed, Why: string(f.Basis)}}
	}
	return history.Judge(j.disclosure(f, controllers...))
}

func (j Judge) disclosure(f Facts, controllers ...string) wills.Disclosure {
	d := wills.Disclosure{
		At: f.At, From: f.From, To: f.To, Controllers: append(controllers, f.Controller), Recipients: []string{f.Recipient, f.RecipientID},
		RecipientIsPublic: f.IsPublic, Register: f.Register, Encounter: f.Encounter, Service: f.Service, Items: f.ItemList(),
		DataFrom: f.DataFrom, DataTo: f.DataTo, Emergency: f.Basis == Emergency, ControllerAssumed: f.Controller == "",
		Typed: f.LoggedRecipient == "", RuledOut: f.RuledOut,
	}
	if d.Typed {
		// The time was typed to the minute, in which the permit may just have been recorded.
		d.At = event.EndOfMinute(f.At)
	}
	if d.ControllerAssumed || slices.ContainsFunc(d.Controllers, j.isOwn) {
		d.Controllers = slices.Concat(d.Controllers, j.own)
	}
	return d
}

func (j Judge) isOwn(name string) bool {
	return slices.ContainsFunc(j.own, func(own string) bool { return event.Fold(own) == event.Fold(name) })
}

// Judged is a disclosure in the log.
type Judged struct {
	Facts   Facts
	Verdict wills.Verdict
	// NoticeID is 0 if no notice has been made of it.
	NoticeID int64
}

// Event judges one of which IsOne holds. A notice of it says more than the event, and so decides.
func (j Judge) Event(ctx context.Context, e *event.Event) (judged Judged, err error) {
	client := store.Person{Alias: store.Alias{Hetu: e.ClientHetu, FamilyName: e.ClientFamilyName, GivenNames: e.ClientGivenNames}, Keys: []event.ClientKey{e.ClientKey()}}
	var history wills.History
	if !j.isIdle {
		if client, err = j.store.Person(ctx, e.ClientKey()); err != nil {
			return judged, err
		}
		if history, err = wills.HistoryOf(ctx, j.store, client.Hetus()...); err != nil {
			return judged, err
		}
		made, err := noticesOf(ctx, j.store, client)
		if err != nil {
			return judged, err
		}
		if i := slices.IndexFunc(made, func(n Notice) bool { return n.isOf(e) }); i >= 0 {
			return Judged{made[i].Facts, j.facts(made[i].Facts, history, e.ControllerName), made[i].ID}, nil
		}
	}
	judged.Facts = FactsOf(e, client)
	other, own := []string{e.OtherControllerID, e.OtherControllerName}, []string{e.ControllerID, e.ControllerName}
	switch {
	case judged.Facts.To == wills.ToClient:
		judged.Verdict = j.facts(judged.Facts, history)
	case other[0] == "" && other[1] == "":
		judged.Verdict = wills.Verdict{{Outcome: wills.NotCheckable, Why: "no_controller"}}
	case other[0] != "" && other[0] == own[0], other[0] == "" && event.Fold(other[1]) == event.Fold(own[1]), own[0]+own[1] == "" && slices.ContainsFunc(other, j.isOwn):
		judged.Verdict = wills.Verdict{{Outcome: wills.Allowed, Why: "same_controller"}}
	case judged.Facts.Basis == Statute && history.Judge(j.disclosure(judged.Facts, e.ControllerName)).Outcome() == wills.Forbidden:
		// The words may be the discloser's own, which must not clear them of a ban.
		judged.Verdict = wills.Verdict{{Outcome: wills.NotCheckable, Why: "statute_claimed"}}
	default:
		judged.Verdict = j.facts(judged.Facts, history, e.ControllerName)
	}
	return judged, nil
}

// isOf tells a notice's event by its moment, which survives importing the event anew.
func (n Notice) isOf(e *event.Event) bool {
	if e.IsOwn() {
		return e.Details == string(n.facts())
	}
	return n.At.Equal(e.Time) && n.LoggedRecipient == loggedRecipient(e)
}

func loggedRecipient(e *event.Event) string {
	return e.OtherControllerID + "|" + e.OtherControllerName + "|" + e.RecipientName
}
