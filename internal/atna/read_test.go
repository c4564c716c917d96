package atna

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"omavalvonta/internal/event"
	"omavalvonta/internal/fault"
)

func TestTheSameEventsBareWrappedOrInSyslogLines(t *testing.T) {
	a, b := about("a"), about("b")
	want := read(t, a+b).events
	if len(want) != 2 || want[0].Original != a {
		t.Fatalf("%+v", want)
	}
	for _, text := range []string{
		"\ufeff<?xml version=\"1.0\" encoding=\"UTF-16\"?>\n" + a + "\n\n<?xml version=\"1.0\"?>" + b + "\n",
		"<AuditMessages\n a=\"b\"><!-- " + about("old") + " --><Entry>" + a + "</Entry><![CDATA[" + b + "]]></AuditMessages>",
		"300 " + aHeader + "\ufeff" + a + "300 " + aHeader + b,
		strings.ReplaceAll(aHeader+"<?xml version=\"1.0\"?>\n"+a+"\n"+aHeader+b+"\n", "\n", "\r\n"),
		"May  4 12:00:00 pacs archive: " + a + "\n2026-05-04T12:00:00+03:00 pacs archive " + b,
	} {
		parsed, err := Parse([]byte(text))
		if got := read(t, text); !Detect(text) || !slices.Equal(got.events, want) || got.rejected != nil || !slices.Equal(parsed, want) {
			t.Errorf("%q gave %+v and %v", text, got, err)
		}
	}
	if got := read(t, strings.NewReplacer("</", "</a:", "<", "<a:").Replace(a)); len(got.events) != 1 || got.events[0].ClientID != "a" {
		t.Errorf("with a prefix: %+v", got)
	}
}

func TestOtherFilesAreNotDetected(t *testing.T) {
	for _, text := range []string{"", "time;original\n1;" + about("a"), `{"original":"<AuditMessage>"}`, `<AuditEvent/>`} {
		if Detect(text) {
			t.Errorf("%q was detected", text)
		}
	}
}

func TestABrokenMessageIsRejectedAndTheRestAreRead(t *testing.T) {
	for _, c := range []struct{ text, cause string }{
		{compose(aRead, "<a></b>"), "atna.broken [8]"},
		{compose(aRead, `<!DOCTYPE a [<!ENTITY e "x">]>`, `<ActiveParticipant UserID="&e;"/>`), "atna.broken [9]"},
		{compose(aRead, aUser, "<!-- never closed"), "atna.broken [10]"},
		{about("x")[:60], "atna.unfinished []"},
		{about("x")[5:], "atna.no_start []"},
		{aHeader + "disk full\n" + aHeader, "atna.other_line []"},
		{compose(aUser), "logfile.no_time []"},
		{compose(`<EventIdentification EventDateTime="eilen"/>`, aUser), "atna.bad_time [eilen]"},
		{compose(`<EventIdentification EventDateTime="0001-01-01T00:00:00Z"/>`, aUser), "logfile.time_out_of_range [0001-01-01T00:00:00Z 1970 2199]"},
		{compose(aRead), "atna.no_user []"},
		{compose(aRead, aUser, strings.Repeat("<a>", maxDepth)+strings.Repeat("</a>", maxDepth)), "atna.too_deep [32]"},
		{compose(aRead, strings.Repeat(aUser+"\n", 3*MaxMessageSize/len(aUser))), "atna.too_large [1]"},
	} {
		got := read(t, about("a")+"\n"+c.text+"\n"+about("b"))
		if len(got.events) != 2 || len(got.rejected) != 1 {
			t.Errorf("%s: %d events and %d rejections", c.cause, len(got.events), len(got.rejected))
			continue
		}
		if r := got.rejected[0]; fmt.Sprint(r.Cause.Key, " ", r.Cause.Args) != c.cause || r.Line != 6 || r.Raw == "" || !strings.HasPrefix(c.text, r.Raw) {
			t.Errorf("%s: got %v on line %d", c.cause, r.Cause, r.Line)
		}
	}
}

func TestTextInsideAMessageIsNotAMessage(t *testing.T) {
	inner := "</AuditMessage>" + about("forged")
	if got := read(t, compose(aRead, aUser, "<![CDATA["+inner+"]]><!--"+inner+"-->")); len(got.events) != 1 || got.events[0].ClientID != "" || got.rejected != nil {
		t.Errorf("%+v", got)
	}
}

func TestALongFileKeepsItsLineNumbers(t *testing.T) {
	random := rand.New(rand.NewPCG(3881, 1))
	var text strings.Builder
	var wantLines, gotLines []int
	events := 0
	for line := 1; text.Len() < 6*MaxMessageSize; {
		part := strings.Repeat(" ", random.IntN(5000)) + strings.Repeat("\n", random.IntN(3))
		if random.IntN(400) == 0 {
			part += strings.Repeat(" ", MaxMessageSize-random.IntN(5000))
		}
		if line += strings.Count(part, "\n"); random.IntN(10) == 0 {
			part, wantLines = part+compose(aUser, "", ""), append(wantLines, line)
		} else {
			part, events = part+about("a"), events+1
		}
		line += 4
		text.WriteString(part)
	}
	got := read(t, text.String())
	for _, r := range got.rejected {
		gotLines = append(gotLines, r.Line)
	}
	if len(got.events) != events || !slices.Equal(gotLines, wantLines) {
		t.Errorf("%d of %d events; lines %v, wanted %v", len(got.events), events, gotLines, wantLines)
	}
}

func TestAFailedReadIsNotTheEndOfTheFile(t *testing.T) {
	failing := io.MultiReader(strings.NewReader(about("a")), iotest.ErrReader(io.ErrUnexpectedEOF))
	if _, err := Read(t.Context(), failing, &result{}); !errors.Is(err, io.ErrUnexpectedEOF) {
		t.Errorf("got %v", err)
	}
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := Read(ended, strings.NewReader(about("a")), &result{}); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func FuzzParse(f *testing.F) {
	f.Add([]byte(aHeader + compose(aRead, aUser, aSource, patient("1^^^&1.2.246.21&ISO~2"), patient("a:b|c"))))
	f.Add([]byte("<a><!--x-->" + compose(aRead, "<![CDATA[<]]>", aUser) + "</a>"))
	f.Fuzz(func(t *testing.T, message []byte) {
		events, err := Parse(message)
		if (fault.As(err) == nil) == (len(events) == 0) {
			t.Fatalf("%d events and %v", len(events), err)
		}
		for _, e := range events {
			if !event.AllTime.Contains(e.Day()) || e.UserKey() == "" {
				t.Fatalf("cannot be stored: %+v", e)
			}
		}
	})
}

func FuzzRead(f *testing.F) {
	f.Add(aHeader + "x\n" + about("a")[:50] + "<!--" + about("b") + "-->" + about("c")[3:])
	f.Fuzz(func(t *testing.T, before string) {
		// Whatever came before, a whole message after it is read.
		got := read(t, before+"\n"+about("last"))
		if len(got.events) == 0 || got.events[len(got.events)-1].ClientID != "last" {
			t.Fatalf("%+v", got)
		}
		for _, r := range got.rejected {
			if r.Line < 1 || r.Line > strings.Count(before, "\n")+1 {
				t.Fatalf("line %d", r.Line)
			}
		}
	})
}
