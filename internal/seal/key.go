// Package seal holds the installation's key and everything done with it: encryption, blind indexes
// and signatures. It composes standard primitives and implements none.
package seal

import (
	"crypto/hkdf"
	"crypto/rand"
	"crypto/sha256"
	"crypto/subtle"
	"encoding/base32"
	"encoding/hex"
	"slices"
	"strings"

	"omavalvonta/internal/fault"
)

const secretSize = 32

// Purpose labels a subkey, so that nothing made for one use is accepted for another. The labels are
// part of the storage format: a changed construction takes a new version.
type Purpose string

// The purposes.
const (
	ForBatches     Purpose = "omavalvonta/v1/batch"
	ForRecords     Purpose = "omavalvonta/v1/record"
	ForRecordSums  Purpose = "omavalvonta/v1/record-sum"
	ForDirectory   Purpose = "omavalvonta/v1/directory"
	ForHead        Purpose = "omavalvonta/v1/head"
	ForIndex       Purpose = "omavalvonta/v1/index"
	forCheckpoints Purpose = "omavalvonta/v1/checkpoint"
	forKeyID       Purpose = "omavalvonta/v1/key-id"
)

// Key is the master secret of one installation.
type Key struct {
	secret [secretSize]byte
}

// NewKey draws a random key.
func NewKey() *Key {
	key := &Key{}
	_, _ = rand.Read(key.secret[:]) // crypto/rand never returns an error.
	return key
}

// subkey needs no HKDF extract step, as the secret is already uniformly random.
func (k *Key) subkey(purpose Purpose) []byte {
	return must(hkdf.Expand(sha256.New, k.secret[:], string(purpose), secretSize))
}

// ID names the key without revealing it. It tells a wrong key from damaged data.
func (k *Key) ID() string { return hex.EncodeToString(k.subkey(forKeyID)[:8]) }

// Equal compares in constant time.
func (k *Key) Equal(other *Key) bool {
	return subtle.ConstantTimeCompare(k.secret[:], other.secret[:]) == 1
}

// Crockford's alphabet has no I, L, O or U, which are misread on paper.
var codeEncoding = base32.NewEncoding("0123456789ABCDEFGHJKMNPQRSTVWXYZ").WithPadding(base32.NoPadding)

const (
	codeChecksumSize = 3
	codeGroupSize    = 4
)

// RecoveryCode is the key itself in a form to print and type, with a checksum that catches slips.
func (k *Key) RecoveryCode() string {
	checksum := sha256.Sum256(k.secret[:])
	letters := codeEncoding.EncodeToString(slices.Concat(k.secret[:], checksum[:codeChecksumSize]))
	var groups []string
	for group := range slices.Chunk([]byte(letters), codeGroupSize) {
		groups = append(groups, string(group))
	}
	return strings.Join(groups, "-")
}

var asTyped = strings.NewReplacer("-", "", "–", "", "O", "0", "I", "1", "L", "1")

// ParseRecoveryCode rebuilds a key, whatever the code's letter case and spacing.
func ParseRecoveryCode(code string) (*Key, error) {
	letters := asTyped.Replace(strings.ToUpper(strings.Join(strings.Fields(code), "")))
	raw, err := codeEncoding.DecodeString(letters)
	if err == nil && len(raw) == secretSize+codeChecksumSize {
		checksum := sha256.Sum256(raw[:secretSize])
		if slices.Equal(checksum[:codeChecksumSize], raw[secretSize:]) {
			return &Key{secret: [secretSize]byte(raw)}, nil
		}
	}
	return nil, fault.InField("code", "key.code_mistyped")
}

// must is for constructors that fail only on a wrong key length, which is fixed here.
func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}
