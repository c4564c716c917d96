// Package scrub removes from a log's texts what a client must not be shown (LRY6, LRY9).
package scrub

import (
	"slices"
	"strings"
	"sync"

	"omavalvonta/internal/hetu"
)

// Mark stands for what was removed. It is the same for every kind of identifier and in every language.
const Mark = "[…]"

// Known is what the log knows of identifiers that no pattern would find.
type Known struct {
	Logins, Devices, StaffHetus []string
	// StaffNames are staff who may be named. A login that is a word of such a name stays inside the name.
	StaffNames []string
	// HiddenNames are staff who must not be named. They override StaffNames.
	HiddenNames  []string
	OtherClients []Person
	// Subject is the client whom the text is for.
	Subject Person
	// Masks are further phrases to remove, in any letter case and inside words too.
	Masks []string
}

// Person is a client.
type Person struct {
	FamilyName, GivenNames string
	IDs                    []string
}

// Scrubber cleans texts. It is safe for concurrent use.
type Scrubber struct {
	identifiers identifiers
	// clients are the names to remove, and shown the names that may stand in any text.
	clients, shown nameIndex
	// hidden holds the words of each hidden name.
	hidden [][]string
	// staff and staffWords find the names of the staff, in full and word by word.
	staff      nameIndex
	staffWords identifiers
	// staffNames holds the words of each of those names as a login would spell them.
	staffNames [][]string
	subject    wordSet
	masks      masks
}

// New indexes what is known. After that, the time that a text takes does not depend on how much is.
func New(known Known) *Scrubber {
	subject := wordsOf(known.Subject.GivenNames + " " + known.Subject.FamilyName)
	s := &Scrubber{
		identifiers: newIdentifiers(len(known.OtherClients)), clients: newNameIndex(len(known.OtherClients)), shown: newNameIndex(0),
		staff: newNameIndex(0), staffWords: newIdentifiers(0), subject: setOf(strings.Join(subject, " ")), masks: newMasks(known.Masks),
	}
	// With twelve years of clients, these two are most of the time that a report takes.
	var indexing sync.WaitGroup
	indexing.Go(func() { s.clients.addAll(known.OtherClients) })
	for _, client := range known.OtherClients {
		for _, id := range client.IDs {
			// A well-formed hetu is found without being known.
			if id != "" && !slices.Contains(known.Subject.IDs, id) && !hetu.Valid(id) {
				s.identifiers.add(id, clientID)
			}
		}
	}
	indexing.Wait()
	s.clients.remove(subject)
	s.shown.add(subject, subject)

	for _, identifier := range slices.Concat(known.Logins, known.Devices, known.StaffHetus) {
		s.identifiers.addAccount(identifier)
	}
	for _, name := range known.HiddenNames {
		words := slices.DeleteFunc(wordsOf(name), isInitial)
		for _, word := range words {
			s.identifiers.add(word, staffID)
		}
		if len(words) > 0 {
			s.hidden = append(s.hidden, words)
		}
	}
	names := slices.Compact(slices.Sorted(slices.Values(known.StaffNames)))
	for _, name := range names {
		const maxWords = 8
		words := wordsOf(withoutDots.Replace(fold(name)))
		s.staffNames = append(s.staffNames, words[:min(len(words), maxWords)])
	}
	for _, name := range names {
		s.addStaff(s.UserName(name))
	}
	return s
}

// addStaff indexes a name that may be shown. Of "Matti Virtanen, vastaava", the last word is no name.
func (s *Scrubber) addStaff(name string) {
	words := wordsOf(name)
	s.shown.add(words, words)
	s.staff.add(words, words)
	for _, w := range split(name).words {
		isProse := !isCapitalised(name[w.start:w.end]) && name != strings.ToLower(name)
		if !isProse && !isNumber(w.folded) && !isTitleOrInitial(w.folded) {
			s.staffWords.add(w.folded, staffID)
		}
	}
}

// Text cleans free text, and puts it on one line.
func (s *Scrubber) Text(raw string) string {
	t := parse(raw)
	return t.masked(s.findAll(t, false))
}

// Software cleans the name of a program, where four dotted numbers are usually its version.
func (s *Scrubber) Software(raw string) string {
	t := parse(raw)
	return t.masked(s.findAll(t, true))
}

// Nameless is Text without any word of a name of the staff (LRT1.4).
func (s *Scrubber) Nameless(raw string) string {
	t := parse(raw)
	return t.masked(s.findAll(t, false), s.staffWords.find(t), s.findGlued(t, s.staffWords, distinctiveInProse))
}

// NamelessPlace is Text without the full names of the staff. One word stays, as Lahti is a town too.
func (s *Scrubber) NamelessPlace(raw string) string {
	t := parse(raw)
	return t.masked(s.findAll(t, false), s.staff.find(t, true))
}

// Technical cleans an id or a search term. As that is no prose, a short login inside a word goes too,
// and so do a single word of another client's name and a known number inside a dotted one.
func (s *Scrubber) Technical(raw string) string {
	t := parse(raw)
	var words []span
	for _, w := range t.words {
		isName := s.clients.words[w.folded] && !s.subject[w.folded] && !ordinary[w.folded] && len(w.folded) > 2
		isID := len(w.folded) >= unmistakableNumber && s.identifiers.kinds[w.folded] != unknown && isNumber(w.folded)
		if isName || isID {
			words = append(words, w.span)
		}
	}
	return t.masked(s.findAll(t, false), s.findGlued(t, s.identifiers, distinctiveInCode), words)
}

func (s *Scrubber) findAll(t text, expectVersion bool) []span {
	return slices.Concat(findAddresses(t.value, expectVersion), s.findIdentifiers(t), s.findGlued(t, s.identifiers, distinctiveInProse),
		s.findClients(t), s.masks.find(t.value))
}

// findIdentifiers leaves a login that is only a word of a full name that may be shown.
func (s *Scrubber) findIdentifiers(t text) []span {
	found := s.identifiers.find(t)
	if len(found) == 0 {
		return nil
	}
	inName := make([]bool, len(t.value))
	for _, name := range s.shown.find(t, false) {
		for at := name.start; at < name.end; at++ {
			inName[at] = true
		}
	}
	return slices.DeleteFunc(found, func(at span) bool {
		return inName[at.start] && inName[at.end-1] && isNameLike(t.at(at)) && t.standsApart(at)
	})
}

func (s *Scrubber) findClients(t text) []span { return s.clients.find(t, true) }

// Masked reports whether anything was removed from a cleaned text.
func Masked(cleaned string) bool { return strings.Contains(cleaned, Mark) }

// Tidy is the form that a text with nothing to remove has after cleaning.
func Tidy(raw string) string { return normalise(raw) }
