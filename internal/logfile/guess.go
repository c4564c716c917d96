package logfile

import (
	"cmp"
	"net/netip"
	"slices"
	"strings"

	"omavalvonta/internal/event"
	"omavalvonta/internal/hetu"
)

// guess proposes a profile. That of a known layout reads the file just as no profile does.
func (in input) guess(s *survey, inspection Inspection) Profile {
	old := newMapper(in.profile)
	if old.hasColumns() && old.compare(inspection.Headers, s.isJSON).isNone() {
		return in.profile
	}
	guess := Profile{
		Columns: rulesFor(inspection.Headers), Zone: in.profile.Zone, DateOrder: cmp.Or(in.options.DateOrder, in.profile.DateOrder),
		Encoding: cmp.Or(in.options.Encoding, in.profile.Encoding), Sheet: cmp.Or(in.options.Sheet, in.profile.Sheet),
	}
	taken := map[string]bool{}
	for i, c := range s.columns {
		target, settled := old.targets[event.Fold(c.header)]
		if !settled {
			target = c.target()
		}
		guess.Columns[i].Target, taken[target] = target, true
	}
	for _, translation := range in.profile.Values {
		if _, remains := s.places[event.Fold(translation.Header)]; remains {
			guess.Values = append(guess.Values, translation)
		}
	}
	if inspection.Known && !old.hasColumns() {
		return guess
	}
	// Values are the better evidence, so they choose first.
	for _, propose := range []func(*columnSurvey, map[string]bool) string{targetByValues, targetByHeader, targetByElimination} {
		for i, c := range s.columns {
			if rule := &guess.Columns[i]; rule.Target == "" && !old.knows(c.header) {
				if target := propose(c, taken); !taken[target] {
					rule.Target, taken[target] = target, true
					guess.addDetails(c, target)
				}
			}
		}
	}
	return guess
}

func (p *Profile) addDetails(c *columnSurvey, target string) {
	if (target == event.FieldTime.Name || target == TargetClock) && strings.Contains(strings.ToUpper(c.name), ZoneUTC) {
		p.Zone = ZoneUTC
	}
	if target != event.FieldAction.Name || !c.holdsOnlyCRUD() {
		return
	}
	for _, letter := range slices.Compact(slices.Sorted(slices.Values(c.sample))) {
		p.Values = append(p.Values, Translation{Header: c.header, From: letter, To: string(event.ActionsByLetter[letter])})
	}
}

func (c *columnSurvey) holdsOnlyCRUD() bool {
	return slices.Contains(c.sample, "R") && !slices.ContainsFunc(c.sample, func(text string) bool { return event.ActionsByLetter[text] == "" })
}

// procedureWords head what a user did in some systems, and a client's treatment in others.
var procedureWords = stems{"toimenp"}

// holdsActions wants a viewing among what may be procedures, since "Hampaan poisto" reads as a deletion.
func (c *columnSurvey) holdsActions() bool {
	isViewing := func(text string) bool { return event.ActionCode(codedAction(text)) == event.ActionAccess }
	return c.holdsOnlyCRUD() || c.mostly(func(text string) bool { return hasLetter(text) && event.ActionCode(codedAction(text)) != "" }) &&
		(!procedureWords.in(wordsOf(c.name)) || slices.ContainsFunc(c.sample, isViewing))
}

// findAction gives a known layout that lacks an action the unknown column whose values are actions.
// That takes a profile, so that every file of the source is read alike whatever its values.
func (p *Profile) findAction(s *survey) (found bool) {
	i := slices.IndexFunc(s.columns, func(c *columnSurvey) bool { return c.role == roleExtra && c.holdsActions() })
	if i < 0 || slices.ContainsFunc(s.columns, func(c *columnSurvey) bool { return c.isAction() }) {
		return false
	}
	p.Columns[i].Target = event.FieldAction.Name
	p.addDetails(s.columns[i], event.FieldAction.Name)
	return true
}

// mostly reports whether over half of the column's values are of one sort.
func (c *columnSurvey) mostly(is func(string) bool) bool {
	count := 0
	for _, text := range c.sample {
		if is(text) {
			count++
		}
	}
	return 2*count > len(c.sample)
}

var (
	staffWords = stems{
		"kayttaj", "kaytt ", "tekij", "kasittelij", "suorittaj", "kirjaaj", "toimittaj", "farmaseu", "proviisor", "laakari", "hoitaj", "virkailij",
		" kuka ", "kuittaaj", "nimikirj", "anvand", "anstalld", "farmaceut", " personal ", " sign ", " vem ", " usr", " user", "employee", "staff",
		"operator", "actor", " who ", " login",
	}
	clientWords = stems{"asiak", "potila", " as ", " pot ", "patient", " pat ", "kund", "klient", "customer", "client", "kohde", "kohte", "target"}
	nameWords   = stems{"nimi", "namn", "name"}
	timeWords   = stems{"aika ", "hetki", " pvm ", "paiva", "datum", "tid ", "time", "date"}
	birthWords  = stems{"synt", "fodd", "fodelse", "birth", " dob "}
)

