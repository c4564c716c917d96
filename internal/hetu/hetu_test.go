package hetu

import (
	"math/rand/v2"
	"strings"
	"testing"
	"time"
)

func TestValid(t *testing.T) {
	for code, born := range map[string]string{
		"120375X912X": "1975-03-12", "290200A915U": "2000-02-29", "  120375-912x  ": "1975-03-12", "120375+912X": "1875-03-12",
		"120375U912X": "1975-03-12", "120375F912X": "2075-03-12", "\u200b120375–912X\u00a0": "1975-03-12",
		"120375/912X": "", "290200-915U": "", "121237-123J": "", "120375G912X": "", "120375-912": "", "120375912X": "",
		"": "", "<none>": "", "-": "", "12037ä-912X": "", "310475-912X": "",
	} {
		date, _ := BirthDate(code)
		if Valid(code) != (born != "") || born != "" && date.Format(time.DateOnly) != born {
			t.Errorf("%q: valid %v, born %v", code, Valid(code), date)
		}
	}
	if got := Normalise(" 120375y912x "); got != "120375Y912X" {
		t.Error(got)
	}
	if !Shaped("121237-123J") || !Shaped("120375/912X") || Shaped("12345678901") || Shaped("Mäkelä Aino") {
		t.Error("a mistyped code is not told from other text")
	}
}

func randomCode(dice *rand.Rand) string {
	return Synthetic(time.Date(1880, 1, 1+dice.IntN(55_000), 0, 0, 0, 0, time.UTC), dice.IntN(1000))
}

func TestEveryWrongDigitIsCaught(t *testing.T) {
	dice := rand.New(rand.NewPCG(1, 1))
	for range 2000 {
		code := randomCode(dice)
		slip := []byte(code)
		at := []int{0, 1, 2, 3, 4, 5, 7, 8, 9}[dice.IntN(9)]
		slip[at] = '0' + (slip[at]-'0'+1+byte(dice.IntN(9)))%10
		if !Valid(code) || code[7] != '9' || Valid(string(slip)) {
			t.Fatalf("%s, mistyped as %s", code, slip)
		}
	}
}

func TestRedact(t *testing.T) {
	for text, want := range map[string]string{
		"120375-912X": "#", "hetu:120375x912x.": "hetu:#.", "a120375-912Xb": "a#b", "120375-912X290200A915U": "##",
		"121237-123J": "#", "120375 - 912X": "#", "120375–912X": "#", "120375/912X": "#", "120375912X": "#", "120375 912X": "#",
		"1120375-912X9": "1#9",
	} {
		if got := Redact(text, "#"); got != want {
			t.Errorf("%q became %q, want %q", text, got, want)
		}
	}
	for _, text := range []string{"", "0401234567", "1234567-1", "2026-05-04T12:00:00", "1.2.246.10.1234567.10.1", "20150109030012+0200", "12345"} {
		if got := Redact(text, "#"); got != text {
			t.Errorf("%q became %q", text, got)
		}
	}
}

func TestNoPartOfACodeSurvivesItsNeighbours(t *testing.T) {
	dice := rand.New(rand.NewPCG(2, 2))
	around := []string{"", " ", "ä", "1", "010101-", "010101A", "010101 ", "-", "A", "\xff"}
	for range 20_000 {
		before, code, after := around[dice.IntN(len(around))], randomCode(dice), around[dice.IntN(len(around))]
		if dice.IntN(2) == 0 {
			code = strings.ToLower(code)
		}
		got := Redact(before+code+after, "#")
		first, last := strings.Index(got, "#"), strings.LastIndex(got, "#")
		if first < 0 || !strings.HasPrefix(before, got[:first]) || !strings.HasSuffix(after, got[last+1:]) || strings.Trim(got[first:last], "#") != "" {
			t.Fatalf("%q became %q", before+code+after, got)
		}
	}
}

func FuzzRedact(f *testing.F) {
	f.Add("a 120375-912X b")
	f.Add("010101-120375 – 912x290200A915U")
	f.Fuzz(func(t *testing.T, text string) {
		redacted := Redact(text, "#")
		for at := 0; at+length <= len(redacted); at++ {
			if Valid(redacted[at : at+length]) {
				t.Fatalf("%q became %q", text, redacted)
			}
		}
	})
}
