package store_test

import (
	"context"
	"slices"
	"strconv"
	"testing"

	"omavalvonta/internal/access"
	"omavalvonta/internal/event"
	"omavalvonta/internal/fault"
	"omavalvonta/internal/testsite"
	"omavalvonta/store"
)

func TestTheEntryIsCommittedBeforeAnyRow(t *testing.T) {
	site := testsite.New(t)
	site.Import("a", seen(1, aino, "", "Mäkelä Aino"))
	stored := site.All(store.Criteria{Source: "a"})[0]
	unknown := hetuOf(1950, 9)
	for _, c := range []struct {
		criteria    store.Criteria
		query, hetu string
	}{
		{store.Criteria{Period: event.Period{From: may4, To: may4}, Client: "mäkelä"}, "from=2026-05-04; to=2026-05-04; client=mäkelä", aino},
		{store.Criteria{Client: unknown}, "client=" + unknown, unknown},
		{store.Criteria{Text: "x; user=y"}, `text="x; user=y"`, ""},
		{store.Criteria{People: []event.ClientKey{event.HetuKey(aino)}}, "client=" + aino, aino},
		{store.Criteria{Refs: []event.Ref{stored.Ref}}, "rows=" + stored.Ref.String(), aino},
		{store.Criteria{Refs: []event.Ref{{Batch: 1, Row: -1}}}, "rows=1.-1", ""},
	} {
		reading := site.Read(c.criteria)
		// No row has been asked for, and the entry must outlast the process.
		site.WhileClosed(func() {})
		searches := site.Own("search")
		entry := searches[len(searches)-1]
		if entry.Query != c.query || entry.ClientHetu != c.hetu || entry.Kind != event.KindLogView || entry.UserID != testsite.Login ||
			entry.IP != site.Actor.Place.IP || !entry.Time.Equal(reading.LoggedAt) || entry.Details != "log_size="+strconv.FormatInt(reading.LogSize, 10) {
			t.Errorf("%s was logged as %+v", c.query, entry)
		}
	}
	if people := site.Read(store.Criteria{Client: unknown}).People; len(people) != 0 {
		t.Errorf("a search made up the client %+v", people)
	}
}

func TestARefusalIsLogged(t *testing.T) {
	site := testsite.New(t)
	hungUp, cancel := context.WithCancel(t.Context())
	cancel()
	purposes := map[store.Purpose]access.Right{
		store.ToSearch: access.Monitor, store.ToTurnPage: access.Monitor, store.ToCount: access.Monitor, store.ToViewDetail: access.Monitor,
		store.ToViewRejected: access.Monitor, store.ToPrint: access.Monitor, store.ToExport: access.Monitor, store.ToIssueReport: access.Release,
	}
	for purpose, right := range purposes {
		others := slices.DeleteFunc(slices.Clone(access.All), func(r access.Right) bool { return r == right })
		reading, err := site.Store.Read(hungUp, access.Actor{Login: "utelias", Rights: others},
			store.ReadRequest{Purpose: purpose, Criteria: store.Criteria{Period: event.AllTime, Client: aino}})
		if reading != nil || fault.CodeOf(err) != fault.Forbidden {
			t.Errorf("%v without its right gave %v", purpose, err)
		}
	}
	refusals := site.All(store.Criteria{User: "utelias"})
	if len(refusals) != len(purposes) || refusals[0].Outcome != event.OutcomeFailure || refusals[0].Query != "client="+aino {
		t.Errorf("logged %+v", refusals)
	}
	_, err := site.Store.Vocabulary(t.Context(), access.Actor{Rights: access.Rights{access.Admin}})
	expectFault(t, err, "access.needs.monitor")
}

func TestNothingIsReadIfTheEntryCannotBeWritten(t *testing.T) {
	for name, obstacle := range map[string]string{
		"the write fails":      `CREATE TRIGGER planted BEFORE INSERT ON batch BEGIN SELECT RAISE(ABORT, 'disk'); END`,
		"the entry is dropped": `CREATE TRIGGER planted BEFORE INSERT ON batch_content BEGIN SELECT RAISE(IGNORE); END`,
		"the entry is removed": `CREATE TRIGGER planted AFTER INSERT ON posting BEGIN DELETE FROM batch WHERE position = new.position; END;
			DROP TRIGGER batch_is_never_deleted`,
		"the head is damaged": `UPDATE head SET state = x'00'`,
	} {
		t.Run(name, func(t *testing.T) {
			site := testsite.New(t)
			site.Import("a", visits(1, 1)...)
			db := site.Database()
			defer db.Close()
			_, err := db.Exec(obstacle)
			check(t, err)
			reading, err := site.Store.Read(t.Context(), site.Actor, store.ReadRequest{Purpose: store.ToSearch, Criteria: store.Criteria{Period: event.AllTime}})
			if reading != nil || err == nil {
				t.Errorf("got a reading, with the error %v", err)
			}
		})
	}
}

func TestADamagedResultIsNeverTakenForComplete(t *testing.T) {
	site := testsite.New(t)
	events := visits(3, 2)
	site.Import("a", events...)
	site.SQL(`UPDATE batch_content SET sealed = x'00' WHERE position = (SELECT position FROM batch WHERE day = ?)`, may4+1)
	reading := site.Read(store.Criteria{Source: "a"})

	var (
		intact int
		last   error
	)
	for e, err := range reading.Events(t.Context(), store.OldestFirst) {
		if last = err; e != nil {
			intact++
		}
	}
	expectFault(t, last, "store.batches_damaged")
	page, err := reading.Page(t.Context(), store.PageRequest{Size: 10})
	check(t, err)
	if want := (store.Damage{Batches: 1, Period: event.Period{From: may4 + 1, To: may4 + 1}}); intact != 4 || page.Tally().Damage != want {
		t.Errorf("%d events, damage %+v", intact, page.Damage)
	}
	if again := site.Import("a", events...); again.Stored != 2 {
		t.Errorf("importing the file again brought back %d events", again.Stored)
	}
}

func TestACancelledReadingEndsInAnError(t *testing.T) {
	site := testsite.New(t)
	site.Import("a", visits(200, 1)...)
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	var last error
	for _, last = range site.Read(store.Criteria{Source: "a"}).Events(ctx, store.OldestFirst) {
		cancel()
	}
	if last == nil {
		t.Error("a result that was cut short looked complete")
	}
}
