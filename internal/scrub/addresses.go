package scrub

import (
	"net/netip"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// pattern finds one kind of address.
type pattern struct {
	// needs are characters of which a match has at least one. Most texts have none, and skip the search.
	needs      string
	expression *regexp.Regexp
	// confirm, if set, can reject a match from what stands in and after it.
	confirm func(match, after string) bool
}

const (
	digits = "0123456789"
	// The words that end a street's name, in the cases in which an address is given.
	streetWords = `(?:katu|kadu|tie|kuja|polku|polu|väylä|raitti|raiti|rinne|rintee|kaari|kaare|ranta|ranna|aukio|tori|` +
		`puisto|mäki|mäe|piha|portti|kierto|kulma|laituri|linja|bulevardi|esplanadi|gatan|vägen|gränd|gränden|stigen|torget)` +
		`(?:n|ll[aäe]|lt[aä]|ss[aä]|st[aä])?`
	streetName = `(?:(?:\p{Lu}[\pL.-]* ){1,2}|[\pL-]*)(?i:` + streetWords + `)`
	apartment  = `(?:[-–]\d{1,3})?(?i: ?[a-h]\b)?(?i:,? (?:as|bst|lok)\.? ?\d{1,3}| ?\d{1,3}\b)?`
	postOffice = `(?:,? \d{5} \pL[\pL-]+)?`
)

var patterns = []pattern{
	{"@", regexp.MustCompile(`[\pL\pN._%+-]+@[\pL\pN-]+(?:\.[\pL\pN-]+)*`), nil},
	// DOMAIN\user, \\server\share and C:\Users\user.
	{`\`, regexp.MustCompile(`(?:\b[A-Za-z]:|[\pL\pN._$-]*)(?:\\+[\pL\pN._$-]*[\pL\pN$])+`), nil},
	{":-", regexp.MustCompile(`(?i)[0-9a-f]{2}(?:[:-][0-9a-f]{2}){5,}`), isMAC},
	{".", regexp.MustCompile(`(?i)\b[0-9a-f]{4}\.[0-9a-f]{4}\.[0-9a-f]{4}\b`), nil},
	{":", regexp.MustCompile(`(?i)(?:\b[0-9a-f]{1,4}|\d[0-9a-f]{0,3})?(?::[0-9a-f]{0,4}){2,}(?:(?:\.\d{1,3}){3})?(?:%\w+)?`), isIPv6},
	{digits, regexp.MustCompile(streetName + ` ?\d{1,4}` + apartment + postOffice), isStreetAddress},
	{digits, regexp.MustCompile(`(?i)\b(?:PL|PB) \d{1,5}\b` + postOffice), nil},
}

var (
	dottedNumbers = regexp.MustCompile(`\d+(?:\.\d+){3,}`)
	versionCue    = regexp.MustCompile(`(?i)(?:^|\PL)(?:v|ver\.?|versio\pL*|build):? ?$`)
	objectID      = regexp.MustCompile(`^(?:1\.[23]|2\.16|2\.25)(?:\.\d+){3}`)
	teeth         = regexp.MustCompile(`^[1-8][1-8](?:-[1-8][1-8])+$`)
	// notStreet are words of health care that end as a street's name does.
	notStreet = regexp.MustCompile(`(?i)seuran[tn]a|(?:hoito|palvelu)(?:pol|linja)|(?:hammas|ylä|ala|leuka|elin)kaar|` +
		`(?:hengitys|virtsa|sappi|ilma)tie|(?:moni|kont|moot|edi|oh)tori|rapor|(?:veren|kuukautis)kierto|(?:leuka|suu)kulma|(?:keski|hymy)linja`)
	notHouseNumber = regexp.MustCompile(`^(?:\d|[.:]\d)`)
)

// findAddresses finds network, e-mail and street addresses, and Windows accounts.
func findAddresses(value string, expectVersion bool) []span {
	var found []span
	for _, p := range patterns {
		if !strings.ContainsAny(value, p.needs) {
			continue
		}
		for _, at := range p.expression.FindAllStringIndex(value, -1) {
			if p.confirm == nil || p.confirm(value[at[0]:at[1]], value[at[1]:]) {
				found = append(found, span{at[0], at[1]})
			}
		}
	}
	for _, at := range dottedNumbers.FindAllStringIndex(value, -1) {
		const longestCue = 16
		match := value[at[0]:at[1]]
		isVersion := versionCue.MatchString(value[max(0, at[0]-longestCue):at[0]]) && !isLocalNetwork(match) ||
			expectVersion && at[0] > 0 && looksLikeVersion(match)
		if !isVersion && hasIPv4(match) {
			found = append(found, span{at[0], at[1]})
		}
	}
	return found
}

// hasIPv4 also finds an address with a port or another number joined to it by a dot.
func hasIPv4(dotted string) bool {
	if objectID.MatchString(dotted) {
		return false
	}
	octets := 0
	for part := range strings.SplitSeq(dotted, ".") {
		octets++
		if _, err := strconv.ParseUint(part, 10, 8); err != nil {
			octets = 0
		}
		if octets == 4 {
			return true
		}
	}
	return false
}

func isLocalNetwork(dotted string) bool {
	return strings.HasPrefix(dotted, "192.168.") || strings.HasPrefix(dotted, "172.")
}

// looksLikeVersion accepts a small first number, but not 10, with which private addresses begin.
func looksLikeVersion(dotted string) bool {
	const highestMajor = 30
	address, err := netip.ParseAddr(dotted)
	major, _, _ := strings.Cut(dotted, ".")
	number, _ := strconv.Atoi(major)
	return number <= highestMajor && (err != nil || !address.IsPrivate())
}

func isMAC(match, _ string) bool { return !teeth.MatchString(match) }

// isIPv6 tells an address from a time of day, and from stray colons.
func isIPv6(match, _ string) bool {
	groups := slices.DeleteFunc(strings.Split(match, ":"), func(group string) bool { return group == "" })
	return len(groups) >= 8 || strings.Contains(match, "::") && (len(groups) > 1 || strings.ContainsAny(match, digits))
}

func isStreetAddress(match, after string) bool {
	name, number := match[:strings.IndexAny(match, digits)], match[strings.IndexAny(match, digits):]
	return !notStreet.MatchString(name) && (!isNumber(number) || !notHouseNumber.MatchString(after))
}
