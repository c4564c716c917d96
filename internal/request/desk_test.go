package request_test

import (
	"errors"
	"testing"
	"time"

	"omavalvonta/internal/access"
	"omavalvonta/internal/event"
	"omavalvonta/internal/fault"
	"omavalvonta/internal/letter"
	"omavalvonta/internal/report"
	"omavalvonta/internal/request"
)

func TestFormsAreChecked(t *testing.T) {
	c := newClinic(t)
	for key, spoil := range map[string]func(*request.Form){
		"request.fault.future":         func(f *request.Form) { f.Received, f.Period = today+1, request.DefaultPeriod(today+1) },
		"request.fault.special_reason": func(f *request.Form) { f.Period.From-- },
		"request.fault.one_client":     func(f *request.Form) { f.Client.Typed, f.Level = "*", 3 },
		"request.fault.filter_level":   func(f *request.Form) { f.Filter.User = "hlehto" },
		"request.fault.client_unknown": func(f *request.Form) { f.Client.Typed = "121237-123J" },
		"request.fault.ambiguous":      func(f *request.Form) { f.Client.Typed = "Äyräpää" },
		"invalid.required":             func(f *request.Form) { f.Identity = "" },
		"invalid.oneof":                func(f *request.Form) { f.Audience = report.ForInternal },
	} {
		form := ainosForm()
		spoil(&form)
		_, err := c.Record(t.Context(), form)
		c.fails(err, key)
	}
	if open, _, err := c.List(t.Context(), ""); err != nil || len(open) > 0 {
		t.Errorf("faulty forms left %d requests (%v)", len(open), err)
	}
}

func TestOlderEntriesNeedASpecialReasonUnlessAnAuthorityAsks(t *testing.T) {
	c := newClinic(t, use(1000, "Vanha lausunto"))
	c.lacks(c.issue(c.record(ainosForm())), "Vanha lausunto")
	form := ainosForm()
	form.Period.From, form.SpecialReason = today-2000, "Rikosepäily"
	c.has(c.issue(c.record(form)), "Vanha lausunto")
	form.SpecialReason, form.Audience = "", report.ForAuthority
	c.has(c.issue(c.record(form)), "Vanha lausunto")
}

func TestTheDeadlineRunsUntilDelivery(t *testing.T) {
	c := newClinic(t)
	c.Clock.Set(time.Date(2026, 12, 31, 12, 0, 0, 0, event.Helsinki))
	form := ainosForm()
	c.check(form.SetDays("31.12.2026", "", ""))
	id, deadline := c.record(form), event.Date(2027, 2, 28)
	summaryOn := func(day event.Day, want request.Summary) {
		t.Helper()
		c.Clock.Set(day.Start())
		if got, err := request.Summarise(t.Context(), c.Site.Store); err != nil || got != want {
			t.Errorf("on %s: %+v (%v), want %+v", day, got, err, want)
		}
	}
	summaryOn(deadline-15, request.Summary{Open: 1, Next: deadline})
	summaryOn(deadline, request.Summary{Open: 1, DueSoon: 1, Next: deadline})
	c.fails(c.Deliver(t.Context(), id, deadline, "post"), "request.fault.nothing_to_deliver")
	c.issue(id)
	summaryOn(deadline+1, request.Summary{Open: 1, Late: 1, Next: deadline})
	c.check(c.Deliver(t.Context(), id, deadline, "post"))
	summaryOn(deadline+1, request.Summary{})
}

func TestArrivalAndDeliveryAreRecordedAndTheChannelIsSecure(t *testing.T) {
	c := newClinic(t)
	form := ainosForm()
	form.Received = today - 10
	id := c.record(form)
	c.issue(id)
	c.fails(c.Deliver(t.Context(), id, today, "email"), "invalid.oneof")
	c.fails(c.Deliver(t.Context(), id, today-1, "post"), "request.fault.before_answer")
	c.fails(c.Deliver(t.Context(), id, today+1, "post"), "request.fault.future")
	c.check(c.Deliver(t.Context(), id, today, "secure_email"))
	if r := c.get(id); r.Received != today-10 || r.Delivery.Day != today || r.Delivery.Channel != "secure_email" || r.IsOpen() {
		t.Errorf("the request is %+v", r)
	}
	c.has(c.Own("request_recorded")[0].Details, "request_received="+(today-10).String())
	c.has(c.Own("request_delivered")[0].Details, "delivered="+today.String())
	c.fails(c.Reopen(t.Context(), id), "request.fault.cannot_reopen")
}