func targetByValues(c *columnSurvey, taken map[string]bool) string {
	header := wordsOf(c.name)
	isWritten := func(has func(stamp) bool) bool {
		return c.mostly(func(text string) bool { s, ok := parseStamp(text); return ok && has(s) })
	}
	// A whole number of five digits could be an Excel date, but is more often an id.
	isNumberedTime := func(text string) bool { s, ok := parseNumber(text, false); return ok && s.hasDate && s.hasClock }
	switch hasTime := taken[event.FieldTime.Name]; {
	case c.mostly(holdsHetu) && staffWords.in(header):
		return event.FieldUserID.Name
	case c.mostly(hetu.Shaped):
		return event.FieldClientHetu.Name
	case c.mostly(holdsHetu):
		return TargetClient
	case c.mostly(func(text string) bool { _, err := netip.ParseAddr(text); return err == nil }):
		return event.FieldIP.Name
	case birthWords.in(header):
		return event.FieldClientBirthDate.Name
	case isWritten(func(s stamp) bool { return s.hasDate && s.hasClock }):
		return event.FieldTime.Name
	// 10.11.12 reads as a date too.
	case (taken[TargetDate] || hasTime) && c.mostly(isClock):
		return TargetClock
	case isWritten(func(s stamp) bool { return s.hasDate && !isBareClock(&s) }):
		return TargetDate
	case c.mostly(isClock):
		return TargetClock
	case isWritten(func(s stamp) bool { return s.hasDate }):
		return TargetDate
	case !taken[TargetDate] && c.mostly(isNumberedTime) && !staffWords.in(header) && !clientWords.in(header):
		return event.FieldTime.Name
	case c.holdsActions():
		return event.FieldAction.Name
	}
	return ""
}

// isClock needs a separator, since a bare number of six digits is more often an id.
func isClock(text string) bool {
	var s stamp
	in := scanner(text)
	return strings.ContainsAny(text, ".:") && s.readClock(&in) && s.readZone(&in)
}

// headerHints are tried in order, on a header that names neither staff nor a client.
var headerHints = []struct {
	target string
	words  stems
}{
	{event.FieldDevice.Name, stems{"asema", "kone", "paate", "kassa", "laite", "dator", "station", "host", "machine", "terminal", " ws "}},
	{event.FieldUserID.Name, stems{" tunnus ", " tunn ", " konto ", " account ", " uid "}},
	{event.FieldAction.Name, stems{"toimin", " tapahtuma ", " tapaht ", "tyyppi", " mita ", "atgard", " handelse ", "action", " event ", " op "}},
	{event.FieldOutcome.Name, stems{" tulos ", " tila ", " status ", " result"}},
	{event.FieldSpecialReasonText.Name, stems{" syy ", "peruste", "orsak", "reason"}},
	{event.FieldUnitName.Name, stems{"yksik", "osasto", "apteekki", "apotek", "enhet", " unit "}},
	{event.FieldProfession.Name, stems{"ammatti", "nimike", "titteli", "yrke", "title"}},
	{event.FieldDataIDs.Name, stems{"reseptin tunn", "reseptinum", "reseptinro", "resepti id", "asiakirja", "receptn", "document", "record id"}},
	{event.FieldDetails.Name, stems{"selite", "kuvaus", "tiedot", "huom", "viesti", "beskriv", "komment", "comment", "message", " info", " text"}},
}

func targetByHeader(c *columnSurvey, taken map[string]bool) string {
	header := wordsOf(c.name)
	if target, found := doubtfulClientHeaders[fold(c.name)]; found {
		return target
	}
	if timeWords.in(header) && !taken[event.FieldTime.Name] && !taken[TargetDate] {
		return event.FieldTime.Name
	}
	for _, hint := range headerHints {
		if hint.words.in(header) && (hint.target == event.FieldDataIDs.Name || !staffWords.in(header) && !clientWords.in(header)) {
			if hint.target == event.FieldOutcome.Name && !c.mostly(func(text string) bool { _, ok := outcomeWords().find(text); return ok }) {
				return ""
			}
			return hint.target
		}
	}
	switch isNames := c.mostly(isPersonName); {
	case staffWords.in(header) && isNames:
		return event.FieldUserName.Name
	case staffWords.in(header):
		return event.FieldUserID.Name
	case clientWords.in(header) && (isNames || nameWords.in(header)):
		return TargetClientName
	case clientWords.in(header) && !taken[TargetClient] && c.mostly(func(text string) bool { return countDigits(text) > 0 }):
		return event.FieldClientID.Name
	}
	return ""
}

// targetByElimination finds a user, which every row needs, in the first column of logins or names.
func targetByElimination(c *columnSurvey, taken map[string]bool) string {
	isLogin := func(text string) bool { return hasLetter(text) && !strings.Contains(text, " ") }
	switch {
	case taken[TargetUser] || taken[event.FieldUserID.Name] || taken[event.FieldUserName.Name]:
	case c.mostly(isLogin):
		return event.FieldUserID.Name
	case c.mostly(isPersonName):
		return event.FieldUserName.Name
	}
	return ""
}
