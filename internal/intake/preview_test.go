package intake_test

import (
	"fmt"
	"io"
	"math/rand/v2"
	"strings"
	"testing"

	"omavalvonta/internal/access"
	"omavalvonta/internal/event"
	"omavalvonta/internal/fault"
	"omavalvonta/internal/intake"
	"omavalvonta/internal/lists"
	"omavalvonta/internal/logfile"
	"omavalvonta/internal/testsite"
)

const oddHeader = "Hetki;Näpp.;Tap.koodi\n"

var oddProfile = logfile.Profile{
	Columns: []logfile.ColumnRule{{Header: "Hetki", Target: "time"}, {Header: "Näpp.", Target: "user_id"}, {Header: "Tap.koodi", Target: "action"}},
	Values:  []logfile.Translation{{Header: "Tap.koodi", From: "RTOIM", To: "6"}},
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func previewText(t *testing.T, site *testsite.Site, text string, read logfile.Options) *intake.Preview {
	file := intake.File{Name: "loki.csv", Content: io.NewSectionReader(strings.NewReader(text), 0, int64(len(text)))}
	return must(intake.PreviewFile(t.Context(), site.Store, site.Actor, file, intake.Options{Source: source, Read: read}))
}

func TestAPreviewStoresNothingAndALookAtItIsLogged(t *testing.T) {
	site := testsite.New(t)
	p := previewText(t, site, header+goodRow+"2;eilen;lkoski;;\n3;huomenna;lkoski;;\n", logfile.Options{})
	if p.Mapping != intake.Recognised || p.Options.SaveProfile || p.Stored != 1 || p.WithClient != 1 || len(p.Causes) != 1 || p.Causes[0].Rows != 2 {
		t.Errorf("%+v", p)
	}
	if len(must(intake.Sources(t.Context(), site.Store)))+len(must(intake.Receipts(t.Context(), site.Store, 1))) > 0 {
		t.Error("the preview left a source or a receipt")
	}
	if err := p.LogLook(t.Context(), site.Store, site.Actor); err != nil || len(site.Own("import_preview")) != 1 {
		t.Errorf("the look was not logged: %v", err)
	}
	if err := p.LogLook(t.Context(), site.Store, access.Actor{Login: "vieras"}); fault.CodeOf(err) != fault.Forbidden {
		t.Errorf("a look with no right: %v", err)
	}
}

func TestTheProfileIsSavedByImportingAndThenUsedByItself(t *testing.T) {
	site := testsite.New(t)
	first := oddHeader + "4.5.2026 9.00;mk;RTOIM\n"
	if p := previewText(t, site, first, logfile.Options{}); p.Mapping != intake.Guessed {
		t.Fatalf("%+v", p)
	}
	p := previewText(t, site, first, logfile.Options{Profile: &oddProfile})
	if len(site.Own("import_profile_saved")) != 0 {
		t.Error("a preview saved the profile")
	}
	expectCounts(t, must(importText(t, site, first, p.Options)), 1, 0, 0)

	next := first + "5.5.2026 9.00;mk;RTOIM\n"
	if p = previewText(t, site, next, logfile.Options{}); p.Mapping != intake.Saved || event.ActionCode(p.Events[1].Action) != event.ActionOriginate {
		t.Errorf("%+v", p)
	}
	expectCounts(t, must(importText(t, site, next, intake.Options{Source: source})), 1, 1, 0)
	if saved := site.Own("import_profile_saved"); len(saved) != 1 || !strings.Contains(saved[0].Details, "Näpp. → user_id") {
		t.Errorf("logged as %+v", saved)
	}

	changed := "Hetki;Hlö;Tap.koodi\n6.5.2026 9.00;mk;RTOIM\n"
	if _, err := importText(t, site, changed, intake.Options{Source: source}); fault.CodeOf(err) != fault.Conflict {
		t.Errorf("a changed layout: %v", err)
	}
	if p = previewText(t, site, changed, logfile.Options{}); p.Mapping != intake.Outdated {
		t.Errorf("%+v", p)
	}
	if p = previewText(t, site, first, logfile.Options{Profile: &logfile.Profile{Columns: oddProfile.Columns}}); len(p.Earlier) != 2 || p.Stored != 1 {
		t.Errorf("the same file read another way: %+v", p)
	}
}

func TestAnotherMappingOfStoredDaysIsNoticed(t *testing.T) {
	site := testsite.New(t)
	const columns, shared = "Aika;Käyttäjä;Tiski\n", "30.11.2026 9.00;mk;T1\n"
	november := must(importText(t, site, columns+"2.11.2026 9.00;mk;T1\n"+shared, intake.Options{Source: source}))
	earlier := func(rows, target string) []intake.Receipt {
		rules := []logfile.ColumnRule{{Header: "Aika", Target: "time"}, {Header: "Käyttäjä", Target: "user"}, {Header: "Tiski", Target: target}}
		return previewText(t, site, columns+rows+"1.12.2026 9.00;mk;T1\n", logfile.Options{Profile: &logfile.Profile{Columns: rules}}).Earlier
	}
	if got := earlier(shared, "device"); len(got) != 1 || got[0].ID != november.ID {
		t.Errorf("another mapping of a stored day: %+v", got)
	}
	if same, later := earlier(shared, ""), earlier("", "device"); same != nil || later != nil {
		t.Errorf("the same mapping: %+v; later days: %+v", same, later)
	}
	if err := intake.Void(t.Context(), site.Store, site.Actor, november.ID, "Sarake puuttui"); err != nil || earlier(shared, "device") != nil {
		t.Errorf("a voided import still counts: %v", err)
	}
}

func TestAPreviewSaysWhatTheFileLacks(t *testing.T) {
	site := testsite.New(t)
	lacks := func(text string) [3]bool {
		p := previewText(t, site, text, logfile.Options{})
		return [3]bool{p.LacksActions(), p.NeedsStaffList, p.NeedsClientList}
	}
	const bare = "time;user_id;client_id\n4.5.2026 9.00;1;A1\n"
	if got := lacks(bare); got != [3]bool{true, true, true} {
		t.Errorf("a bare file lacks %v", got)
	}
	if got := lacks("time;user_name;client_hetu;action\n4.5.2026 9.00;Aho Aino;120375-912X;1\n"); got != [3]bool{} {
		t.Errorf("a full file lacks %v", got)
	}
	site.ImportList(lists.New("staff"), source, "Tunnus;Nimi\n1;Aho Aino\n")
	if got := lacks(bare); got != [3]bool{true, false, true} {
		t.Errorf("beside a staff list it lacks %v", got)
	}
}

func TestARejectedRowIsRetriedUnderItsOwnHeader(t *testing.T) {
	site := testsite.New(t)
	text := "Lokiraportti\n" + header + goodRow + "2;eilen;lkoski;;\nclient_id;user_id;time;id;details\nA1;mk;eilen;3;\n"
	original := must(importText(t, site, text, intake.Options{Source: source}))
	retry := intake.Retry{ImportID: original.ID, Row: 2, Text: "A1;mk;5.5.2026 9.00;3;"}
	p := must(intake.PreviewRetry(t.Context(), site.Store, site.Actor, retry, intake.Options{}))
	if len(p.Events) != 1 || p.Events[0].ClientID != "A1" || p.Events[0].UserID != "mk" || p.Events[0].Remarks == "" {
		t.Fatalf("%+v", p)
	}
	for _, text := range []string{" ", "Yhteensä 2", retry.Text + "\nA2;mk;eilen;4;"} {
		bad := intake.Retry{ImportID: original.ID, Row: 2, Text: text}
		if _, err := intake.ImportRetry(t.Context(), site.Store, site.Actor, bad, intake.Options{}); fault.As(err) == nil {
			t.Errorf("%q resolved the row: %v", text, err)
		}
	}
	result := must(intake.ImportRetry(t.Context(), site.Store, site.Actor, retry, p.Options))
	expectCounts(t, result, 1, 0, 0)
	if _, err := intake.ImportRetry(t.Context(), site.Store, site.Actor, retry, p.Options); fault.CodeOf(err) != fault.Conflict {
		t.Errorf("a resolved row again: %v", err)
	}
	if left := must(intake.ReceiptByID(t.Context(), site.Store, original.ID)).Unresolved(); left != 1 {
		t.Errorf("%d rows are unresolved", left)
	}
	if err := intake.Void(t.Context(), site.Store, site.Actor, result.ID, "Väärä aika"); err != nil {
		t.Fatal(err)
	}
	if r, rows, err := retry.Rows(t.Context(), site.Store, site.Actor); err != nil || len(rows) != 1 || r.Unresolved() != 2 {
		t.Errorf("after voiding the retry: %+v, %v", rows, err)
	}
}

// Rows that were rejected for a wrong date order get in under the right one, and are then what the
// file itself would have given.
func TestRetryingAllResolvesExactlyTheRowsThatGetIn(t *testing.T) {
	site, random := testsite.New(t), rand.New(rand.NewPCG(4, 4))
	text, fixable := oddHeader, make([]bool, 60)
	for i := range fixable {
		user := ""
		if fixable[i] = random.IntN(2) == 0; fixable[i] {
			user = fmt.Sprint("u", random.IntN(3))
		}
		text += fmt.Sprintf("04/%d/2026 09:00;%s;RTOIM\n", 13+random.IntN(3), user)
	}
	wrong, right := oddProfile, oddProfile
	wrong.DateOrder, right.DateOrder = logfile.DayFirst, logfile.MonthFirst
	original := must(importText(t, site, text, intake.Options{Source: source, Read: logfile.Options{DateOrder: logfile.DayFirst, Profile: &wrong}}))
	must(importText(t, site, oddHeader+"05/01/2026 09:00;u1;RTOIM\n", intake.Options{Source: source, Read: logfile.Options{Profile: &right}, SaveProfile: true}))

	result := must(intake.ImportRetry(t.Context(), site.Store, site.Actor, intake.Retry{ImportID: original.ID}, intake.Options{}))
	receipt := must(intake.ReceiptByID(t.Context(), site.Store, original.ID))
	rows := must(intake.RejectedRows(t.Context(), site.Store, site.Actor, receipt, 0, 100))
	if len(rows) != len(fixable) {
		t.Fatalf("%d rows were rejected", len(rows))
	}
	for i, row := range rows {
		if (row.ResolvedBy == result.ID) != fixable[i] {
			t.Errorf("%+v", row)
		}
	}
	expectCounts(t, must(importText(t, site, text, intake.Options{Source: source})), 0, result.Stored, receipt.Unresolved())
}
