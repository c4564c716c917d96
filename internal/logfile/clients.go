package logfile

import (
	"slices"
	"strconv"
	"strings"
	"unicode"

	"omavalvonta/internal/event"
	"omavalvonta/internal/hetu"
	"omavalvonta/internal/i18n"
)

// maxClients bounds the events that one row gives.
const maxClients = 10_000

type client struct{ hetu, id, familyName, givenNames, birthDate string }

// emitPerClient passes on one event for each client that the row names (LK10).
func (b *builder) emitPerClient() error {
	e := &b.event
	named := client{markHetus(e.ClientHetu), e.ClientID, e.ClientFamilyName, e.ClientGivenNames, e.ClientBirthDate}
	if !named.isSeveral() {
		// One person's given names repeat (LKT4.4).
		if strings.Contains(named.givenNames, itemMark) {
			named.givenNames = strings.Join(strings.Fields(strings.ReplaceAll(named.givenNames, itemMark, " ")), " ")
		}
		return b.emit(named.normalised())
	}
	clients, paired := named.split()
	if len(clients) > maxClients {
		b.doubts = nil
		return b.reject(i18n.M("logfile.too_many_clients", strconv.Itoa(maxClients)))
	}
	if !paired {
		b.doubt("logfile.warning.unpaired_clients")
	}
	shared := *e
	for _, one := range clients {
		*e = shared
		if err := b.emit(one); err != nil {
			return err
		}
	}
	return nil
}

func (b *builder) emit(c client) error {
	e := &b.event
	// A client id is shown where a hetu never is.
	if len(c.id) == hetuLength && !b.record.layout.exported {
		if _, isHetu := hetu.BirthDate(c.id); isHetu && (c.hetu == "" || c.hetu == hetu.Normalise(c.id)) {
			c.hetu, c.id = hetu.Normalise(c.id), ""
		}
	}
	e.ClientHetu, e.ClientID, e.ClientBirthDate = c.hetu, c.id, b.timeline.isoDate(c.birthDate)
	e.ClientFamilyName, e.ClientGivenNames = c.familyName, c.givenNames
	if c.hetu != "" && !hetu.Valid(c.hetu) {
		addRemark(e, event.RemarkInvalidHetu)
		b.doubt("logfile.warning.invalid_hetu")
	}
	// A client's column under an unknown header would leave the client's report empty unnoticed.
	if c.hetu == "" && c.id == "" && e.Kind.UsesClientData() &&
		slices.ContainsFunc(b.extras, func(extra event.Extra) bool { return hetu.Valid(extra.Value) }) {
		b.doubt("logfile.warning.hetu_in_unknown_column")
	}
	b.watch.see(e, b.record)
	return b.sink.Event(e)
}

func (c client) isSeveral() bool {
	return strings.Contains(c.hetu, itemMark) || strings.Contains(c.id, itemMark) ||
		strings.Contains(c.familyName, itemMark) || strings.Contains(c.birthDate, itemMark)
}

// split pairs the columns' items by their places, but only where the columns have equally many.
// Otherwise an identifier stands alone: it must not be joined to another person's name or id.
func (c client) split() (clients []client, paired bool) {
	hetus, ids := splitClientItems(c.hetu), splitClientItems(c.id)
	families, givens, births := splitClientItems(c.familyName), splitClientItems(c.givenNames), splitClientItems(c.birthDate)
	identified := max(len(hetus), len(ids))
	named := max(len(families), len(births))
	paired = true
	for _, items := range [][]string{hetus, ids, families, givens, births} {
		paired = paired && (items == nil || len(items) == max(identified, named))
	}

	seen := map[client]bool{{}: true}
	add := func(count int, withNames bool, hetus, ids []string) {
		for i := range min(count, maxClients+1) {
			at := func(items []string) string {
				if len(items) != count {
					return ""
				}
				return items[i]
			}
			one := client{hetu: at(hetus), id: at(ids)}
			if withNames {
				one.familyName, one.givenNames, one.birthDate = at(families), at(givens), at(births)
			}
			if one = one.normalised(); !seen[one] {
				seen[one], clients = true, append(clients, one)
			}
		}
	}
	add(len(hetus), len(hetus) >= max(identified, named), hetus, ids)
	add(len(ids), len(ids) >= max(identified, named), hetus, ids)
	if named > identified {
		add(named, true, nil, nil)
	}
	if clients == nil {
		clients = []client{{}}
	}
	return clients, paired
}

func splitClientItems(text string) []string { return splitItems(withoutPlaceholder(text)) }

func withoutPlaceholder(text string) string {
	if isPlaceholder(text) {
		return ""
	}
	return text
}

func (c client) normalised() client {
	return client{
		hetu: normaliseHetu(withoutPlaceholder(c.hetu)), id: withoutPlaceholder(c.id),
		familyName: withoutPlaceholder(c.familyName), givenNames: withoutPlaceholder(c.givenNames),
		birthDate: withoutPlaceholder(c.birthDate),
	}
}

const hetuLength = len("120375-912X")

// normaliseHetu also mends the spaces and dashes of a typed or pasted code, if that makes it valid.
func normaliseHetu(code string) string {
	if code = hetu.Normalise(code); len(code) <= hetuLength {
		return code
	}
	mended := strings.Map(func(character rune) rune {
		switch {
		case unicode.IsSpace(character) || unicode.Is(unicode.Cf, character):
			return -1
		case character == '−' || unicode.Is(unicode.Pd, character):
			return '-'
		}
		return character
	}, code)
	if hetu.Valid(mended) {
		return mended
	}
	return code
}

// markHetus rewrites hetus listed with commas, semicolons or spaces as a list with itemMark.
func markHetus(text string) string {
	if len(text) <= 2*hetuLength {
		return text
	}
	codes := strings.FieldsFunc(text, func(c rune) bool { return c == ',' || c == ';' || unicode.IsSpace(c) })
	if slices.ContainsFunc(codes, func(code string) bool { return !hetu.Shaped(code) }) {
		return text
	}
	return strings.Join(codes, itemMark)
}
