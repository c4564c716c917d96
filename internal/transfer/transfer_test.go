package transfer_test

import (
	"database/sql"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"omavalvonta/internal/access"
	"omavalvonta/internal/event"
	"omavalvonta/internal/fault"
	"omavalvonta/internal/intake"
	"omavalvonta/internal/testsite"
	"omavalvonta/internal/transfer"
	"omavalvonta/store"
)

func expectSame(t *testing.T, want, got []event.Event, fields []*event.Field) {
	t.Helper()
	if len(got) != len(want) || len(want) == 0 {
		t.Fatalf("%d events came back of %d", len(got), len(want))
	}
	for i := range want {
		for _, field := range append(fields, event.FieldTime) {
			if before, after := field.Get(&want[i]), field.Get(&got[i]); before != after {
				t.Fatalf("event %d: %s was %q and is %q", i, field.Name, before, after)
			}
		}
	}
}

func TestJSONLinesImportAgainWithoutLoss(t *testing.T) {
	for seed := range uint64(3) {
		site, fresh := filledSite(t, seed), testsite.New(t)
		// These events have an original message.
		importText(t, site, "standard", exported(t, site, "clinic", transfer.FHIR))
		for _, source := range []string{"clinic", "odd", "standard"} {
			want, file := site.All(store.Criteria{Source: source}), exported(t, site, source, transfer.JSONL)
			importText(t, fresh, source, file)
			expectSame(t, want, fresh.All(store.Criteria{Source: source}), event.StoredFields)
			if again := importText(t, site, source, file); again.Stored != 0 || again.Duplicate != len(want) {
				t.Errorf("seed %d: %s into itself: %+v", seed, source, again)
			}
		}
	}
}

func TestAWholeLogKeepsEachEventsOrigin(t *testing.T) {
	site, fresh := filledSite(t, 4), testsite.New(t)
	importText(t, fresh, "old", exported(t, site, "", transfer.JSONL))
	got := fresh.All(store.Criteria{Source: "old"})
	want := site.All(store.Criteria{})
	want = want[:len(want)-1] // The export's own entry.
	for i := range want {
		want[i].Source, want[i].OriginalSource = "old", want[i].Origin()
	}
	expectSame(t, want, got, event.StoredFields)
}

func TestExportNeedsReleaseAndIsLogged(t *testing.T) {
	site := testsite.New(t)
	request := transfer.Request{Period: event.AllTime, Format: transfer.FHIR}
	if _, err := transfer.Begin(t.Context(), site.Store, access.System(access.Place{}), request); fault.CodeOf(err) != fault.Forbidden {
		t.Errorf("with monitor alone: %v", err)
	}
	_, err := transfer.Begin(t.Context(), site.Store, access.Actor{Login: "lea", Rights: access.Rights{access.Release}}, request)
	check(t, err)
	own := site.Own("transfer")
	if len(own) != 2 || own[0].Outcome != event.OutcomeFailure || own[1].UserID != "lea" || !strings.Contains(own[1].Details, "format=fhir") {
		t.Errorf("logged %+v", own)
	}
}

func TestDefaultsAndVoidedImportsStayOut(t *testing.T) {
	site := testsite.New(t)
	site.Import("clinic", event.Event{Time: testsite.Start, UserID: "kept"})
	mistake := site.Import("clinic", event.Event{Time: testsite.Start, UserID: "mistake"})
	check(t, intake.Void(t.Context(), site.Store, site.Actor, mistake.ID, "wrong file"))
	check(t, site.Store.Write(t.Context(), func(tx *store.Tx) error { return tx.SetDefaults("clinic", store.Defaults{Software: "assumed"}) }))
	if file := exported(t, site, "clinic", transfer.JSONL); !strings.Contains(file, "kept") || strings.Contains(file, "mistake") || strings.Contains(file, "assumed") {
		t.Error(file)
	}
}

func TestDamageFailsEveryFormat(t *testing.T) {
	site := filledSite(t, 5)
	site.SQL(`UPDATE batch_content SET sealed = zeroblob(99) WHERE position = (SELECT min(position) FROM batch WHERE import > 0)`)
	for _, format := range transfer.Formats {
		export, err := transfer.Begin(t.Context(), site.Store, site.Actor, transfer.Request{Period: event.AllTime, Format: format})
		check(t, err)
		if err := export.Write(t.Context(), io.Discard); fault.CodeOf(err) != fault.Damaged {
			t.Errorf("%s: %v", format, err)
		}
	}
}

func TestSQLiteAnswersQueries(t *testing.T) {
	site := filledSite(t, 6)
	site.Import("odd", event.Event{
		Time: testsite.Start, UserID: "007", ClientHetu: "010101A900R", Protected: event.True, Delayed: event.False,
		Roles: event.ListOf("a|b", "c"), Extras: event.ExtrasOf(event.Extra{Name: "huone", Value: "3"}), Original: "<a/>",
	})
	want := site.All(store.Criteria{Source: "odd"})
	spooled, direct := filepath.Join(t.TempDir(), "spooled"), filepath.Join(t.TempDir(), "direct #1")
	check(t, os.WriteFile(spooled, []byte(exported(t, site, "odd", transfer.SQLite)), 0o600))
	export, err := transfer.Begin(t.Context(), site.Store, site.Actor, transfer.Request{Period: event.AllTime, Source: "odd", Format: transfer.SQLite})
	check(t, err)
	check(t, export.FillDatabase(t.Context(), direct))

	for _, path := range []string{spooled, direct} {
		db, err := sql.Open("sqlite", path)
		check(t, err)
		defer db.Close()
		var answer string
		check(t, db.QueryRow(`SELECT json_array((SELECT * FROM pragma_integrity_check), user_id, unixepoch(time) = ?, protected, delayed, admin_only,
			roles ->> 0, extras ->> 'huone', original, (SELECT count(*) FROM events) = ?)
			FROM events INDEXED BY events_by_client_hetu WHERE client_hetu = '010101A900R'`, testsite.Start.Unix(), len(want)).Scan(&answer))
		if answer != `["ok","007",1,1,0,null,"a|b","3","<a/>",1]` {
			t.Errorf("%s answers %s", path, answer)
		}
		for _, field := range event.Fields {
			if field.Type == event.TypeSwitch || field.Type.Repeats() {
				continue
			}
			var wanted strings.Builder
			for i := range want {
				wanted.WriteString(field.Get(&want[i]) + ";")
			}
			check(t, db.QueryRow(`SELECT group_concat(coalesce("`+field.Name+`", '') || ';', '' ORDER BY rowid) FROM events`).Scan(&answer))
			if answer != wanted.String() {
				t.Errorf("%s: the column %s differs", path, field.Name)
			}
		}
	}
}
