package event

import (
	"strconv"
	"strings"
)

// Facts is how the product's own entries hold their criteria and details: `name=value; name="a; b"`.
// The form is the same in every language, and is translated when shown.
type Facts string

// Fact is one pair of Facts. Text that is not in that form is a Fact with no name.
type Fact struct{ Name, Value string }

// With adds a pair, unless the value is empty. Quoting keeps a user's text from posing as another pair.
func (f Facts) With(name, value string) Facts {
	if value == "" {
		return f
	}
	if strings.ContainsAny(value, `;"`) {
		value = strconv.Quote(value)
	}
	return f.And(Facts(name + "=" + value))
}

// WithCount adds a number.
func (f Facts) WithCount(name string, count int) Facts { return f.With(name, strconv.Itoa(count)) }

// WithFlag adds "name=true" if the flag is set.
func (f Facts) WithFlag(name string, set bool) Facts {
	if !set {
		return f
	}
	return f.With(name, string(True))
}

// And joins two sets of facts.
func (f Facts) And(more Facts) Facts {
	if f == "" || more == "" {
		return f + more
	}
	return f + "; " + more
}

// Items splits the pairs.
func (f Facts) Items() []Fact {
	var facts []Fact
	for rest := string(f); rest != ""; {
		name, after, found := strings.Cut(rest, "=")
		if !found {
			return append(facts, Fact{Value: rest})
		}
		var value string
		if quoted, err := strconv.QuotedPrefix(after); err == nil && after[0] == '"' {
			value, _ = strconv.Unquote(quoted)
			rest = strings.TrimPrefix(after[len(quoted):], "; ")
		} else {
			value, rest, _ = strings.Cut(after, "; ")
		}
		facts = append(facts, Fact{Name: name, Value: value})
	}
	return facts
}
