package store_test

import (
	"crypto/sha256"
	"os"
	"slices"
	"testing"

	"omavalvonta/internal/account"
	"omavalvonta/internal/event"
	"omavalvonta/internal/testsite"
	"omavalvonta/store"
)

// tamperSite has two entries of set-up, one of the import's start, the five days from 4 May at
// positions 4 to 8, and the import's own entry at 9.
func tamperSite(t *testing.T) *testsite.Site {
	site := testsite.New(t)
	site.Import("klinikka", visits(5, 3)...)
	return site
}

// on is a problem in the batches of tamperSite's import.
func on(kind store.ProblemKind, first, last int64) store.Problem {
	p := store.Problem{Kind: kind, First: first, Last: last, Period: event.Period{From: may4 + event.Day(first-4), To: may4 + event.Day(last-4)}}
	if kind != store.BatchMissing {
		p.Source = "klinikka"
	}
	return p
}

func expectProblems(t *testing.T, site *testsite.Site, want ...store.Problem) {
	t.Helper()
	if got := site.Verify().Problems; !slices.Equal(got, want) {
		t.Errorf("found %+v, want %+v", got, want)
	}
}

func TestTamperingIsFoundAndLocated(t *testing.T) {
	type problems = []store.Problem
	var (
		today     = event.Period{From: event.DayOf(testsite.Start), To: event.DayOf(testsite.Start)}
		directory = problems{{Kind: store.DirectoryChanged}}
		forged    = sha256.Sum256([]byte("forged"))
		absurd    = store.Problem{Kind: store.BatchChanged, First: 6, Last: 6, Source: "klinikka"}
		moved     = on(store.BatchChanged, 6, 6)
	)
	moved.Period = event.Period{From: may4 + 30, To: may4 + 30}
	for name, c := range map[string]struct {
		sql  string
		args []any
		want problems
	}{
		"nothing changed":    {sql: `UPDATE batch SET day = day; ANALYZE; VACUUM`},
		"content edited":     {sql: `UPDATE batch_content SET sealed = unhex(hex(sealed) || '00') WHERE position = 6`, want: problems{on(store.BatchChanged, 6, 6)}},
		"content deleted":    {sql: `DELETE FROM batch_content WHERE position = 4`, want: problems{on(store.BatchChanged, 4, 4)}},
		"digest edited":      {sql: `UPDATE batch SET digest = zeroblob(32) WHERE position = 6`, want: problems{on(store.BatchChanged, 6, 6)}},
		"count edited":       {sql: `UPDATE batch SET events = 2 WHERE position = 6`, want: problems{on(store.BatchChanged, 6, 6)}},
		"day edited":         {sql: `UPDATE batch SET day = day + 28 WHERE position = 6`, want: problems{moved}},
		"day made absurd":    {sql: `UPDATE batch SET day = day + 4294967296 WHERE position = 6`, want: problems{absurd}},
		"middle deleted":     {sql: `DELETE FROM batch WHERE position IN (5, 6)`, want: problems{on(store.BatchMissing, 5, 6)}},
		"tail cut":           {sql: `DELETE FROM batch WHERE position = 9`, want: problems{{Kind: store.BatchMissing, First: 9, Last: 9, Period: today}}},
		"posting deleted":    {sql: `DELETE FROM posting WHERE position = 7 AND term = (SELECT max(term) FROM posting WHERE position = 7)`, want: problems{on(store.IndexChanged, 7, 7)}},
		"posting recounted":  {sql: `UPDATE posting SET events = 1 WHERE position = 7`, want: problems{on(store.IndexChanged, 7, 7)}},
		"posting added":      {sql: `INSERT INTO posting VALUES (1, 1, 500, 1)`, want: problems{{Kind: store.IndexChanged}}},
		"ids deleted":        {sql: `DELETE FROM batch_ids WHERE position = 5`, want: problems{on(store.IndexChanged, 5, 5)}},
		"client deleted":     {sql: `DELETE FROM directory WHERE class = 1`, want: directory},
		"client unlinked":    {sql: `UPDATE directory SET by_hetu = NULL`, want: directory},
		"client postponed":   {sql: `UPDATE directory SET position = 1000 WHERE class = 1`, want: directory},
		"client forged":      {sql: `INSERT INTO directory SELECT 1, class, by_hetu, by_id, position, sealed FROM directory WHERE class = 1`, want: directory},
		"record deleted":     {sql: `DELETE FROM record WHERE class = 'import'`, want: problems{{Kind: store.RecordsChanged, Class: "import"}}},
		"record edited":      {sql: `UPDATE record SET sealed = unhex(hex(sealed) || '00') WHERE class = 'source'`, want: problems{{Kind: store.RecordsChanged, Class: "source"}}},
		"head deleted":       {sql: `DELETE FROM head`, want: problems{{Kind: store.CheckpointChanged}}},
		"public key changed": {sql: `UPDATE installation SET public_key = 'other'`, want: problems{{Kind: store.CheckpointChanged}}},
		"index dropped":      {sql: `DROP INDEX directory_by_id`, want: problems{{Kind: store.SchemaChanged}}},
		"table dropped":      {sql: `DROP TABLE posting`, want: problems{{Kind: store.SchemaChanged}, {Kind: store.DatabaseBroken}}},
		"a row hidden from one of SQLite's own indexes": {
			sql: `DROP INDEX directory_by_hetu; CREATE INDEX directory_by_hetu ON directory (by_hetu) WHERE by_hetu IS NULL;
				PRAGMA writable_schema = ON; UPDATE sqlite_schema SET sql = replace(sql, 'IS NULL', 'IS NOT NULL') WHERE name = 'directory_by_hetu'`,
			want: problems{{Kind: store.DatabaseBroken}},
		},
		"edited with its hash recomputed": {
			sql:  `UPDATE batch_content SET sealed = CAST('forged' AS BLOB) WHERE position = 6; UPDATE batch SET digest = ?1 WHERE position = 6`,
			args: []any{forged[:]}, want: problems{on(store.BatchChanged, 6, 6)},
		},
		"deleted with every trace": {
			sql: `DELETE FROM batch WHERE position = 6; DELETE FROM batch_content WHERE position = 6;
				DELETE FROM posting WHERE position = 6; DELETE FROM batch_ids WHERE position = 6`,
			want: problems{{Kind: store.BatchMissing, First: 6, Last: 6, Period: event.Period{From: may4 + 1, To: may4 + 3}}},
		},
		"reordered": {
			sql: `UPDATE batch SET position = -position WHERE position IN (5, 6); UPDATE batch SET position = 11 + position WHERE position < 0;
				UPDATE batch_content SET position = -position WHERE position IN (5, 6); UPDATE batch_content SET position = 11 + position WHERE position < 0`,
			want: problems{on(store.BatchChanged, 5, 6)},
		},
		"inserted": {
			sql: `INSERT INTO batch SELECT 10, source, import, day, first_second, last_second, events, digest FROM batch WHERE position = 4;
				INSERT INTO batch_content SELECT 10, sealed FROM batch_content WHERE position = 4`,
			want: problems{{Kind: store.BatchInserted, First: 10, Last: 10, Period: event.Period{From: may4, To: may4}, Source: "klinikka"}},
		},
		"tail cut and the checkpoint edited to match": {
			sql:  `DELETE FROM batch WHERE position = 9; UPDATE head SET checkpoint = CAST(replace(checkpoint, x'0a390a', x'0a380a') AS BLOB)`,
			want: problems{{Kind: store.CheckpointChanged}, {Kind: store.BatchMissing, First: 9, Last: 9, Period: today}},
		},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			site := tamperSite(t)
			site.SQL(c.sql, c.args...)
			expectProblems(t, site, c.want...)
		})
	}
}

