package request_test

import (
	"bytes"
	"crypto/sha256"
	"fmt"
	"testing"
	"time"

	"omavalvonta/internal/document"
	"omavalvonta/internal/event"
	"omavalvonta/internal/report"
	"omavalvonta/internal/request"
	"omavalvonta/store"
)

func TestAllSourcesAndDecidedMatchesAreGathered(t *testing.T) {
	byNumber := use(6, "Ajanvaraus")
	byNumber.ClientHetu, byNumber.ClientFamilyName, byNumber.ClientGivenNames = "", "", ""
	c := newClinic(t, byNumber)
	byName := use(3, "Röntgenkuva")
	byName.ClientHetu, byName.ClientID = "", ""
	c.Import("apteekki", use(4, "Resepti"))
	c.Import("kuvantaminen", byName)

	for _, same := range []bool{false, true} {
		id := c.record(ainosForm())
		review := c.review(id)
		if len(review.Matches) != 1 || review.Entries != 3 {
			t.Fatalf("%d matches and %d entries", len(review.Matches), review.Entries)
		}
		c.fails(c.Issue(t.Context(), id, review.Version, noHarm), "request.fault.undecided")
		pick := request.Pick(review.Matches[0].Person.Keys)
		c.check(c.DecideMatch(t.Context(), id, pick, !same))
		c.check(c.DecideMatch(t.Context(), id, pick, same))
		text := c.issue(id)
		if c.has(text, "Hoitokertomus", "Ajanvaraus", "Resepti"); same {
			c.has(text, "Röntgenkuva")
		} else {
			c.lacks(text, "Röntgenkuva")
		}
	}
}

func TestTheIssuerIsWarnedOfGapsAndRepeats(t *testing.T) {
	c := newClinic(t, use(30, "Lausunto"))
	first := c.record(ainosForm())
	warnings := said(c.review(first).Warnings)
	c.has(warnings, "hammas has no events", event.Period{From: today - 29, To: today - 6}.Finnish())
	c.lacks(warnings, "repeat")
	form := ainosForm()
	form.Period = event.Period{From: today - 100, To: today - 50}
	c.issue(c.record(form))

	c.has(said(c.review(first).Warnings), "A repeat request", "2/2026")
	form.Period = event.Period{From: today - 49, To: today}
	c.lacks(said(c.review(c.record(form)).Warnings), "repeat")
}

func TestWhatIsIssuedIsWhatWasPreviewed(t *testing.T) {
	delayed := use(7, "Viivästetty lausunto")
	delayed.Delayed = event.True
	c := newClinic(t, delayed)
	id := c.record(ainosForm())
	stale := c.review(id).Version
	c.check(c.AddMask(t.Context(), id, "something", "why"))
	c.fails(c.Issue(t.Context(), id, stale, noHarm), "request.fault.changed")

	review := c.review(id)
	if first := review.Omitted[0]; first.Reason != report.OmittedDelayed {
		t.Errorf("the first omission is %+v", first)
	}
	c.Import("hammas", use(1, "Myöhemmin tuotu"))
	preview, err := c.Preview(t.Context(), id, review.Version.LogSize)
	c.check(err)
	c.check(c.Issue(t.Context(), id, review.Version, noHarm))
	issued := c.newest(id, request.KindReport)
	c.lacks(c.text(issued), "Myöhemmin tuotu", "Viivästetty lausunto")

	var previewed bytes.Buffer
	c.check(document.Write(&previewed, document.HTML, preview))
	if !bytes.Equal(bytes.ReplaceAll(previewed.Bytes(), []byte("DRAFT"), []byte(issued.Reference)), issued.Content) {
		t.Error("the report differs from its preview in more than the reference")
	}
}

