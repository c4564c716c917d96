package scrub

import (
	"math"
	"regexp"
	"slices"
	"strings"

	"omavalvonta/internal/slicing"
)

// The fields in this file are meant to name a person, who may well be a client too, or have a word
// of their name as a login. Such a name stays; anything else in the field goes as from free text.

// UserName cleans a member of staff's name (LRT2.2). It is empty for a hidden name or a mere login.
func (s *Scrubber) UserName(raw string) string {
	t := parse(raw)
	if s.isHidden(t) {
		return ""
	}
	logins := slices.DeleteFunc(s.identifiers.find(t), func(at span) bool { return s.isWordOfName(t, at) })
	logins = append(logins, s.findAppended(t)...)
	// One other word may be a middle name, or half of a double name, that a client of the same name lacks.
	name := maskedPart.ReplaceAllString(s.maskAroundName(t, logins, 1), " ")
	name = strings.Trim(normalise(name), " ,;:/|=-–")
	if len(wordsOf(name)) == 0 {
		return ""
	}
	return name
}

var maskedPart = regexp.MustCompile(`[(<\["' ]*(?:` + regexp.QuoteMeta(Mark) + `(?::\pL+)?[)>\]"' ]*)+`)

// Hides reports whether a name is that of a member of staff who must not be named.
func (s *Scrubber) Hides(name string) bool { return s.isHidden(parse(name)) }

// Recipient cleans the name of whoever data was disclosed to (LRT2.10), often a guardian.
func (s *Scrubber) Recipient(raw string) string {
	t := parse(raw)
	if s.isHidden(t) {
		return s.Text(raw)
	}
	logins := slices.DeleteFunc(s.findIdentifiers(t), func(at span) bool {
		return s.isKnownName(t.at(at)) && s.isWordOfName(t, at)
	})
	return s.maskAroundName(t, slices.Concat(logins, s.findGlued(t, s.identifiers, distinctiveInProse), s.masks.find(t.value)), 0)
}

// Party cleans the name of the document's own client or requester (LRK1, LRY11), who may even be
// hidden staff.
func (s *Scrubber) Party(raw string) string {
	t := parse(raw)
	logins := slices.DeleteFunc(s.findIdentifiers(t), func(at span) bool {
		value := t.at(at)
		isName := s.isKnownName(value) || slices.Contains(slices.Concat(s.hidden...), fold(value))
		return isName && isCapitalised(value) && t.standsApart(at)
	})
	return s.maskAroundName(t, logins, math.MaxInt)
}

func (s *Scrubber) isKnownName(word string) bool {
	return s.shown.words[fold(word)] || s.clients.words[fold(word)]
}

// maskAroundName keeps the first client's name in the text if it is the name that the field is for:
// if, titles aside, no more than the given number of other words would be left.
func (s *Scrubber) maskAroundName(t text, identifiers []span, otherWords int) string {
	addresses, clients := findAddresses(t.value, false), s.findClients(t)
	if len(clients) > 0 {
		left := slices.DeleteFunc(wordsOf(t.masked(addresses, identifiers, clients)), isTitleOrInitial)
		if len(left) <= otherWords {
			own := clients[0]
			clients = clients[1:]
			for i := range clients {
				clients[i].start = max(clients[i].start, own.end)
			}
		}
	}
	return t.masked(addresses, identifiers, clients)
}

func isTitleOrInitial(word string) bool { return ordinary[word] || isInitial(word) }

// isHidden accepts a hidden name with more words or fewer, as in "Virtanen Anna Maria" and "A. Virtanen".
func (s *Scrubber) isHidden(t text) bool {
	words := wordsOf(t.value)
	proper := slices.DeleteFunc(slices.Clone(words), isTitleOrInitial)
	return len(proper) > 0 && slices.ContainsFunc(s.hidden, func(hidden []string) bool {
		return slicing.ContainsAll(words, hidden) || slicing.ContainsAll(hidden, proper)
	})
}

// isWordOfName decides whether a login in a name field is there as a word of the name, as in
// "Matti Virtanen" with the login "virtanen", or as a login, as in "Matti Virtanen mvirtanen".
func (s *Scrubber) isWordOfName(t text, at span) bool {
	const maxWords = 30
	value := t.at(at)
	if len(t.words) > maxWords || !strings.Contains(t.value, " ") || !isNameLike(value) || !t.standsApart(at) {
		return false
	}
	hasOneCase := t.value == strings.ToLower(t.value) || t.value == strings.ToUpper(t.value)
	var others []string
	hasProse := false
	for _, w := range t.words {
		switch {
		case at.start <= w.start && w.end <= at.end:
		case w.folded == fold(value) && w.start < at.start:
			return false
		case isNumber(w.folded) || ordinary[w.folded]:
		case hasOneCase || isCapitalised(t.at(w.span)):
			others = append(others, w.folded)
		default:
			hasProse = hasProse || s.identifiers.kinds[w.folded] == unknown
		}
	}
	switch {
	case len(others) == 0:
		return strings.Contains(value, " ")
	case !hasOneCase && !isCapitalised(value):
		return false
	case len(others) == 1 && !hasProse:
		return true
	}
	// The name has words enough without this one, or the field holds more than a name.
	isWrittenAlike := isCapitalised(value) && (hasOneCase || isInTitleCase(value)) || s.clients.words[fold(value)]
	opensField := at.start <= t.words[1].start
	return isWrittenAlike && (!hasProse || opensField && t.opensWithName()) &&
		!isMadeOf(fold(value), others) && !s.isSpeltAsLogin(fold(value))
}

// opensWithName reports whether the text starts as "Matti Virtanen, vastaava lääkäri" does.
func (t text) opensWithName() bool {
	return t.gap(0) == " " && isCapitalised(t.value) && isCapitalised(t.at(t.words[1].span))
}

func isInTitleCase(value string) bool {
	t := split(value)
	return !slices.ContainsFunc(t.words, func(w word) bool {
		tail := string([]rune(t.at(w.span))[1:])
		return tail != strings.ToLower(tail)
	})
}

var withoutDots = strings.NewReplacer("ä", "a", "ö", "o", "å", "a")

// isMadeOf reports whether a login joins the beginnings of two of the words, as "mvirtanen" does.
func isMadeOf(login string, words []string) bool {
	login = withoutDots.Replace(login)
	for cut := 1; cut < len(login); cut++ {
		for i, a := range words {
			for j, b := range words {
				if i != j && strings.HasPrefix(withoutDots.Replace(a), login[:cut]) && strings.HasPrefix(withoutDots.Replace(b), login[cut:]) {
					return true
				}
			}
		}
	}
	return false
}
