package event

import (
	"slices"
	"strings"
)

// Every value type is a string underneath, so that one codec stores them all.

// Switch is true, false or unknown. Unknown is never false.
type Switch string

// The states of a Switch.
const (
	Unknown Switch = ""
	True    Switch = "true"
	False   Switch = "false"
)

// Code is a coded value as given: a code ("10"), a code and its label ("10=Sisätaudit") or a label.
type Code string

// Split returns the code and the label; either may be empty. A lone value is a code when it has
// only digits and dots.
func (c Code) Split() (code, label string) {
	text := string(c)
	if before, after, found := strings.Cut(text, "="); found {
		if code = strings.TrimSpace(before); code != "" && !strings.Contains(code, " ") {
			return code, strings.TrimSpace(after)
		}
	}
	if strings.Trim(text, "0123456789.") == "" {
		return text, ""
	}
	return "", text
}

// The ASCII unit and record separators, which no export uses as text.
const (
	itemSeparator = "\x1f"
	pairSeparator = "\x1e"
)

var withoutSeparators = strings.NewReplacer(itemSeparator, " ", pairSeparator, " ")

// List is a repeating value.
type List string

// ListOf joins the items that are not empty.
func ListOf(items ...string) List {
	var list List
	for _, item := range items {
		list = list.With(item)
	}
	return list
}

// With returns the list with the item added at its end.
func (l List) With(item string) List {
	item = withoutSeparators.Replace(item)
	if l == "" || item == "" {
		return l + List(item)
	}
	return l + itemSeparator + List(item)
}

// Items splits the list.
func (l List) Items() []string {
	if l == "" {
		return nil
	}
	return strings.Split(string(l), itemSeparator)
}

// Extra is a column that the product has no field for.
type Extra struct{ Name, Value string }

// Extras holds a row's unknown columns.
type Extras string

// ExtrasOf drops empty values and orders the rest by name, so that the order of a file's columns
// does not make a row look new.
func ExtrasOf(extras ...Extra) Extras {
	var pairs []string
	for _, extra := range extras {
		if extra.Value != "" {
			pairs = append(pairs, withoutSeparators.Replace(extra.Name)+pairSeparator+withoutSeparators.Replace(extra.Value))
		}
	}
	slices.Sort(pairs)
	return Extras(strings.Join(pairs, itemSeparator))
}

// Items lists the columns by name.
func (x Extras) Items() []Extra {
	var extras []Extra
	for _, pair := range List(x).Items() {
		name, value, _ := strings.Cut(pair, pairSeparator)
		extras = append(extras, Extra{Name: name, Value: value})
	}
	return extras
}