func TestTheHarmAssessmentComesBeforeTheReport(t *testing.T) {
	c := newClinic(t)
	id := c.record(ainosForm())
	version := c.review(id).Version
	c.fails(c.Issue(t.Context(), id, version, request.Clearance{}), "request.fault.assessment")
	c.check(c.Issue(t.Context(), id, version, request.Clearance{NoHarm: true, Note: "Kysytty lääkäriltä"}))
	if a := c.get(id).Assessment; a.By != c.Site.Actor.Name || a.At.IsZero() || a.Note != "Kysytty lääkäriltä" {
		t.Errorf("the assessment is %+v", a)
	}
	c.fails(c.Issue(t.Context(), id, version, noHarm), "request.fault.answered")
}

func TestNoReportFollowsARefusal(t *testing.T) {
	c, ctx := newClinic(t), t.Context()
	id := c.record(ainosForm())
	c.issue(id)
	early := c.newest(id, request.KindReport)
	c.check(c.Reopen(ctx, id))
	version := c.review(id).Version
	refusal := request.Refusal{Ground: letter.DangerToHealth, Reasoning: "Your doctor advises against it.", Note: "Private note"}
	refusal.Draft = true
	draft, err := c.Refuse(ctx, id, refusal)
	c.check(err)
	if c.has(c.text(draft), "DRAFT"); !c.get(id).IsWaiting() {
		t.Fatal("a draft decided the request")
	}
	refusal.Draft = false
	issued, err := c.Refuse(ctx, id, refusal)
	c.check(err)
	c.has(c.text(issued), "Aino Äyräpää", "serious danger to the client's health", "Your doctor advises", "Data Protection Ombudsman")
	c.lacks(c.text(issued), "Private note", "DRAFT")

	_, previewErr := c.Preview(ctx, id, 0)
	_, downloadErr := c.Download(ctx, early.ID)
	for _, err := range []error{c.Issue(ctx, id, version, noHarm), previewErr, downloadErr, c.Amend(ctx, id, ainosForm())} {
		c.fails(err, "request.fault.refused")
	}
	c.fails(c.Reopen(ctx, id), "request.fault.cannot_reopen")

	// Neither a command nor a new request gets round it without a reasoned new assessment.
	_, err = c.IssueDirectly(ctx, request.Direct{Form: ainosForm()})
	c.fails(err, "request.fault.earlier_refusal")
	again := c.record(ainosForm())
	c.fails(c.Issue(ctx, again, c.review(again).Version, noHarm), "request.fault.earlier_refusal")
	c.Clock.Advance(time.Hour)
	c.check(c.Issue(ctx, again, c.review(again).Version, request.Clearance{NoHarm: true, Note: "The danger has passed"}))
	_, err = c.IssueDirectly(ctx, request.Direct{Form: ainosForm()})
	c.check(err)
}

func TestAStrangersRefusalDoesNotNameTheClient(t *testing.T) {
	c := newClinic(t)
	form := ainosForm()
	form.Requester, form.Audience = "Veikko Vieras", report.ForGuardian
	issued, err := c.Refuse(t.Context(), c.record(form), request.Refusal{Ground: letter.NotEntitled, Reasoning: "No proof was shown."})
	c.check(err)
	c.has(c.text(issued), "Veikko Vieras")
	c.lacks(c.text(issued), "Äyräpää", aino)
}

func TestAStatementIsCheckedForIdentifiers(t *testing.T) {
	c := newClinic(t)
	id := c.record(ainosForm())
	statement := request.Statement{
		Use: "The viewing by HLEHTO on 13.12.2026.", Grounds: "Hilkka Lehto treated Aino Äyräpää.", View: letter.Lawful, Reasoning: "Care needed it.", Answers: true,
	}
	_, err := c.Explain(t.Context(), id, statement)
	c.fails(err, "request.fault.identifier")
	statement.Use = "The viewing on 13.12.2026."
	issued, err := c.Explain(t.Context(), id, statement)
	c.check(err)
	c.has(c.text(issued), statement.Use, statement.Grounds, statement.Reasoning, "the use of the data was lawful")
	c.check(c.Deliver(t.Context(), id, today, "post"))
}

func TestAWalkInGetsLevelOneWithNoRequest(t *testing.T) {
	c := newClinic(t)
	issued, _, err := c.IssueWalkIn(t.Context(), walkIn(" 120375x912x "))
	c.check(err)
	c.has(c.text(issued), "Äyräpää", "Hoitokertomus", "taso 1")
	c.lacks(c.text(issued), "Hilkka")
	if open, closed, err := c.List(t.Context(), ""); err != nil || len(open)+len(closed) > 0 {
		t.Errorf("a request was recorded (%v)", err)
	}
	_, err = c.Download(t.Context(), issued.ID)
	c.check(err)
}

