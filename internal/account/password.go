package account

import (
	"crypto/rand"
	"crypto/subtle"
	"encoding/base64"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"golang.org/x/crypto/argon2"
	"golang.org/x/text/unicode/norm"

	"omavalvonta/internal/event"
	"omavalvonta/internal/fault"
)

// The limits of a password's length, in characters.
const (
	MinPasswordLength = 10
	maxPasswordLength = 256
)

// OWASP's setting for argon2id. A stored hash carries its own, so these can be raised later.
const (
	hashMemoryKiB = 19 * 1024
	hashPasses    = 2
	hashFormat    = "$argon2id$v=19$m=%d,t=%d,p=1$%s"
)

// hashing bounds the memory that a burst of logins can take.
var hashing = make(chan struct{}, 2)

func derive(password string, salt []byte, memory, passes uint32) string {
	hashing <- struct{}{}
	defer func() { <-hashing }()
	// Keyboards differ in how they compose ä and ö.
	key := argon2.IDKey([]byte(norm.NFKC.String(password)), salt, passes, memory, 1, 32)
	encode := base64.RawStdEncoding.EncodeToString
	return fmt.Sprintf(hashFormat, memory, passes, encode(salt)+"$"+encode(key))
}

func hashPassword(password string) string {
	return derive(password, []byte(rand.Text()), hashMemoryKiB, hashPasses)
}

// passwordMatches takes as long for an empty hash as for a real one, so that the time of a refusal
// does not tell which accounts exist.
func passwordMatches(hash, password string) bool {
	var (
		memory, passes uint32
		rest           string
	)
	_, err := fmt.Sscanf(hash, hashFormat, &memory, &passes, &rest)
	saltText, _, _ := strings.Cut(rest, "$")
	salt, saltErr := base64.RawStdEncoding.DecodeString(saltText)
	if err != nil || saltErr != nil {
		hashPassword(password)
		return false
	}
	return subtle.ConstantTimeCompare([]byte(derive(password, salt, memory, passes)), []byte(hash)) == 1
}

var firstGuesses = []string{"salasana", "password", "lösenord", "omavalvonta", "qwerty", "qwertyuiop", ""}

// CheckPassword asks for length and refuses the first guesses, and sets no other rule.
func CheckPassword(password, login string) error {
	folded := event.Fold(password)
	const padding = "0123456789!."
	stem := strings.TrimRight(folded, padding)
	first, _ := utf8.DecodeRuneInString(folded)
	switch length := utf8.RuneCountInString(password); {
	case length < MinPasswordLength:
		return fault.InField("password", "account.password_short", strconv.Itoa(MinPasswordLength))
	case length > maxPasswordLength:
		return fault.InField("password", "invalid.max", strconv.Itoa(maxPasswordLength))
	case slices.Contains(firstGuesses, stem) || stem == strings.TrimRight(event.Fold(login), padding) || strings.Trim(folded, string(first)) == "":
		return fault.InField("password", "account.password_guessable")
	}
	return nil
}

// firstPassword is easy to read aloud: twelve random letters and digits in three groups, 60 bits.
func firstPassword() string {
	letters := strings.ToLower(rand.Text())
	return letters[:4] + "-" + letters[4:8] + "-" + letters[8:12]
}
