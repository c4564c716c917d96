package validate

import (
	"regexp"
	"strings"
)

var businessIDAsTyped = regexp.MustCompile(`^(?:FI)?(\d{6,7})[-–]?(\d)$`)

// NormaliseBusinessID writes a Y-tunnus as 1234567-8, also when it was typed as a VAT number, without
// its hyphen or in the old form of six digits. Anything else is only trimmed.
func NormaliseBusinessID(typed string) string {
	parts := businessIDAsTyped.FindStringSubmatch(strings.ToUpper(strings.Join(strings.Fields(typed), "")))
	if parts == nil {
		return strings.TrimSpace(typed)
	}
	return strings.Repeat("0", 7-len(parts[1])) + parts[1] + "-" + parts[2]
}

// IsBusinessID checks the form and the check digit of a normalised Y-tunnus.
func IsBusinessID(id string) bool {
	if len(id) != 9 || id[7] != '-' || !businessIDAsTyped.MatchString(id) {
		return false
	}
	sum := 0
	for i, weight := range [...]int{7, 9, 10, 5, 8, 4, 2} {
		sum += weight * int(id[i]-'0')
	}
	// A remainder of 1 would need the digit 10, so such numbers are never issued.
	return (11-sum%11)%11 == int(id[8]-'0')
}