func TestTriggersRefuseChanges(t *testing.T) {
	db := tamperSite(t).Database()
	defer db.Close()
	for _, change := range []string{`UPDATE batch SET day = 1`, `DELETE FROM batch`, `UPDATE batch_content SET sealed = x''`, `DELETE FROM batch_content`} {
		if _, err := db.Exec(change); err == nil {
			t.Errorf("%s was allowed", change)
		}
	}
}

// snapshot copies the database, and returns a way to put the copy back.
func snapshot(t *testing.T, site *testsite.Site) (restore func()) {
	var content []byte
	site.WhileClosed(func() {
		var err error
		content, err = os.ReadFile(site.DatabaseFile())
		check(t, err)
	})
	return func() { site.WhileClosed(func() { check(t, os.WriteFile(site.DatabaseFile(), content, 0o600)) }) }
}

func TestAnOlderCopyIsFoundHoweverItGrows(t *testing.T) {
	site := tamperSite(t)
	restore := snapshot(t, site)
	site.All(store.Criteria{Client: aino})
	site.All(store.Criteria{Client: aino})
	restore()
	expectProblems(t, site, store.Problem{Kind: store.RolledBack, First: 10, Last: 11})

	site.Import("apteekki", visits(5, 1)...)
	expectProblems(t, site, store.Problem{Kind: store.RolledBack})

	// Removing the checkpoint beside the key is how a deliberate restore is accepted.
	site.WhileClosed(func() { check(t, os.Remove(site.Config.KeyFile+".checkpoint")) })
	if v := site.Verify(); !v.Intact() || v.Witnessed {
		t.Errorf("with no witness: %+v", v)
	}
	expectIntact(t, site)
}

