package scrub

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"
)

// namePair is a word of a family name and a given name of one person, in alphabetical order.
type namePair [2]string

func pairOf(a, b string) namePair { return namePair{min(a, b), max(a, b)} }

// nameIndex finds full names in either order, with any of the given names and in any grammatical case.
type nameIndex struct {
	pairs map[namePair]struct{}
	words wordSet
}

func newNameIndex(people int) nameIndex {
	return nameIndex{pairs: make(map[namePair]struct{}, people), words: wordSet{}}
}

func (n nameIndex) add(family, given []string) {
	if len(family) == 0 || len(given) == 0 {
		// Some sources put the whole name in one field.
		family = slices.Concat(family, given)
		given = family
	}
	// No name has more words. The bound keeps a field full of prose from filling the index.
	const maxWords = 8
	for _, a := range family[:min(len(family), maxWords)] {
		for _, b := range given[:min(len(given), maxWords)] {
			if a != b && !isInitial(a) && !isInitial(b) {
				n.pairs[pairOf(a, b)] = struct{}{}
				n.words[a], n.words[b] = true, true
			}
		}
	}
}

func (n nameIndex) addAll(people []Person) {
	split := map[string][]string{}
	words := func(name string) []string {
		if _, known := split[name]; !known {
			split[name] = wordsOf(name)
		}
		return split[name]
	}
	for _, person := range people {
		n.add(words(person.FamilyName), words(person.GivenNames))
	}
}

// remove forgets the pairs that a name shares with its namesakes.
func (n nameIndex) remove(name []string) {
	for _, a := range name {
		for _, b := range name {
			delete(n.pairs, pairOf(a, b))
		}
	}
}

// find returns the names in the text. A loose search also sees through punctuation, as in a file
// name, and through a middle name that the log does not know.
func (n nameIndex) find(t text, loose bool) []span {
	forms := make([][]string, len(t.words))
	for i, w := range t.words {
		forms[i] = slices.DeleteFunc(baseForms(w.folded), func(form string) bool { return !n.words[form] })
	}
	paired := func(i, j int) bool {
		for _, a := range forms[i] {
			for _, b := range forms[j] {
				if _, found := n.pairs[pairOf(a, b)]; found {
					return true
				}
			}
		}
		return false
	}
	joints := " ,-'’"
	if loose {
		joints += `._/;:|+()"–`
	}
	joined := func(i int) bool { return i+1 < len(t.words) && strings.Trim(t.gap(i), joints) == "" }

	var found []span
	for i, free := 0, 0; i < len(t.words); i++ {
		j := i + 1
		if loose && joined(i) && joined(j) && !paired(i, j) && isCapitalised(t.at(t.words[j].span)) && !paired(j, j+1) {
			j++
		}
		if !joined(i) || !paired(i, j) {
			continue
		}
		first, last := i, j
		for first > free && joined(first-1) && (paired(first-1, i) || paired(first-1, j)) {
			first--
		}
		for joined(last) && (paired(last+1, i) || paired(last+1, j)) {
			last++
		}
		found = append(found, span{t.words[first].start, t.words[last].end})
		// The last word may also open the next name.
		i, free = last-1, last
	}
	return found
}

func isCapitalised(value string) bool {
	first, _ := utf8.DecodeRuneInString(value)
	return unicode.IsUpper(first)
}

// isNameLike reports whether the value has only what a name can have.
func isNameLike(value string) bool {
	return !strings.ContainsFunc(value, func(character rune) bool {
		return classOf(character) != letter && !strings.ContainsRune(" -'’", character)
	})
}