func TestMasksAreReasonedRemovableAndLeaveTheLogAlone(t *testing.T) {
	c, ctx := newClinic(t, use(6, "Naapuri soitti huolissaan")), t.Context()
	form := ainosForm()
	form.LogViews = true
	id := c.record(form)
	c.fails(c.AddMask(ctx, id, "naapuri", ""), "invalid.required")
	c.check(c.AddMask(ctx, id, "naapuri", "Ilmoittajan suoja"))
	c.check(c.AddMask(ctx, id, "huolissaan", "Vahinko"))
	c.fails(c.AddMask(ctx, id, "NAAPURI", "Uudestaan"), "request.fault.masked_already")
	c.check(c.RemoveMask(ctx, id, "huolissaan"))
	text := c.issue(id)
	c.has(text, "[…] soitti huolissaan")
	c.lacks(text, "aapuri", "Ilmoittajan suoja")
	c.has(c.Own("request_mask_added")[0].Details, "naapuri", "Ilmoittajan suoja")
	c.has(c.Own("request_mask_removed")[0].Details, "huolissaan")
	if len(c.All(store.Criteria{Source: "hammas", Text: "Naapuri soitti"})) != 1 {
		t.Error("the log has changed")
	}
}

func TestIssuedFilesAreKeptAndRecognised(t *testing.T) {
	c, ctx := newClinic(t), t.Context()
	form := ainosForm()
	form.Format = document.PDF
	id := c.record(form)
	c.issue(id)
	first, issuedAt := c.newest(id, request.KindReport), c.Clock.Now()
	c.has(c.Own("report_issued")[0].Details, fmt.Sprintf("%x", sha256.Sum256(first.Content)), first.Reference)
	c.has(c.text(first), first.Reference)

	c.Clock.Advance(48 * time.Hour)
	c.Import("hammas", use(1, "Uusi"))
	downloads := len(c.Own("issued_download"))
	again, err := c.Download(ctx, first.ID)
	c.check(err)
	if !bytes.Equal(again.Content, first.Content) || !again.Issued.At.Equal(issuedAt) {
		t.Error("the second download differs")
	}
	if logged := c.Own("issued_download"); len(logged) != downloads+1 || logged[downloads].ClientHetu != aino {
		t.Error("the download was not logged under its client")
	}

	if file, found, err := c.Identify(ctx, bytes.NewReader(first.Content)); err != nil || !found || file.ID != first.ID {
		t.Errorf("the issued file was not recognised (%v)", err)
	}
	first.Content[len(first.Content)/2] ^= 1
	if _, found, err := c.Identify(ctx, bytes.NewReader(first.Content)); err != nil || found {
		t.Errorf("an altered file was recognised (%v)", err)
	}
	if !c.Verify().Intact() {
		t.Error("the installation does not verify")
	}
}

func TestTheCoverLetterNamesTheRequesterAndTheReport(t *testing.T) {
	c := newClinic(t)
	form := ainosForm()
	form.Requester, form.Address, form.Audience = "Eero Edustaja", "Kotikatu 1\n00100 Helsinki", report.ForGuardian
	id := c.record(form)
	c.has(c.issue(id), "Eero Edustaja")
	c.has(c.text(c.newest(id, request.KindCover)), "Eero Edustaja", "Kotikatu 1", "Aino Äyräpää", "1/2026", c.newest(id, request.KindReport).Reference)
}

func TestAnAuthorityGetsLevelThreeAcrossClients(t *testing.T) {
	ottos, colleagues := use(4, "Resepti"), use(3, "Lähete")
	ottos.ClientHetu, ottos.ClientID, ottos.ClientFamilyName, ottos.ClientGivenNames = otto, "A2", "Ojakoski", "Otto"
	colleagues.UserID, colleagues.UserName = "pvuori", "Pekka Vuori"
	c := newClinic(t, ottos, colleagues)
	form := ainosForm()
	form.Requester, form.Audience, form.Level, form.Client.Typed, form.Filter.User = "Poliisi", report.ForAuthority, 3, "*", "hlehto"
	id := c.record(form)
	c.check(c.Issue(t.Context(), id, c.review(id).Version, request.Clearance{}))
	text := c.text(c.newest(id, request.KindReport))
	c.has(text, "Äyräpää", "Ojakoski", "hlehto")
	c.lacks(text, "Lähete")
	c.lacks(c.text(c.newest(id, request.KindCover)), "asked", "equest")
}

