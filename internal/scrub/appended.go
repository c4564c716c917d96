package scrub

import (
	"regexp"
	"slices"
	"strings"
	"unicode/utf8"
)

// accountShaped is what no name has: letters with a digit or an underscore, or one small word in brackets.
var accountShaped = regexp.MustCompile(`[\pL.]*(?:\pL[\d_]|[\d_]\pL)[\pL\d_.]*|[(<\[]\p{Ll}[\p{Ll}.]*[)>\]]`)

// findAppended finds in a name field the logins that a search by whole, known words misses.
func (s *Scrubber) findAppended(t text) []span {
	var found []span
	for _, at := range accountShaped.FindAllStringIndex(t.value, -1) {
		if !ordinary[fold(strings.Trim(t.value[at[0]:at[1]], "()<>[]"))] {
			found = append(found, span{at[0], at[1]})
		}
	}
	// A longer surname may hold a shorter one that is a login, as "Ylimäkinen" does.
	for _, at := range s.identifiers.glued.find(t.value) {
		key, whole := fold(t.at(at)), t.wholeWords(at)
		if whole == at {
			continue
		}
		rest := wordsOf(t.value[:at.start] + " " + t.value[at.end:])
		isLogin := !isNameLike(key) || isMadeOf(key, rest) || s.isSpeltAsLogin(key)
		if t.isSetOffByCase(at) && (isLogin || at.start-whole.start > len("Mac")) || isLogin && len(key) >= distinctiveInProse {
			found = append(found, at)
		}
	}
	return found
}

// nameOpening is how a name can begin: with a vowel, or with consonants that are said together.
var nameOpening = regexp.MustCompile(`^(?:[^a-z]|[aeiouy]|[a-z][^b-df-hj-np-tv-xz]|` +
	`[bcfgkpsvwz]l|[bcdfgkptvw]r|[bcdfghklnstz]j|[bcdgkprstwz]h|s[cfkmnpqtvwz]|[dhkqtz][vw]|[gk]n|dm|dz|ks|ll|mc|ng|p[fs]|ts[^a]|tz|cz)`)

// isSpeltAsLogin reports whether a word begins as no name does, or is a name of the staff with the
// initial of its bearer's other name, as "jlahti" and "annav" are.
func (s *Scrubber) isSpeltAsLogin(word string) bool {
	if !nameOpening.MatchString(word) {
		return true
	}
	word = withoutDots.Replace(word)
	return slices.ContainsFunc(s.staffNames, func(name []string) bool {
		for i, whole := range name {
			for j, other := range name {
				_, size := utf8.DecodeRuneInString(other)
				if initial := other[:size]; i != j && len(word) == len(whole)+size && (word == initial+whole || word == whole+initial) {
					return true
				}
			}
		}
		return false
	})
}
