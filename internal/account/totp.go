package account

import (
	"crypto/sha256"
	"encoding/hex"
	"slices"
	"strings"
	"time"
	"unicode"

	"github.com/pquerna/otp"
	"github.com/pquerna/otp/hotp"
	"github.com/pquerna/otp/totp"
)

const (
	// stepSeconds is how long a code lasts. Many authenticator apps know no other period.
	stepSeconds     = 30
	backupCodeCount = 10
)

// TOTP is an account's second factor (RFC 6238). The zero value is none.
type TOTP struct {
	Secret string `json:"secret"`
	// LastStep is the time step of the latest accepted code. Only a later one is accepted next.
	LastStep int64 `json:"last_step"`
	// BackupHashes are of the unused recovery codes, which are too random to need a slow hash.
	BackupHashes []string `json:"backup_hashes"`
}

// HasTOTP reports whether logging in takes a code.
func (a Account) HasTOTP() bool { return a.TOTP.Secret != "" }

// MustSetUpTOTP reports whether the account lacks a second factor that is required of everyone.
func (a Account) MustSetUpTOTP() bool { return a.TOTPRequired && !a.HasTOTP() }

// NewTOTPKey makes a secret for an authenticator app. It has no effect until EnableTOTP.
func NewTOTPKey(a Account) (*otp.Key, error) {
	return totp.Generate(totp.GenerateOpts{Issuer: "Omavalvonta", AccountName: a.Login, Period: stepSeconds})
}

// spendAppCode allows the phone's clock to be one step off either way.
func (t *TOTP) spendAppCode(typed string, now time.Time) bool {
	current := now.Unix() / stepSeconds
	for step := current + 1; step >= current-1 && step > t.LastStep && step > 0; step-- {
		if t.Secret != "" && hotp.Validate(bareCode(typed), uint64(step), t.Secret) {
			t.LastStep = step
			return true
		}
	}
	return false
}

func (t *TOTP) spendBackupCode(typed string) bool {
	i := slices.Index(t.BackupHashes, hashBackupCode(typed))
	if i >= 0 {
		t.BackupHashes = slices.Delete(t.BackupHashes, i, i+1)
	}
	return i >= 0
}

func (t *TOTP) issueBackupCodes() (codes []string) {
	for range backupCodeCount {
		code := firstPassword()
		codes, t.BackupHashes = append(codes, code), append(t.BackupHashes, hashBackupCode(code))
	}
	return codes
}

func hashBackupCode(code string) string {
	sum := sha256.Sum256([]byte(bareCode(code)))
	return hex.EncodeToString(sum[:])
}

// bareCode drops the spaces and dashes that codes are shown with.
func bareCode(typed string) string {
	return strings.Join(strings.FieldsFunc(strings.ToLower(typed), func(r rune) bool { return r == '-' || unicode.IsSpace(r) }), "")
}