func TestAFailedVerificationShowsOnTheReport(t *testing.T) {
	c := newClinic(t)
	warning := ainosForm().Lang.T("report.unverified")
	c.lacks(c.issue(c.record(ainosForm())), warning)
	c.SQL(`DELETE FROM record WHERE class = 'issued_content'`)
	if c.Verify().Intact() {
		t.Fatal("the loss went unnoticed")
	}
	c.has(c.issue(c.record(ainosForm())), warning)
	_, err := c.Download(t.Context(), 1)
	c.fails(err, "store.records_damaged")
}

func TestTheIssuerIsWarnedOfWhatARepairWroteOff(t *testing.T) {
	c := newClinic(t, use(7, "Lausunto"), use(6, "Vioittuva"))
	c.SQL(`DELETE FROM batch_content WHERE position IN (SELECT position FROM batch WHERE day = ?)`, today-6)
	c.check(errorOf(c.Site.Store.Repair(t.Context(), c.Site.Actor, "a disk failed", "", nil)))
	c.has(said(c.review(c.record(ainosForm())).Warnings), (today-6).Finnish()+" were damaged and written off")
}

func TestTheReportSaysWhatTimeTheLogCovers(t *testing.T) {
	c, form := newClinic(t, use(30, "Lausunto")), ainosForm()
	c.has(c.issue(c.record(form)), "Log available for", event.Period{From: today - 30, To: today - 5}.Finnish())
	form.Period = event.Period{From: today - 20, To: today - 10}
	c.lacks(c.issue(c.record(form)), "Log available for")
	form.Period = event.Period{From: today - 200, To: today - 100}
	c.has(c.issue(c.record(form)), "There is no log for this period")
	c.Import("apteekki", use(2, "Resepti"))
	c.has(c.issue(c.record(ainosForm())), (today-2).Finnish()+" (apteekki)", (today-5).Finnish()+" (hammas)")
}

func TestTheIssuerIsToldWhoHasNoName(t *testing.T) {
	nameless, untitled := use(6, "Lausunto"), use(7, "Lähete")
	nameless.UserID, nameless.UserName, untitled.Profession = "17", "", ""
	c := newClinic(t, nameless, nameless, untitled)
	id := c.record(ainosForm())
	if got := c.review(id).Unnamed; len(got) != 1 || got[0] != "17" {
		t.Errorf("the unnamed are %q", got)
	}
	c.has(c.issue(id), "title not known")
}

func TestOpeningARequestAndItsPreviewAreLoggedOnceEach(t *testing.T) {
	c := newClinic(t)
	id := c.record(ainosForm())
	c.check(errorOf(c.Preview(t.Context(), id, c.review(id).Version.LogSize)))
	if views, previews := c.Own("request_view"), c.Own("report_preview"); len(views) != 1 || len(previews) != 1 || views[0].ClientHetu != aino {
		t.Errorf("%d views and %d previews", len(views), len(previews))
	}
}

func TestTheScopeOfAnInternalReportIsKnownBeforehand(t *testing.T) {
	byName, login := use(3, "Röntgenkuva"), use(4, "")
	byName.ClientHetu, byName.ClientID, login.Kind = "", "", event.KindLogin
	c := newClinic(t, byName, login)
	scope, err := c.Scope(t.Context(), c.get(c.record(ainosForm())).Client, event.AllTime, request.Filter{})
	if err != nil || scope.Events != 1 || len(scope.Matches) != 1 {
		t.Errorf("got %+v (%v)", scope, err)
	}
}
