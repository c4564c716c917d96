package logfile

import (
	"regexp"
	"slices"
	"strings"
	"unicode"

	"omavalvonta/internal/event"
	"omavalvonta/internal/hetu"
)

// setUser takes a value for a name only when it is plainly one, since a client may see a name but
// never a login (LRY9.1).
func (b *builder) setUser(v *value) {
	field := event.FieldUserID
	if isPersonName(v.text) {
		field = event.FieldUserName
	}
	switch held := field.Get(&b.event); {
	case held == "":
		b.setField(field, v)
	case held != v.text:
		b.keepUnknown(v)
	}
}

func isPersonName(text string) bool {
	isForeign := func(c rune) bool { return !unicode.IsLetter(c) && !strings.ContainsRune(" ,-'’", c) }
	return strings.Contains(text, " ") && hasLetter(text) && !strings.ContainsFunc(text, isForeign)
}

// setClient reads a cell that holds whatever a system knows its clients by.
func (b *builder) setClient(v *value) {
	var hetus, ids, births, families, givens []string
	keep := false
	for _, item := range splitClientItems(v.text) {
		one, isWhole := parseClient(item, v.role)
		keep = keep || !isWhole
		hetus, ids, births = append(hetus, one.hetu), append(ids, one.id), append(births, one.birthDate)
		families, givens = append(families, one.familyName), append(givens, one.givenNames)
	}
	set := func(field *event.Field, items []string) {
		if strings.Join(items, "") != "" {
			b.setField(field, &value{text: strings.Join(items, itemMark)})
		}
	}
	set(event.FieldClientHetu, hetus)
	set(event.FieldClientID, ids)
	set(event.FieldClientBirthDate, births)
	if b.event.ClientName() == "" {
		set(event.FieldClientFamilyName, families)
		set(event.FieldClientGivenNames, givens)
	} else {
		keep = keep || strings.Join(families, "") != ""
	}
	if keep {
		b.keepUnknown(v)
	}
}

var (
	// mistypedHetu lacks a character or its century sign.
	mistypedHetu = regexp.MustCompile(`^(?i)(\d{6}[-+A-FU-Y]\d{2,4}[A-Z]?|\d{9}[A-Z])$`)
	// maskedHetu is the same for everyone born on one day, and so must not pass for an id.
	maskedHetu = regexp.MustCompile(`^(?i)(\d{6}[-+A]?[*X#?.•_]+|\d{6}[-+]|[*X#•]{6}[-+A*X#•]\S*)$`)
	// groupedNumber is a number as Excel shows it.
	groupedNumber = regexp.MustCompile(`^\d{1,3}([ \x{a0}]\d{3})+$`)
)

// parseClient takes apart text such as "Virtanen, Maija (120375-912X)". It reports whether all of it found a place.
func parseClient(text string, as role) (c client, isWhole bool) {
	if mended := normaliseHetu(text); hetu.Shaped(mended) {
		return client{hetu: mended}, true
	}
	if groupedNumber.MatchString(text) {
		text = strings.Join(strings.Fields(text), "")
	}
	var hetus, ids, name []string
	isWhole = true
	for word := range strings.FieldsFuncSeq(withoutPlaceholder(text), func(c rune) bool { return unicode.IsSpace(c) || strings.ContainsRune("()[];", c) }) {
		switch bare := strings.Trim(word, ",:"); {
		case maskedHetu.MatchString(bare):
			isWhole = false
		case hetu.Shaped(bare) || mistypedHetu.MatchString(bare):
			hetus = append(hetus, hetu.Normalise(bare))
		case holdsHetu(bare):
			hetus, isWhole = append(hetus, hetusIn(bare)...), false
		case strings.Contains(bare, ".") && hasDate(bare):
			c.birthDate = bare
		case countDigits(bare) > 0 && as == roleClient:
			if strings.Trim(bare, "0") != "" {
				ids = append(ids, wholeNumber(bare))
			}
		case hasLetter(bare) || countDigits(bare) > 0:
			name = append(name, word)
		}
	}
	c.hetu, c.id = strings.Join(hetus, itemMark), strings.Join(ids, itemMark)
	c.familyName, c.givenNames = splitName(name, as == roleClientNameGivenFirst)
	return c, isWhole
}

var nameParticles = []string{"af", "von", "van", "de", "der", "den", "la", "le", "di", "da", "al", "el"}

// splitName lets a comma mark the end of the family name in either order.
func splitName(words []string, givenFirst bool) (family, given string) {
	join := func(words []string) string { return strings.Trim(strings.Join(words, " "), ", ") }
	if family, given, found := strings.Cut(join(words), ","); found || len(words) < 2 {
		return strings.TrimSpace(family), strings.TrimSpace(given)
	}
	isParticle := func(word string) bool { return slices.Contains(nameParticles, strings.ToLower(word)) }
	if givenFirst {
		start := len(words) - 1
		for start > 1 && isParticle(words[start-1]) {
			start--
		}
		return join(words[start:]), join(words[:start])
	}
	end := 1
	for end < len(words)-1 && isParticle(words[end-1]) {
		end++
	}
	return join(words[:end]), join(words[end:])
}

var hetuForm = regexp.MustCompile(`(?i)\d{6}[-+A-FU-Y]\d{3}[0-9A-Y]`)

// hetusIn finds the valid hetus in any text.
func hetusIn(text string) []string {
	if countDigits(text) < hetuLength-2 {
		return nil
	}
	found := hetuForm.FindAllString(hetu.Normalise(text), maxClients+1)
	return slices.DeleteFunc(found, func(code string) bool { return !hetu.Valid(code) })
}

func holdsHetu(text string) bool { return len(hetusIn(text)) > 0 }
