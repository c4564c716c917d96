package scrub

import (
	"slices"
	"strings"
	"unicode/utf8"
)

type kind uint8

const (
	unknown kind = iota
	clientID
	// staffID is a login, a device, a staff hetu or a word of a hidden name.
	staffID
)

// identifiers finds known strings by whole words, so that "aa" is not found in "saada".
type identifiers struct {
	kinds map[string]kind
	// openings holds each identifier up to the end of each of its words but the last.
	openings wordSet
	// glued holds those of the staff that can be told from the letters around them.
	glued substrings
}

func newIdentifiers(capacity int) identifiers {
	return identifiers{kinds: make(map[string]kind, capacity), openings: wordSet{}, glued: substrings{}}
}

// add ignores the punctuation around an identifier, as in "PC01$".
func (ids identifiers) add(raw string, of kind) {
	t := split(fold(normalise(raw)))
	for i, w := range t.words {
		key := t.value[t.words[0].start:w.end]
		if i < len(t.words)-1 {
			ids.openings[key] = true
			continue
		}
		if of == staffID && ids.kinds[key] != staffID && !isNumber(key) && !ordinary[key] {
			ids.glued.add(key)
		}
		ids.kinds[key] = max(ids.kinds[key], of)
	}
}

// addAccount adds a login or device, and the short form of DOMAIN\user, user@domain or host.domain.tld.
func (ids identifiers) addAccount(raw string) {
	ids.add(raw, staffID)
	short, _, _ := strings.Cut(raw[strings.LastIndex(raw, `\`)+1:], "@")
	ids.add(short, staffID)
	labels := strings.Split(fold(short), ".")
	if len(labels) > 1 && domainEndings[labels[len(labels)-1]] {
		ids.add(labels[0], staffID)
	}
}

var domainEndings = setOf("local lan internal intra corp fi com net org")

func (ids identifiers) find(t text) []span {
	var found []span
	for first := range t.words {
		opening := ""
		for last := first; last < len(t.words); last++ {
			w := t.words[last]
			for _, form := range baseForms(w.folded) {
				key := opening + form
				if of := ids.kinds[key]; of != unknown && t.means(key, of, first, last) {
					found = append(found, span{t.words[first].start, t.withEnding(last)})
					break
				}
			}
			if opening += w.folded; !ids.openings[opening] || last+1 == len(t.words) {
				break
			}
			opening += fold(t.gap(last))
		}
	}
	return found
}

// withEnding is the end of a word, or of the case ending after it, as in "pc01lla".
func (t text) withEnding(i int) int {
	if i+1 < len(t.words) && t.gap(i) == "" && slices.Contains(endings, t.words[i+1].folded) {
		return t.words[i+1].end
	}
	return t.words[i].end
}

// means decides whether words that spell an identifier stand for it, and not for a date, a tooth or
// an everyday word.
func (t text) means(key string, of kind, first, last int) bool {
	if first != last {
		return true
	}
	w := t.words[first]
	before, after := t.neighbours(w.span)
	switch {
	case isNumber(key):
		return t.meansNumber(of, first)
	case ordinary[key] || ordinary[w.folded] || units[key] || isInitial(key):
		return t.isCued(first, false) && len(key) > 2 || before == '(' && after == ')' || t.isLabelled(first)
	case utf8.RuneCountInString(key) == 2:
		return classOf(before) == other && classOf(after) == other
	}
	return true
}

// unmistakableNumber is the number of digits from which a known id is no quantity or year.
const unmistakableNumber = 5

func (t text) meansNumber(of kind, i int) bool {
	w := t.words[i]
	before, after := t.neighbours(w.span)
	// Tooth numbers have two digits. Client ids run on from 1, so that any small number is someone's.
	distinctive := 3
	if of == clientID {
		distinctive = 4
	}
	isYear := len(w.folded) == 4 && w.folded >= "1900" && w.folded <= "2099"
	switch {
	case t.isJoinedToNumber(i, ".:") || i+1 < len(t.words) && units[t.words[i+1].folded] && len(w.folded) < unmistakableNumber:
		return false
	case t.isCued(i, true) || before == '#':
		return true
	case len(w.folded) >= unmistakableNumber:
		return true
	case t.isJoinedToNumber(i, "-–/"):
		return false
	case of == staffID && (len(t.value) == len(w.folded) || before == '(' && after == ')'):
		return true
	}
	return len(w.folded) >= distinctive && !isYear
}

// isJoinedToNumber reports whether one of the joints ties the word to a number beside it.
func (t text) isJoinedToNumber(i int, joints string) bool {
	joins := func(gap string) bool { return isInitial(gap) && strings.Contains(joints, gap) }
	return i > 0 && isNumber(t.words[i-1].folded) && joins(t.gap(i-1)) ||
		i+1 < len(t.words) && isNumber(t.words[i+1].folded) && joins(t.gap(i))
}

// isCued reports whether a word such as "tunnus" comes just before. Only a number is cued by a word
// for a client: "potilas vastaanotolla" names no account.
func (t text) isCued(i int, isNumeric bool) bool {
	if i > 1 && numberWords[t.words[i-1].folded] {
		i--
	}
	if i == 0 || strings.Trim(t.gap(i-1), ` :=#"'(-`) != "" {
		return false
	}
	cue := t.words[i-1].folded
	return accountCues.hasFormOf(cue) || isNumeric && clientCues.hasFormOf(cue)
}

// isLabelled reports whether the word is the value of a cue, as in "user=on".
func (t text) isLabelled(i int) bool {
	return t.isCued(i, false) && strings.ContainsAny(t.gap(i-1), ":=")
}
