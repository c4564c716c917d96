package notify

import (
	"context"
	"errors"
	"io"
	"strings"
	"testing"
	"time"

	"omavalvonta/internal/event"
	"omavalvonta/internal/fault"
	"omavalvonta/internal/notify/smtptest"
	"omavalvonta/internal/testsite"
)

func TestSchedule(t *testing.T) {
	r := newRig(t)
	// Summer time begins on 28 March 2027.
	for _, step := range []struct {
		at       string
		waiting  Waiting
		messages int
	}{
		{"03-26 12:00", Waiting{}, 0},
		{"03-27 06:59", Waiting{NewFindings: 2}, 0},
		{"03-27 07:00", Waiting{NewFindings: 2}, 1},
		{"03-27 23:59", Waiting{NewFindings: 5}, 0},
		{"03-28 06:59", Waiting{NewFindings: 5}, 0},
		{"03-28 07:00", Waiting{NewFindings: 5}, 1},
		// Dealt with, and then fewer new ones.
		{"03-28 09:00", Waiting{}, 0},
		{"03-29 07:00", Waiting{NewFindings: 2}, 1},
		{"03-30 07:00", Waiting{NewFindings: 1}, 0},
		{"04-04 23:00", Waiting{NewFindings: 1}, 0},
		{"04-05 07:00", Waiting{NewFindings: 1}, 1},
		{"04-06 07:00", Waiting{RequestsDue: 1}, 1},
		{"04-07 07:00", Waiting{SilentSources: 1}, 1},
		{"04-08 07:00", Waiting{BreachesToNotify: 1}, 1},
		{"04-09 07:00", Waiting{NoticesToFile: 1}, 1},
		{"04-10 07:00", Waiting{ArchiveOverdue: true}, 1},
		{"04-10 08:00", Waiting{Damaged: true}, 1},
		{"04-11 08:00", Waiting{Damaged: true}, 0},
		{"04-11 09:00", Waiting{}, 0},
		{"04-12 03:05", Waiting{Damaged: true}, 1},
		{"04-19 03:05", Waiting{Damaged: true}, 0},
		{"04-19 07:00", Waiting{Damaged: true}, 1},
		{"05-30 07:00", Waiting{}, 0},
		{"12-01 07:00", Waiting{NewFindings: 1}, 1},
		// The clock was wrong.
		{"06-01 07:00", Waiting{NewFindings: 1}, 1},
	} {
		at, err := time.ParseInLocation("2006-01-02 15:04", "2027-"+step.at, event.Helsinki)
		check(t, err)
		r.Clock.Set(at)
		check(t, r.run(step.waiting))
		r.WhileClosed(func() {})
		check(t, r.run(step.waiting))
		r.received(step.messages)
	}
}

func TestTheWholeMessage(t *testing.T) {
	r := newRig(t)
	r.settings.Link = "https://omavalvonta.klinikka.example"
	check(t, r.save())
	check(t, r.run(Waiting{NewFindings: 3, RequestsDue: 1, SilentSources: 2, BreachesToNotify: 1, NoticesToFile: 4, Damaged: true, ArchiveOverdue: true}))
	const wanted = `Hammasklinikka Esimerkki Oy

Nämä asiat odottavat Omavalvonnassa:

- Lokissa on havaittu virheitä. Avaa Eheys-sivu heti.
- 1 tapaus odottaa päätöstä ilmoituksesta tietosuojavaltuutetulle (määräaika 72 tuntia).
- 1 tietopyyntö on myöhässä tai erääntyy pian.
- 3 uutta havaintoa odottaa käsittelyä.
- 2 lähdettä on lakannut toimittamasta lokia.
- 4 luovutusilmoitusta on merkitsemättä Kantaan viedyksi.
- Lokin arkistointi on myöhässä.

Avaa Omavalvonta: https://omavalvonta.klinikka.example

Tämä on automaattinen viesti, eikä siinä ole henkilötietoja. Tarkemmat tiedot näet kirjautumalla ohjelmaan.
`
	if m := r.received(1)[0]; m.Text != wanted || m.Subject != "Omavalvonta: lokissa on virheitä – Hammasklinikka Esimerkki Oy" {
		t.Error(m.Subject, m.Text)
	}

	r.settings.Lang, r.settings.Recipients = "sv", []string{"ny@klinikka.example"}
	check(t, r.save())
	r.Clock.Advance(24 * time.Hour)
	check(t, r.run(Waiting{NewFindings: 1}))
	if m := r.received(1)[0]; !strings.Contains(m.Text, "Omavalvonta:\n\n- 1 ny iakttagelse väntar på behandling.\n\n") {
		t.Error("to a new recipient:", m.Text)
	}
}

