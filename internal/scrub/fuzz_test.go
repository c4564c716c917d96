package scrub_test

import (
	"strconv"
	"strings"
	"testing"
	"time"
	"unicode/utf8"

	"omavalvonta/internal/hetu"
	"omavalvonta/internal/scrub"
)

// FuzzScrubber puts identifiers between any two texts, which are also what the log knows.
func FuzzScrubber(f *testing.F) {
	f.Add("Hammas 12", "klo 12.30")
	f.Add("Matti Virtanen (", ") \xff\u202e")
	f.Add(`\\`, "Liisa Korhonen Åke Mäki")
	f.Add("İstanbul ǅ", "120375-")
	f.Fuzz(func(t *testing.T, before, after string) {
		known := clinic
		known.Logins = []string{"zq.xw77", before}
		known.HiddenNames = []string{after}
		known.OtherClients = []scrub.Person{{FamilyName: before, GivenNames: after, IDs: []string{after}}}
		known.Masks, known.StaffNames = []string{before}, []string{after}
		s := scrub.New(known)
		s.Mask(after + before)
		for _, planted := range []string{"ZQ.xw77", "290200A915U", "172.19.84.203", "qz@xw.example"} {
			if strings.Contains(strings.ToLower(before+after), strings.ToLower(planted)) {
				continue
			}
			for _, clean := range []func(string) string{s.Text, s.Software, s.UserName, s.Recipient, s.Party, s.Nameless, s.NamelessPlace, s.Technical} {
				got := clean(before + " " + planted + " " + after)
				if strings.Contains(got, planted) || !utf8.ValidString(got) {
					t.Errorf("planted %q, got %q", planted, got)
				}
			}
		}
	})
}

func manyClients() scrub.Known {
	name := func(n int) string {
		return strings.Map(func(digit rune) rune { return 'a' + digit - '0' }, strconv.Itoa(n))
	}
	known := clinic
	known.OtherClients = nil
	for i := range 100_000 {
		known.OtherClients = append(known.OtherClients, scrub.Person{
			FamilyName: "Mä" + name(i%20_011) + "nen", GivenNames: "Ai" + name(i%997) + " Ma" + name(i%89),
			IDs: []string{strconv.Itoa(i), hetu.Synthetic(time.Unix(int64(i/100)*86400, 0), i)},
		})
	}
	return known
}

func BenchmarkNewWith100000Clients(b *testing.B) {
	known := manyClients()
	for b.Loop() {
		scrub.New(known)
	}
}

func BenchmarkTextWith100000Clients(b *testing.B) {
	s := scrub.New(manyClients())
	for b.Loop() {
		s.Text("Potilas soitti 12.3.2026 klo 9.15, hammas 16 särkee. Kirjasi mvirtanen koneelta HAMMAS-PC01.")
	}
}
