package watch

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"
	"time"

	"golang.org/x/text/encoding/unicode"

	"omavalvonta/internal/testsite"
	"omavalvonta/store"
)

func wholePart(t testing.TB, content string) string {
	end, err := endingOf(testsite.File("", content).Content)
	check(t, err)
	return content[:end.whole]
}

func TestWhatIsSurelyWritten(t *testing.T) {
	long := strings.Repeat(row(1), endingWindow/20)
	for _, c := range []struct{ whole, held string }{
		{"a;b\r1;2\r", "3;"},
		{"a;b\n1;5\" levy\n", "2;\"kaksi\nriviä\n"},
		{"a;b\n1;\"sanoi \"\"hei\"\"\n\"\n\x1a", ""},
		{"a;b\n1;\"" + strings.Repeat("x\n", maxCellLines+5), ""},
		{"", "\ufeffa;b"},
		{header + long, "1.12."},
		{"{\"a\":1}\n{\"a\":2}", ""},
		{"{\"a\":1}\n", `{"a":{"b":2}`},
		{"[{\"a\":1},\n{\"a\":2}]", ""},
		{"{\n \"a\": 1\n}", ""},
		{`{"a":"` + strings.Repeat("x", 2*endingWindow) + `"}`, ""},
		{"<a>\n<AuditMessage></AuditMessage>\n</a>", ""},
		{"<AuditMessage></AuditMessage>", "\n<85>1 2026"},
		{"<Bundle>\n</Bundle>", ""},
		{"PK\x03\x04\n\"", ""},
	} {
		if got := wholePart(t, c.whole+c.held); got != c.whole {
			t.Errorf("of %.80q + %q, %d bytes are taken and not %d", c.whole, c.held, len(got), len(c.whole))
		}
	}
}

func TestAFileWrittenInAnyPiecesGivesEachEventWholeAndOnce(t *testing.T) {
	const rows = 12
	fill := func(start, format string) string {
		for i := range rows {
			start += fmt.Sprintf(format, 1000+i)
		}
		return start
	}
	table := fill("time;user_id;description;client_id\r\n", "1.12.2026 10.00;päivi;\"kaksi\r\nriviä\";%d\r\n")
	wide, err := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(table)
	check(t, err)
	for name, content := range map[string]string{
		"table": table, "utf-16": wide,
		"jsonl": fill("", `{"time":"2026-12-01T10:00:00Z","user_id":"päivi","x":{"y":1},"client_id":"%d"}`+"\n"),
		"atna": fill("", `<85>1 2026-12-01T10:00:00Z pacs app - IHE+RFC-3881 - <AuditMessage>
<EventIdentification EventActionCode="R" EventDateTime="2026-12-01T10:00:00Z"></EventIdentification>
<ActiveParticipant UserID="päivi" UserIsRequestor="true"/>
<ParticipantObjectIdentification ParticipantObjectID="%d" ParticipantObjectTypeCode="1" ParticipantObjectTypeCodeRole="1"/>
</AuditMessage>`+"\n"),
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			s, dice := newShare(t), rand.New(rand.NewPCG(4, uint64(len(content))))
			for rest := content; rest != ""; {
				size := min(len(rest), 1+dice.IntN(len(content)/rows))
				s.append("app.log", rest[:size])
				s.settle()
				s.Clock.Advance(time.Hour)
				rest = rest[size:]
			}
			s.holds(strings.TrimSpace(fill("", "%d ")))
			for _, e := range s.All(store.Criteria{Source: source}) {
				if e.UserID != "päivi" {
					t.Errorf("stored %+v", e)
				}
			}
			if _, rejected := s.receipts(); rejected > 0 {
				t.Errorf("%d rows were rejected", rejected)
			}
		})
	}
}

func FuzzEnding(f *testing.F) {
	for _, seed := range []string{header + row(1) + "1;\"", "\xff\xfea\x00\n\x00b", `{"a":1}` + "\n{", "<AuditMessage></AuditMessage><"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, content string) {
		end, err := endingOf(testsite.File("", content).Content)
		if err != nil || end.whole < 0 || end.whole > int64(len(content)) || end.isShort && end.whole == int64(len(content)) {
			t.Errorf("%+v of %d bytes, %v", end, len(content), err)
		}
	})
}
