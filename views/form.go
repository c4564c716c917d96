package views

import (
	"context"
	"net/url"
	"slices"

	"omavalvonta/internal/fault"
	"omavalvonta/internal/i18n"
)

// Form is what was typed into a form, and what was wrong with it.
type Form struct {
	Values url.Values
	Faults []*fault.Error
}

func (f Form) has(name, value string) bool { return slices.Contains(f.Values[name], value) }

func (f Form) faultIn(ctx context.Context, name string) string {
	for _, found := range f.Faults {
		if found.Field == name {
			return lang(ctx).Say(found.Message)
		}
	}
	return ""
}

// input describes one field of a form.
type input struct {
	Name string
	// Label and Hint are catalogue keys.
	Label, Hint string
	// Type is an HTML input type; the default is text.
	Type         string
	Autocomplete string
	Placeholder  string
	// Suggestions are offered while typing.
	Suggestions                          []Option
	Optional, Short, Autofocus, ReadOnly bool
}

// Option is one choice of a list, in the user's language.
type Option struct{ Value, Label, Hint string }

// options makes a list whose labels are the catalogue's prefix + value.
func options[T ~string](ctx context.Context, prefix string, values ...T) []Option {
	list := make([]Option, len(values))
	for i, value := range values {
		list[i] = Option{Value: string(value), Label: t(ctx, prefix+string(value))}
	}
	return list
}

// withHints adds to each option the catalogue's prefix + value.
func withHints(ctx context.Context, prefix string, list []Option) []Option {
	for i := range list {
		list[i].Hint = t(ctx, prefix+list[i].Value)
	}
	return list
}

// plainOptions makes a list of values that are their own labels.
func plainOptions(values []string) []Option {
	list := make([]Option, len(values))
	for i, value := range values {
		list[i] = Option{Value: value, Label: value}
	}
	return list
}

// orEmpty puts the choice of nothing in front.
func orEmpty(ctx context.Context, key string, list []Option) []Option {
	return append([]Option{{Label: t(ctx, key)}}, list...)
}

func languageOptions() []Option {
	list := make([]Option, len(i18n.Langs))
	for i, choice := range i18n.Langs {
		list[i] = Option{Value: string(choice), Label: choice.T("frame.own_language")}
	}
	return list
}
