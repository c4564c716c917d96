package logfile

import (
	"slices"
	"strings"
	"testing"
	"time"

	"pgregory.net/rapid"

	"omavalvonta/internal/event"
	"omavalvonta/internal/fault"
	"omavalvonta/internal/i18n"
)

func timesFile(times ...string) string {
	return "time;user_id\n" + strings.Join(times, ";u\n") + ";u\n"
}

func TestSpellingsOfOneInstant(t *testing.T) {
	const want = "2015-01-09T03:00:12+02:00"
	for _, spelling := range []string{
		"20150109030012+0200", "20150109T010012Z", "9.1.2015 3.00.12", "09.01.2015 klo 03:00:12", "9. 1. 2015, 3.00.12", "9.1.15 3:00:12",
		"2015-01-09 03:00:12.000", "2015/1/9 3:00:12\u202fAM", "2015-01-08T20:00:12-05:00", "2015-01-09 01:00:12 UTC", "2015-01-09 03:00:12+02",
		"2015-01-09 03:00:12 +0200 EET", "2015-01-09 04:00:12 GMT+3", "2015-01-09 03:00:12 EET", "2015-01-08 11:00:12 pm -02:00",
		"9. tammikuuta 2015 klo 3.00.12", "Fri, 09 Jan 2015 01:00:12 GMT", "January 9, 2015 3:00:12 AM", "09-JAN-15 03.00.12",
		"42013.125139", "42013,125139", "1420765212", "1420765212000",
	} {
		expect(t, spelling, read(t, timesFile(spelling)).column(event.FieldTime), want)
	}
	for _, file := range []string{
		"Päivä;Kello;user_id\n9.1.2015;3.00.12;u", "Date;Time;user_id\n2015-01-09;03.00.12;u", "time;klo;user_id\n9.1.2015;030012;u",
		"PVM;Aika;user_id\n9.1.2015 0:00;30.12.1899 3:00:12;u", "Päivä;Kello;user_id\n42013;0,125139;u", "Päivä;user_id\n9.1.2015 3.00.12;u",
	} {
		got := read(t, file)
		expect(t, file, got.column(event.FieldTime), want)
		expect(t, "extras", got.events[0].Extras.Items())
	}
	expect(t, "others", read(t, timesFile("3. marraskuuta 2015 12:05 AM", "3.7.2015 12:05 PM", "31.12.2015 24.00")).column(event.FieldTime),
		"2015-11-03T00:05:00+02:00", "2015-07-03T12:05:00+03:00", "2016-01-01T00:00:00+02:00")
}

func TestBadTimesAreRejected(t *testing.T) {
	for cause, spellings := range map[string][]string{
		"logfile.bad_time": {"29.2.2026 10.00", "2026-13-01 10:00", "1.1.2026 25.00", "1.1.2026 10.60", "10:11:12", "10.11.12",
			"26-04-03 10:00", "1.1.2026 10:00 PST", "1.1.2026 13:00 PM", "1.1.2026 10:00+99", "2026", "13/13/2026 10:00"},
		"logfile.time_out_of_range": {"31.12.1969 23.59", "1.1.2200 0.00", "0001-01-01T00:00:00Z"},
	} {
		for _, spelling := range spellings {
			if got := read(t, timesFile(spelling)); len(got.rejected) != 1 || got.rejected[0].Cause.Key != cause {
				t.Errorf("%s gave %+v", spelling, got)
			}
		}
	}
}

func TestDoubtfulTimesAreStoredWithAWarning(t *testing.T) {
	got := read(t, timesFile("1.1.2026", "1.1.2028 10.00", "46023.5"))
	expect(t, "warnings", got.warned(), "no_clock", "future", "time_as_number")
	expect(t, "remarks", got.column(event.FieldRemarks), RemarkNoClock, "", "")
	expectRoundTrip(t, got)
}

func TestDayIsHelsinkisWhateverTheZone(t *testing.T) {
	got := read(t, timesFile("9.7.2026 0.30", "2026-07-08T21:30:00Z", "9.7.2026 23.30"))
	day := event.Date(2026, time.July, 9)
	expect(t, "days", []event.Day{got.events[0].Day(), got.events[1].Day(), got.events[2].Day()}, day, day, day)
}