func TestOnlyTheReleaseRightHandsAnythingOut(t *testing.T) {
	c, ctx := newClinic(t), t.Context()
	waiting, answered := c.record(ainosForm()), c.record(ainosForm())
	c.issue(answered)
	version := c.review(waiting).Version
	d := c.Desk
	d.Actor.Rights = access.Rights{access.Monitor, access.Wills, access.Admin}
	_, _, listErr := d.List(ctx, "")
	_, _, walkInErr := d.IssueWalkIn(ctx, walkIn(aino))
	for name, err := range map[string]error{
		"list": listErr, "get": errorOf(d.Get(ctx, waiting)), "record": errorOf(d.Record(ctx, ainosForm())),
		"amend": d.Amend(ctx, waiting, ainosForm()), "review": errorOf(d.Review(ctx, waiting)), "preview": errorOf(d.Preview(ctx, waiting, 0)),
		"mask": d.AddMask(ctx, waiting, "text", "why"), "issue": d.Issue(ctx, waiting, version, noHarm),
		"refuse": errorOf(d.Refuse(ctx, waiting, request.Refusal{})), "explain": errorOf(d.Explain(ctx, waiting, request.Statement{})),
		"deliver": d.Deliver(ctx, answered, today, "post"), "files": errorOf(d.Files(ctx, "")), "download": errorOf(d.Download(ctx, 1)),
		"direct":  errorOf(d.IssueDirectly(ctx, request.Direct{Form: ainosForm()})),
		"walk-in": walkInErr, "seek": errorOf(d.Seek(ctx, waiting, "Aino")),
	} {
		if fault.CodeOf(err) != fault.Forbidden {
			t.Errorf("%s: %v", name, err)
		}
	}

	internal := ainosForm()
	internal.Audience, internal.Level = report.ForInternal, 3
	issued, err := d.IssueDirectly(ctx, request.Direct{Form: internal})
	c.check(err)
	if c.has(c.text(issued), "hlehto"); issued.RequestID != 0 {
		t.Error("an internal report got a request")
	}
}

func errorOf[T any](_ T, err error) error { return err }

func TestAClientIDOfTwoSourcesMustBeSettled(t *testing.T) {
	c := newClinic(t)
	other := use(4, "Resepti")
	other.ClientHetu, other.ClientFamilyName, other.ClientGivenNames = otto, "Ojakoski", "Otto"
	c.Import("apteekki", other)
	form := ainosForm()
	form.Client.Typed = "a1"
	_, err := c.Record(t.Context(), form)
	ambiguous, is := errors.AsType[*request.AmbiguousError](err)
	if !is || len(ambiguous.Candidates) != 2 {
		t.Fatalf("got %v", err)
	}
	form.Client.Source = "Apteekki"
	if got := c.get(c.record(form)).Client.Identifier; got != otto {
		t.Errorf("the source chose %s", got)
	}
	for _, person := range ambiguous.Candidates {
		form.Client = request.Lookup{Typed: "a1", Pick: request.Pick(person.Keys)}
		if got := c.get(c.record(form)).Client.Identifier; got != person.Hetu {
			t.Errorf("picking %s chose %s", person.Hetu, got)
		}
	}
	// A pick left over from before the field was retyped must not win.
	form.Client = request.Lookup{Typed: otto, Pick: request.Pick([]event.ClientKey{event.HetuKey(aino)})}
	if got := c.get(c.record(form)).Client.Identifier; got != otto {
		t.Errorf("a stale pick chose %s", got)
	}
}

func TestTheClientIsTheRequesterUnlessAnotherIsNamed(t *testing.T) {
	c, form := newClinic(t), ainosForm()
	form.Requester = ""
	if got := c.get(c.record(form)).Requester; got != "Aino Äyräpää" {
		t.Errorf("the requester is %q", got)
	}
	form.Client.Typed = otto
	c.fails(errorOf(c.Record(t.Context(), form)), "request.fault.requester_unknown")
	form.Client.Typed, form.Audience = aino, report.ForGuardian
	c.fails(errorOf(c.Record(t.Context(), form)), "invalid.required")
}

func TestRequestsAndFilesAreFoundByNumberClientOrRequester(t *testing.T) {
	c, form := newClinic(t), ainosForm()
	c.issue(c.record(form))
	form.Client.Typed, form.Requester = otto, "Eero Edustaja"
	for range 10 {
		c.record(form)
	}
	for text, want := range map[string]int{"": 11, "1/2026": 1, "2026": 11, "äyräpää AINO": 1, otto: 10, "edustaja": 10, "Muu": 0} {
		if open, _, err := c.List(t.Context(), text); err != nil || len(open) != want {
			t.Errorf("%q finds %d (%v), want %d", text, len(open), err, want)
		}
	}
	if files, err := c.Files(t.Context(), c.newest(1, request.KindCover).Reference); err != nil || len(files) != 1 {
		t.Errorf("a reference finds %d files (%v)", len(files), err)
	}
}