func TestAWitnessThatLagsIsNoProblem(t *testing.T) {
	site := testsite.New(t)
	path := site.Config.KeyFile + ".checkpoint"
	old, err := os.ReadFile(path)
	check(t, err)
	site.Import("a", visits(3, 1)...)
	site.WhileClosed(func() { check(t, os.WriteFile(path, old, 0o600)) })
	expectIntact(t, site)
}

func TestABatchFromAnotherCopyOfTheLogIsFound(t *testing.T) {
	site := tamperSite(t)
	restore := snapshot(t, site)
	entry := site.Actor.Entry(event.KindLogin, "", "login", "")
	check(t, site.Store.Log(t.Context(), entry))
	var digest, sealed []byte
	db := site.Database()
	check(t, db.QueryRow(`SELECT digest, sealed FROM batch JOIN batch_content USING (position) WHERE position = 10`).Scan(&digest, &sealed))
	check(t, db.Close())

	restore()
	check(t, os.Remove(site.Config.KeyFile+".checkpoint"))
	check(t, site.Store.Log(t.Context(), entry))
	site.SQL(`UPDATE batch SET digest = ?1 WHERE position = 10; UPDATE batch_content SET sealed = ?2 WHERE position = 10`, digest, sealed)
	if got := site.Verify().Problems; !slices.Contains(got, store.Problem{Kind: store.TreeChanged}) {
		t.Errorf("found %+v", got)
	}
}

func TestAnOldAccountRowGrantsNothing(t *testing.T) {
	for name, putBack := range map[string]string{
		"in its place": `UPDATE record SET sealed = ?1 WHERE class = 'account'`,
		"twice beside the new one, to cancel out": `ALTER TABLE record RENAME TO old; CREATE TABLE record (class, id, owner, sealed);
			INSERT INTO record VALUES ('account', 1, 0, ?1), ('account', 1, 0, ?1); INSERT INTO record SELECT * FROM old`,
	} {
		t.Run(name, func(t *testing.T) {
			site := testsite.New(t)
			var old []byte
			db := site.Database()
			check(t, db.QueryRow(`SELECT sealed FROM record WHERE class = 'account'`).Scan(&old))
			check(t, db.Close())
			_, err := account.ResetPassword(t.Context(), site.Store, site.Actor, site.Account.ID)
			check(t, err)

			site.SQL(putBack, old)
			_, err = account.LogIn(t.Context(), site.Store, testsite.Login, testsite.Password, site.Actor.Place)
			expectFault(t, err, "store.records_damaged")
			if site.Verify().Intact() {
				t.Error("verification passed")
			}
		})
	}
}

func TestTheLastVerificationCannotBeHidden(t *testing.T) {
	site := tamperSite(t)
	last := func() store.Verification {
		v, found, err := site.Store.LastVerification(t.Context())
		if err != nil || !found {
			t.Fatal(found, err)
		}
		return v
	}
	if _, found, err := site.Store.LastVerification(t.Context()); found || err != nil {
		t.Fatal(found, err)
	}
	if v := site.Verify(); !last().Intact() || v.Events != 19 || v.Batches != 9 {
		t.Errorf("untouched: %+v", v)
	}
	site.SQL(`DELETE FROM batch_ids WHERE position = 5`)
	site.Verify()
	if entries := site.Own("verify"); last().Intact() || entries[1].Outcome != event.OutcomeFailure {
		t.Errorf("the failure was not recorded: %+v", entries)
	}
	site.SQL(`DELETE FROM record WHERE class = 'verification'`)
	if last().Intact() {
		t.Error("deleting the result cleared it")
	}
}

func TestProblemsPastTheLimitAreCounted(t *testing.T) {
	site := testsite.New(t)
	site.Import("a", visits(2*store.MaxProblems+20, 1)...)
	site.SQL(`DELETE FROM batch_content WHERE position IN (SELECT position FROM batch WHERE import > 0 AND position % 2 = 0)`)
	if v := site.Verify(); len(v.Problems) != store.MaxProblems || v.Unlisted != 10 {
		t.Errorf("%d listed and %d more", len(v.Problems), v.Unlisted)
	}
}
