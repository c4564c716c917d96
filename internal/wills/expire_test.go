package wills_test

import (
	"testing"
	"time"

	"omavalvonta/internal/event"
	"omavalvonta/internal/lists"
	"omavalvonta/internal/wills"
	"omavalvonta/store"
)

func TestARevokedDocumentExpiresWholeUnderEveryHetu(t *testing.T) {
	r := newRegister(t, adult)
	r.ImportList(lists.New("clients"), "klinikka", "client_hetu,former_hetu\n"+adult+","+minor+"\n")
	r.ImportList(wills.NewImport(), "klinikka", rows(minor, "informing,2020-01-01", "permit_health,2020-01-02"))
	r.ImportList(wills.NewImport(), "klinikka", rows(adult, "permit_health,2021-01-01,revoked"))
	revoked := event.Date(2021, time.January, 1)
	for _, step := range []struct {
		cutoff   event.Day
		versions int
	}{{revoked - 1, 3}, {revoked, 1}} {
		must(t, r.Store.Write(t.Context(), func(tx *store.Tx) error { return wills.Expire(tx, store.Expiry{Cutoff: step.cutoff}) }))
		if h := r.history(); len(h) != step.versions || h.Latest(wills.PermitHealth).InForce || !h.Latest(wills.Informing).InForce {
			t.Errorf("up to %v: %+v", step.cutoff, h)
		}
	}
}