func (r *rig) countsNothing() {
	check(r.t, SendIfDue(r.t.Context(), r.Store, func(context.Context) (Waiting, error) { return Waiting{}, errors.New("counted") }))
}

func TestOffDoesNothing(t *testing.T) {
	(&rig{Site: testsite.New(t), t: t}).countsNothing()
	r := newRig(t)
	r.settings.Enabled = false
	check(t, r.save())
	r.countsNothing()
	r.received(0)
}

func TestRetryAfterAnHour(t *testing.T) {
	r := newRig(t)
	working, waiting := network.dial, Waiting{RequestsDue: 1}
	fail := func() {
		failToDial(io.EOF)
		if err := r.run(waiting); !IsFailure(err) || !r.status().Failing() || r.status().Failure.Key != "notify.failure.refused" {
			t.Fatal(err, r.status())
		}
		network.dial = working
	}
	fail()
	r.Clock.Advance(59 * time.Minute)
	r.countsNothing()
	r.Clock.Advance(time.Minute)
	check(t, r.run(waiting))
	r.received(1)
	if status := r.status(); status.Failing() || !status.Succeeded.Equal(r.Clock.Now()) || !status.Failed.Equal(testsite.Start) {
		t.Error(status)
	}

	r.Clock.Advance(reminderDays * 24 * time.Hour)
	fail()
	check(t, r.save())
	check(t, r.run(waiting))
	r.received(1)
}

func TestOneRefusedRecipientDoesNotStopOrRepeatTheRest(t *testing.T) {
	r := newRig(t)
	r.settings.Recipients = []string{smtptest.Unknown + "@klinikka.example", recipient}
	check(t, r.save())
	if err := r.run(Waiting{NewFindings: 1}); !IsFailure(err) || !r.status().Failing() || r.status().Failure.Args[0] != r.settings.Recipients[0] {
		t.Error(err, r.status())
	}
	r.Clock.Advance(2 * time.Hour)
	check(t, r.run(Waiting{NewFindings: 1}))
	r.received(1)
}

func TestATestIsLoggedAndIsNotTheDaysMessage(t *testing.T) {
	r := newRig(t)
	check(t, SendTest(t.Context(), r.Store, r.Actor))
	check(t, r.run(Waiting{NewFindings: 1}))
	r.received(2)
	if len(r.Own("email_test")) != 1 {
		t.Error("the test was not logged")
	}
}

func TestDamageThatStopsCountingAndWritingIsReportedOnce(t *testing.T) {
	r := newRig(t)
	r.SQL(`UPDATE head SET state = x'00'`)
	damaged := func(context.Context) (Waiting, error) {
		return Waiting{}, fault.New(fault.Damaged, "store.records_damaged")
	}
	if err := SendIfDue(t.Context(), r.Store, damaged); err == nil {
		t.Error("the database took the status")
	}
	check(t, SendIfDue(t.Context(), r.Store, damaged))
	if m := r.received(1)[0]; !strings.Contains(m.Subject, "virheitä") {
		t.Error(m.Subject)
	}
}
