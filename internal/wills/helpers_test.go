package wills_test

import (
	"testing"
	"time"

	"omavalvonta/internal/fault"
	"omavalvonta/internal/hetu"
	"omavalvonta/internal/testsite"
	"omavalvonta/internal/wills"
)

var (
	adult = hetu.Synthetic(time.Date(1975, time.March, 12, 0, 0, 0, 0, time.UTC), 12)
	// minor turns 18 on 1 March 2027.
	minor = hetu.Synthetic(time.Date(2009, time.March, 1, 0, 0, 0, 0, time.UTC), 15)

	inform   = wills.Edit{Document: wills.Informing, Details: wills.Details{TextVersion: "1.2.0"}}
	permit   = wills.Edit{Document: wills.PermitHealth}
	guardian = wills.Proxy{Role: wills.Guardian, Name: "Helmi Huoltaja"}
)

func ban(d wills.Document, scope wills.Scope, value string) wills.Edit {
	return wills.Edit{Document: d, Targets: []wills.Target{{Scope: scope, Value: value}}}
}

func by(proxy wills.Proxy, e wills.Edit) wills.Edit {
	e.Proxy = proxy
	return e
}

func inEmergency(e wills.Edit) wills.Edit {
	e.Emergency = true
	return e
}

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func keyOf(err error) string {
	if found := fault.As(err); found != nil {
		return found.Message.Key
	} else if err != nil {
		return err.Error()
	}
	return ""
}

// register is one client's, on a real installation.
type register struct {
	*testsite.Site
	t    *testing.T
	desk wills.Desk
	code string
}

func newRegister(t *testing.T, code string) register {
	site := testsite.New(t)
	return register{site, t, wills.Desk{Store: site.Store, Actor: site.Actor}, code}
}

func (r register) history() wills.History {
	c, err := r.desk.Open(r.t.Context(), r.code)
	must(r.t, err)
	return c.History
}

// try saves an edit of the current version, a minute later than the last.
func (r register) try(e wills.Edit) error {
	r.Clock.Advance(time.Minute)
	e.Revision = r.history().Revision(e.Document)
	return r.desk.Save(r.t.Context(), r.code, e)
}

func (r register) save(edits ...wills.Edit) {
	r.t.Helper()
	for _, e := range edits {
		must(r.t, r.try(e))
	}
}

func (r register) void(d wills.Document) error {
	return r.desk.Void(r.t.Context(), r.code, d, r.history().Revision(d), "Väärä henkilö")
}
