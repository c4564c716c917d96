package batch

import (
	"slices"
	"strings"
	"testing"
	"time"
	"unicode"
	"unicode/utf8"

	"pgregory.net/rapid"

	"omavalvonta/internal/event"
)

func encodedWith(details string) []byte {
	return new(Builder).Build([]Row{Row(AppendRow(nil, &event.Event{Time: time.Unix(1, 0), Details: details}))}).Encode()
}

func TestTheSieveHoldsBackNoBatchThatHasTheText(t *testing.T) {
	letters := rapid.StringOfN(rapid.RuneFrom([]rune("aAkKiIäÄ ;-9@`\u0130\u212a\u0308\u037e")), 1, 20, -1)
	rapid.Check(t, func(t *rapid.T) {
		value := letters.Draw(t, "value")
		folded := []rune(event.Fold(value))
		from := rapid.IntRange(0, len(folded)).Draw(t, "from")
		text := string(folded[from:rapid.IntRange(from, len(folded)).Draw(t, "to")])
		if b, err := NewSieve(text).Decode(encodedWith(value)); b == nil || err != nil {
			t.Fatalf("%q was not found in %q: %v", text, value, err)
		}
	})
	if b, err := NewSieve("mäkinen").Decode(encodedWith("Mäkelä")); b != nil || err != nil {
		t.Errorf("got %v, %v", b, err)
	}
}

func TestTheSieveKnowsEveryCharacterThatFoldsIntoASCII(t *testing.T) {
	for r := rune(utf8.RuneSelf); r <= unicode.MaxRune; r++ {
		if strings.ContainsFunc(event.Fold(string(r)), func(r rune) bool { return r < utf8.RuneSelf }) && !slices.Contains(foldToASCII, string(r)) {
			t.Errorf("%U", r)
		}
	}
}
