package wills

import (
	"context"
	"slices"
	"time"

	"omavalvonta/internal/access"
	"omavalvonta/internal/event"
	"omavalvonta/internal/fault"
	"omavalvonta/internal/hetu"
	"omavalvonta/internal/i18n"
	"omavalvonta/store"
)

// versions are owned by their client's hetu.
var versions = store.NewTable[Version]("will")

func ownerOf(v store.View, code string) int64 { return store.NameID(v, "will:"+code) }

// HistoryOf gathers a person's versions under each of their hetus. The caller checks the right and logs the use.
func HistoryOf(ctx context.Context, v store.View, hetus ...string) (history History, err error) {
	for _, code := range hetus {
		for version, err := range versions.Of(ctx, v, ownerOf(v, code)) {
			if err != nil {
				return nil, err
			}
			if version.Hetu == code {
				history = append(history, version)
			}
		}
	}
	history.sort()
	return history, nil
}

// LastUpdated is when anything in the register last changed, or zero if it is empty.
func LastUpdated(ctx context.Context, v store.View) (time.Time, error) {
	latest, err := versions.Latest(ctx, v, 1)
	return History(latest).Updated(), err
}

func add(tx *store.Tx, v *Version) (err error) {
	if v.ID, err = versions.NextID(tx); err != nil {
		return err
	}
	return versions.PutOwned(tx, v.ID, ownerOf(tx, v.Hetu), *v)
}

// touch has disclosures judged again. A client's first version changes the outcome of all of theirs.
func touch(tx *store.Tx, before History, since time.Time) error {
	period := event.Period{From: event.DayOf(since), To: event.DayOf(tx.Now())}
	if !before.Knows() {
		period.From = store.RetentionCutoff(period.To)
	}
	period.From = min(period.From, period.To)
	return tx.Touch(period)
}

// Desk is the register as one person uses it. Everything needs the wills right.
type Desk struct {
	Store *store.Store
	Actor access.Actor
}

// Client is one client's part of the register.
type Client struct {
	store.Person
	History History
}

// FindPerson takes a whole hetu, and nothing else (INF2, LUO2, KIE2, SUO2, TAH2, TOI2). One with a wrong check
// character is taken only if the log has it.
func FindPerson(ctx context.Context, s *store.Store, typed string) (store.Person, error) {
	code := hetu.Normalise(typed)
	person, err := s.Person(ctx, event.HetuKey(code))
	if err == nil && !hetu.Valid(code) && len(person.Aliases) == 0 {
		err = fault.InField("hetu", "will.bad_hetu")
	}
	return person, err
}

// Use is a use of a client's data in THL's terms, so that it shows on the client's report. Its
// description is a key, and is written in Finnish as the sources write theirs.
func Use(actor access.Actor, person store.Person, action event.Code, function, description string) event.Event {
	const oneWhole = "5" // LKT5.9
	entry := actor.Entry(event.KindData, action, function, "")
	entry.ClientHetu, entry.ClientFamilyName, entry.ClientGivenNames = person.Hetu, person.FamilyName, person.GivenNames
	entry.Description, entry.Purpose = i18n.Finnish.T(description), event.Code(i18n.Finnish.T("will.purpose"))
	entry.AdminOnly, entry.Modality = event.True, oneWhole
	return entry
}

// entry is a Use of one document. It is kept from a guardian's report if the document has, or has had, anything hidden.
func (c Client) entry(actor access.Actor, action event.Code, function string, d Document, more ...Version) event.Event {
	entry := Use(actor, c.Person, action, function, "will.name."+string(d))
	if d == Informing {
		entry.Views = "332=INFO"
	}
	if slices.ContainsFunc(slices.Concat(c.History, more), func(v Version) bool {
		return v.Document == d && slices.ContainsFunc(v.Add, func(t Target) bool { return t.Hidden })
	}) {
		entry.HiddenFromGuardian = event.True
	}
	return entry
}

func (d Desk) find(ctx context.Context, typed string) (c Client, err error) {
	if err := d.Actor.Need(access.Wills); err != nil {
		return c, err
	}
	if c.Person, err = FindPerson(ctx, d.Store, typed); err != nil {
		return Client{}, err
	}
	c.History, err = HistoryOf(ctx, d.Store, c.Hetus()...)
	return c, err
}

// Open gives a client's documents, once the look is in the log.
func (d Desk) Open(ctx context.Context, typed string) (Client, error) {
	return d.open(ctx, typed, func(c Client) event.Event {
		return Use(d.Actor, c.Person, event.ActionAccess, "wills_viewed", "will.title")
	})
}

func (d Desk) open(ctx context.Context, typed string, entry func(Client) event.Event) (Client, error) {
	c, err := d.find(ctx, typed)
	if err == nil {
		err = d.Store.Log(ctx, entry(c))
	}
	if err != nil {
		return Client{}, err
	}
	return c, nil
}

// Expire deletes the documents that have not been in force for twelve years.
func Expire(tx *store.Tx, expiry store.Expiry) error {
	all, err := versions.All(tx.Context(), tx)
	if err != nil {
		return err
	}
	isKept := func(v Version) bool { return !expiry.Due(event.DayOf(v.At), event.HetuKey(v.Hetu)) }
	for _, ending := range all {
		if ending.Act == Given || isKept(ending) {
			continue
		}
		// All of a person's hetus go together: a permit under the former would outlive its revocation.
		person, err := tx.Person(event.HetuKey(ending.Hetu))
		if err != nil {
			return err
		}
		history, err := HistoryOf(tx.Context(), tx, person.Hetus()...)
		if err != nil {
			return err
		}
		history = slices.DeleteFunc(history, func(v Version) bool { return v.Document != ending.Document })
		if history.Latest(ending.Document).InForce || slices.ContainsFunc(history, isKept) {
			continue
		}
		for _, v := range history {
			if err := versions.Delete(tx, v.ID); err != nil {
				return err
			}
		}
	}
	return nil
}