func TestDateOrder(t *testing.T) {
	const april, march = "2026-04-03T10:00:00+03:00", "2026-03-04T10:00:00+02:00"
	filler := slices.Repeat([]string{"03/04/2026 10:00"}, 10_000)
	for proof, want := range map[string]string{"13/04/2026 10:00": april, "04/13/2026 10:00": march} {
		expect(t, proof, read(t, timesFile(append(filler, proof)...)).column(event.FieldTime)[:1], want)
	}
	for order, want := range map[DateOrder]string{DayFirst: april, MonthFirst: march} {
		got, _ := tryRead(timesFile("03/04/2026 10:00"), Options{DateOrder: order})
		expect(t, string(order), got.column(event.FieldTime), want)
	}
	for _, others := range [][]string{{"05/05/2026 10:00"}, {"13.4.2026 10.00"}, {"31/04/2026 10:00"}, {"13/04/2026", "04/13/2026"}} {
		_, err := tryRead(timesFile(append([]string{"03/04/2026"}, others...)...), testOptions)
		if fault.As(err) == nil {
			t.Fatalf("beside %v: %v", others, err)
		}
		for _, lang := range i18n.Langs {
			said := lang.Say(fault.As(err).Message)
			if !strings.Contains(said, " 2 ") || !strings.Contains(said, "03/04/2026") || !strings.Contains(said, "--date-order dmy|mdy") {
				t.Errorf("beside %v: %s", others, said)
			}
		}
	}
	if _, err := tryRead(timesFile("1.1.2026"), Options{DateOrder: "ymd"}); fault.CodeOf(err) != fault.Invalid {
		t.Errorf("an unknown order gave %v", err)
	}
}

func TestClockChanges(t *testing.T) {
	const autumn, spring = "26.10.2025 ", "29.3.2026 "
	// A question mark is a remark on the event.
	for _, c := range []struct{ name, day, clocks, wantUTC string }{
		{"rising", autumn, "2.50 3.10 3.50 3.05 3.55 4.05", "23:50 00:10 00:50 01:05 01:55 02:05"},
		{"falling", autumn, "4.05 3.55 3.05 3.50 3.10 2.50", "02:05 01:55 01:05 00:50 00:10 23:50"},
		{"only the hour itself", autumn, "3.10 3.50 3.05 3.40", "00:10 00:50 01:05 01:40"},
		{"one neighbour", autumn, "2.50 3.40 3.10", "23:50 00:40 01:10"},
		{"no turn", autumn, "2.50 3.10 3.50 4.05", "23:50 00:10? 00:50? 02:05"},
		{"no direction", autumn, "3.50 3.10", "00:50? 00:10?"},
		{"alone", autumn, "3.30", "00:30?"},
		{"jitter is no turn", autumn, "2.50 3.10.05 3.10.03 4.05", "23:50 00:10? 00:10? 02:05"},
		{"unordered file", autumn, "9.00 1.00 3.50 3.10 8.00 5.00", "07:00 22:00 00:50? 00:10? 06:00 03:00"},
		{"clock put forward late", spring, "2.50 3.30 4.40", "00:50 01:30 01:40"},
		{"clock put forward early", spring, "2.10 3.30 4.10", "00:10 00:30 01:10"},
		{"missing hour left open", spring, "1.00 3.30 9.00", "23:00 01:30? 06:00"},
	} {
		t.Run(c.name, func(t *testing.T) {
			got := read(t, timesFile(strings.Split(c.day+strings.ReplaceAll(c.clocks, " ", "|"+c.day), "|")...))
			doubt := map[string]string{autumn: event.RemarkRepeatedHour, spring: event.RemarkMissingHour}[c.day]
			var times []string
			for _, e := range got.events {
				times = append(times, e.Time.UTC().Format("15:04")+strings.ReplaceAll(string(e.Remarks), doubt, "?"))
			}
			expect(t, "times", times, strings.Fields(c.wantUTC)...)
			if c.day == spring || strings.Contains(c.wantUTC, "?") {
				expect(t, "warnings", got.warned(), doubt)
			} else {
				expect(t, "warnings", got.warned())
			}
			expectRoundTrip(t, got)
		})
	}
}

func TestAnOrderedLogIsNeverSilentlyWrong(t *testing.T) {
	change := time.Date(2025, 10, 26, 1, 0, 0, 0, time.UTC)
	rapid.Check(t, func(t *rapid.T) {
		offsets := rapid.SliceOfN(rapid.IntRange(-7200, 7200), 1, 30).Draw(t, "seconds")
		if slices.Sort(offsets); rapid.Bool().Draw(t, "newest first") {
			slices.Reverse(offsets)
		}
		var times []string
		for _, offset := range offsets {
			times = append(times, change.Add(time.Duration(offset)*time.Second).In(event.Helsinki).Format(time.DateTime))
		}
		for i, e := range read(t, timesFile(times...)).events {
			if e.Time.Unix() != change.Unix()+int64(offsets[i]) && e.Remarks == "" {
				t.Fatalf("row %d of %v read as %v", i, times, e.Time)
			}
		}
	})
}
