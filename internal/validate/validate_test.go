package validate

import (
	"slices"
	"testing"

	"omavalvonta/internal/fault"
	"omavalvonta/internal/i18n"
)

func TestBusinessID(t *testing.T) {
	for typed, want := range map[string]string{
		"1234567-1": "1234567-1", "fi 1234567 1": "1234567-1", "1234567–1": "1234567-1", "123456-2": "0123456-2", "1000002-0": "1000002-0",
		"1234567-2": "", "1000008-0": "", "1000008-1": "", "FI12345-1": "", "12345678-1": "", "abcdefg-1": "", "": "",
	} {
		if id := NormaliseBusinessID(typed); IsBusinessID(id) != (want != "") || want != "" && id != want {
			t.Errorf("%q became %q, valid %v", typed, id, IsBusinessID(id))
		}
	}
}

func TestEachFailureStandsBesideItsField(t *testing.T) {
	type form struct {
		Login string `form:"login" validate:"required,login"`
		Name  string `form:"name" validate:"max=4,line"`
	}
	for input, want := range map[form][]string{
		{"väinö.m@x", "Äiti"}: nil,
		{"", "Väinö"}:         {"login invalid.required", "name invalid.max"},
		{"a b", "a\nb"}:       {"login invalid.login", "name invalid.line"},
		{"-a", "a\u202eb"}:    {"login invalid.login", "name invalid.line"},
	} {
		var got []string
		for _, failure := range fault.All(Struct(input)) {
			got = append(got, failure.Field+" "+failure.Message.Key)
			if _, found := i18n.Finnish.Lookup(failure.Message.Key); !found {
				t.Errorf("%s has no text", failure.Message.Key)
			}
		}
		if !slices.Equal(got, want) {
			t.Errorf("%q gave %v", input, got)
		}
	}
}
