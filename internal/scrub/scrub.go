// Package scrub removes from a log's texts what a client must not be shown (LRY6, LRY9).
package scrub

import (
	"slices"
	"strings"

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
}

// New indexes what is known. After that, the time that a text takes does not depend on how much is.
func New(known Known) *Scrubber {
	s := &Scrubber{identifiers: newIdentifiers(len(known.OtherClients)), clients: newNameIndex(len(known.OtherClients)), shown: newNameIndex(0)}
	subject := wordsOf(known.Subject.GivenNames + " " + known.Subject.FamilyName)
	for _, client := range known.OtherClients {
		s.clients.add(wordsOf(client.FamilyName), wordsOf(client.GivenNames))
		for _, id := range client.IDs {
			// A well-formed hetu is found without being known.
			if !slices.Contains(known.Subject.IDs, id) && !hetu.Valid(id) {
				s.identifiers.add(id, clientID)
			}
		}
	}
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
	for _, name := range known.StaffNames {
		words := wordsOf(s.UserName(name))
		s.shown.add(words, words)
	}
	return s
}

// Text cleans free text, and puts it on one line.
func (s *Scrubber) Text(raw string) string {
	t := parse(raw)
	return t.masked(findAddresses(t.value, false), s.findIdentifiers(t), s.findClients(t))
}

// Software cleans the name of a program, where four dotted numbers are usually its version.
func (s *Scrubber) Software(raw string) string {
	t := parse(raw)
	return t.masked(findAddresses(t.value, true), s.findIdentifiers(t), s.findClients(t))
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
