package i18n

import "testing"

func TestTranslation(t *testing.T) {
	swedish, offered := ParseLang("SV")
	fallback, known := ParseLang("de")
	if swedish != Swedish || !offered || fallback != Finnish || known {
		t.Error("languages are not told apart")
	}
	for want, got := range map[string]string{
		"erät {2}–b":                   Lang("").T("problem_place.batches", "{2}", "b"),
		"sats 7":                       Swedish.Say(M("problem_place.batch", "7")),
		"And 1 more fault.":            English.N("problem_place.unlisted", 1),
		"And 1,234,567 more faults.":   English.N("problem_place.unlisted", 1234567),
		"Lisäksi 0 muuta virhettä.":    Finnish.N("problem_place.unlisted", 0),
		"-123\u00a0456":                Finnish.Number(-123456),
		"problem_place.is_not_defined": Finnish.T("problem_place.is_not_defined"),
	} {
		if got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}
