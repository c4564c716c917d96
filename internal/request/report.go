// Package request answers a client's request to know who has used their data.
package request

import (
	"bytes"
	"context"
	"crypto/rand"
	"crypto/sha256"
	"encoding/hex"
	"slices"

	"omavalvonta/internal/access"
	"omavalvonta/internal/document"
	"omavalvonta/internal/event"
	"omavalvonta/internal/fault"
	"omavalvonta/internal/hetu"
	"omavalvonta/internal/i18n"
	"omavalvonta/internal/organisation"
	"omavalvonta/internal/report"
	"omavalvonta/internal/scrub"
	"omavalvonta/internal/validate"
	"omavalvonta/store"
)

// Order asks for one client's level 2 report.
type Order struct {
	Client    string `form:"client" validate:"required,max=200"`
	People    []event.ClientKey
	Period    event.Period
	Requester string `form:"requester" validate:"required,max=200,line"`
	Lang      i18n.Lang
}

// DefaultPeriod is the two years that a client may ask for without a special reason (703/2023 11 §).
func DefaultPeriod(today event.Day) event.Period {
	return event.Period{From: today.AddMonths(-24), To: today}
}

// ClientReport makes the PDF and logs its reference and hash (LRY10).
func ClientReport(ctx context.Context, s *store.Store, actor access.Actor, order Order) (reference string, pdf []byte, err error) {
	if err := validate.Struct(order); err != nil {
		return "", nil, err
	}
	reference = event.DayOf(s.Now()).String() + "-" + rand.Text()[:6]
	facts := event.Facts("").With("reference", reference).With("requester", order.Requester)
	reading, err := s.Read(ctx, actor, store.ReadRequest{
		Purpose: store.ToIssueReport, Details: facts,
		Criteria: store.Criteria{Period: order.Period, Client: order.Client, People: order.People},
	})
	if err != nil {
		return "", nil, err
	}
	person, err := onePerson(order.Client, reading.People)
	if err != nil {
		return "", nil, err
	}
	org, err := organisation.Get(ctx, s)
	if err != nil {
		return "", nil, err
	}
	identifiers, err := reading.Identifiers(ctx)
	if err != nil {
		return "", nil, err
	}
	built, err := report.Build(report.Spec{
		Lang: order.Lang, Requester: order.Requester, Period: order.Period, Created: s.Now(), Reference: reference, Demo: org.Demo,
		Organisation: report.Organisation{Name: org.Name, BusinessID: org.BusinessID, ContactName: org.ContactName, ContactDetails: org.ContactDetails},
		Client:       report.Client{FamilyName: person.FamilyName, GivenNames: person.GivenNames, Hetu: person.Hetu, BirthDate: person.BirthDate, ID: person.ID},
	}, known(identifiers, person), reading.Events(ctx, store.OldestFirst))
	if err != nil {
		return "", nil, err
	}
	var out bytes.Buffer
	if err := document.WritePDF(&out, built.Document()); err != nil {
		return "", nil, err
	}
	hash := sha256.Sum256(out.Bytes())
	entry := actor.Entry(event.KindLogView, event.ActionDisclose, "report_issued", facts.With("sha256", hex.EncodeToString(hash[:])))
	return reference, out.Bytes(), s.Log(ctx, entry)
}

// onePerson allows a valid hetu that the log has never seen: an empty result is an answer too.
func onePerson(typed string, people []store.Person) (store.Person, error) {
	switch {
	case len(people) == 1:
		return people[0], nil
	case len(people) > 1:
		return store.Person{}, fault.InField("client", "request.several_clients")
	case hetu.Valid(typed):
		return store.Person{Alias: store.Alias{Hetu: hetu.Normalise(typed)}}, nil
	}
	return store.Person{}, fault.InField("client", "request.client_unknown")
}

func known(identifiers store.Identifiers, subject store.Person) scrub.Known {
	k := scrub.Known{Devices: identifiers.Devices, Subject: scrub.Person{FamilyName: subject.FamilyName, GivenNames: subject.GivenNames}}
	for _, user := range identifiers.Users {
		k.Logins, k.StaffNames = append(k.Logins, user.ID, user.OSUser), append(k.StaffNames, user.Name)
	}
	for _, alias := range identifiers.Clients {
		if slices.Contains(subject.Aliases, alias) {
			k.Subject.IDs = append(k.Subject.IDs, alias.ID)
		} else {
			k.OtherClients = append(k.OtherClients, scrub.Person{FamilyName: alias.FamilyName, GivenNames: alias.GivenNames, IDs: []string{alias.ID}})
		}
	}
	return k
}
