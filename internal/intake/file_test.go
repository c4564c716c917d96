package intake_test

import (
	"crypto/sha256"
	"fmt"
	"io"
	"slices"
	"strings"
	"testing"

	"omavalvonta/internal/access"
	"omavalvonta/internal/event"
	"omavalvonta/internal/fault"
	"omavalvonta/internal/intake"
	"omavalvonta/internal/testsite"
	"omavalvonta/store"
)

const (
	header  = "id;time;user_id;client_hetu;details\n"
	goodRow = "1;4.5.2026 9.00.00;lkoski;120375-912X;\n"
)

func importText(t *testing.T, site *testsite.Site, text string, options intake.Options) (intake.Result, error) {
	file := intake.File{Name: "loki.csv", Content: io.NewSectionReader(strings.NewReader(text), 0, int64(len(text)))}
	return intake.ImportFile(t.Context(), site.Store, site.Actor, file, options)
}

func hashOf(text string) string { return fmt.Sprintf("sha256=%x", sha256.Sum256([]byte(text))) }

func TestEveryRowIsAccountedFor(t *testing.T) {
	const bad = 700
	site := testsite.New(t)
	text := header + goodRow + goodRow + strings.Repeat("2;eilen;lkoski;120375-912X;"+strings.Repeat("x", 1000)+"\n", bad)
	var shares []float64
	result, err := importText(t, site, text, intake.Options{Source: source, Progress: func(share float64) { shares = append(shares, share) }})
	if err != nil {
		t.Fatal(err)
	}
	expectCounts(t, result, 1, 1, bad)
	if len(result.Sample) != intake.SampleSize || result.Period != (event.Period{From: may4, To: may4}) || !slices.IsSorted(shares) || shares[len(shares)-1] != 1 {
		t.Errorf("%d samples, period %v, progress %v", len(result.Sample), result.Period, shares)
	}
	for _, function := range []string{"import_started", "import"} {
		if entries := site.Own(function); len(entries) != 1 || !strings.Contains(entries[0].Details, hashOf(text)) {
			t.Errorf("%s: %+v", function, entries)
		}
	}
	pages := [][3]int{{0, 1000, bad}, {200, 300, 300}, {bad - 1, 5, 1}, {bad, 5, 0}, {-1, 2, 2}}
	for _, page := range pages {
		rows, err := intake.Rejected(t.Context(), site.Store, site.Actor, result.ID, page[0], page[1])
		if err != nil || len(rows) != page[2] {
			t.Fatalf("page %v has %d rows, %v", page, len(rows), err)
		}
		for i, row := range rows {
			if row.Line != 4+max(page[0], 0)+i || !strings.Contains(row.Raw, "eilen") || row.Cause.Key == "" {
				t.Fatalf("page %v has %+v at %d", page, row, i)
			}
		}
	}
	if rows, err := intake.Rejected(t.Context(), site.Store, access.Actor{Login: "x"}, result.ID, 0, 1); rows != nil || fault.CodeOf(err) != fault.Forbidden {
		t.Errorf("without the right: %v", err)
	}
	if looks := site.Own("rejected_rows"); len(looks) != len(pages)+1 {
		t.Errorf("%d looks were logged", len(looks))
	}
}

func TestADryRunWritesNothing(t *testing.T) {
	site := testsite.New(t)
	result, err := importText(t, site, header+goodRow+goodRow+"2;eilen;u;;\n", intake.Options{Source: source, DryRun: true})
	expectCounts(t, result, 1, 1, 1)
	sources, _ := intake.Sources(t.Context(), site.Store)
	receipts, _ := intake.Receipts(t.Context(), site.Store, 10)
	if entries := site.All(store.Criteria{}); err != nil || len(sources)+len(receipts) > 0 || len(entries) != 2 {
		t.Errorf("%v; wrote %v, %v, %+v", err, sources, receipts, entries)
	}
}

func TestARefusedFileIsLoggedAndStoresNothing(t *testing.T) {
	site, text := testsite.New(t), header+goodRow+"2;03/04/2026 9:00;lkoski;;\n"
	_, err := importText(t, site, text, intake.Options{Source: source})
	entries := site.Own("import")
	if fault.As(err) == nil || len(entries) != 1 || entries[0].Outcome != event.OutcomeFailure || !strings.Contains(entries[0].Details, hashOf(text)) {
		t.Errorf("%v, logged as %+v", err, entries)
	}
	expectLog(t, site, nil)
}

func TestWhoMayImportWhere(t *testing.T) {
	site := testsite.New(t)
	for _, name := range []string{" ", "Omavalvonta", "a\nb", strings.Repeat("x", 101)} {
		if _, err := importText(t, site, header+goodRow, intake.Options{Source: name}); fault.CodeOf(err) != fault.Invalid {
			t.Errorf("the source %q gave %v", name, err)
		}
	}
	_, err := intake.ImportEvents(t.Context(), site.Store, access.Actor{Rights: access.Rights{access.Admin}}, "x", intake.Options{Source: source}, testsite.Events())
	if fault.CodeOf(err) != fault.Forbidden {
		t.Errorf("without the right: %v", err)
	}
	// A file may claim any source, and still cannot add to the product's own entries.
	result, err := importText(t, site, "time;user_id;source;function\n4.5.2026 9.00.00;valvoja;omavalvonta;login\n", intake.Options{Source: source})
	if err != nil || result.Stored != 1 || len(site.Own("login")) > 0 {
		t.Errorf("%+v, %v", result.Counts, err)
	}
}
