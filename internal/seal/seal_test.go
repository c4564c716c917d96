package seal

import (
	"bytes"
	"encoding/hex"
	"errors"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"omavalvonta/internal/fault"
)

// The vectors are for the secret 00 01 ... 1f, and were computed with Python's hmac and with OpenSSL.
// If one fails, stored logs no longer open.
const (
	vectorID        = "86e7671f74a3ab7f"
	vectorSum       = "647194efb7643d4eacf0c0754c0196bccb56f36d50526dd3e61c337daaf00fb0"
	vectorCode      = "000G-40R4-0M30-E209-185G-R38E-1W81-24GK-2GAH-C5RR-34D1-P70X-3RFP-63ED"
	vectorPublicKey = "omavalvonta/86e7671f74a3ab7f+c5e74509+AZb2qVKyqmsb3goJ7xYmdz0OgLSOE3f4dS42aR5xm3LP"
)

func vectorKey() *Key {
	key := &Key{}
	for i := range key.secret {
		key.secret[i] = byte(i)
	}
	return key
}

func TestVectors(t *testing.T) {
	key := vectorKey()
	sum := key.Blinder(ForIndex).Sum("hetu", "120375-912X")
	for want, got := range map[string]string{
		vectorID: key.ID(), vectorSum: hex.EncodeToString(sum[:]), vectorCode: key.RecoveryCode(), vectorPublicKey: key.Signer().PublicKey,
	} {
		if got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
	if blinder := key.Blinder(ForIndex); blinder.Sum("ab", "c") == blinder.Sum("a", "bc") {
		t.Error("the parts run together")
	}
}

func TestABoxOpensOnlyWhatWasSealed(t *testing.T) {
	key, plain, context := NewKey(), []byte("120375-912X"), []byte("position 1")
	box := key.Box(ForBatches)
	sealed := box.Seal(plain, context)
	if opened, err := box.Open(nil, sealed, context); err != nil || !bytes.Equal(opened, plain) ||
		len(sealed) != len(plain)+Overhead || bytes.Equal(sealed, box.Seal(plain, context)) {
		t.Fatalf("%q, %v", opened, err)
	}
	refused := func(what string, box Box, sealed, context []byte) {
		if _, err := box.Open(nil, sealed, context); !errors.Is(err, ErrBroken) {
			t.Errorf("%s gave %v", what, err)
		}
	}
	refused("another key", NewKey().Box(ForBatches), sealed, context)
	refused("another purpose", key.Box(ForRecords), sealed, context)
	refused("another context", box, sealed, []byte("position 2"))
	for i := range sealed {
		changed := bytes.Clone(sealed)
		changed[i] ^= 1
		refused("a changed bit", box, changed, context)
		refused("a cut end", box, sealed[:i], context)
	}
}

func TestSignature(t *testing.T) {
	signer := vectorKey().Signer()
	signed := must(signer.Sign("size 9\n"))
	if text, err := CheckSignature(vectorPublicKey, signed); err != nil || text != "size 9\n" {
		t.Errorf("%q, %v", text, err)
	}
	_, editedErr := CheckSignature(vectorPublicKey, bytes.Replace(signed, []byte("9"), []byte("8"), 1))
	_, strangerErr := CheckSignature(NewKey().Signer().PublicKey, signed)
	if !errors.Is(editedErr, ErrBroken) || !errors.Is(strangerErr, ErrBroken) {
		t.Error(editedErr, strangerErr)
	}
}

func TestRecoveryCodeAsTyped(t *testing.T) {
	for _, typed := range []string{
		vectorCode, strings.ToLower(vectorCode), strings.NewReplacer("-", " \r\n", "0", "o", "1", "l").Replace(vectorCode),
	} {
		if key, err := ParseRecoveryCode(typed); err != nil || !key.Equal(vectorKey()) {
			t.Errorf("%q gave %v", typed, err)
		}
	}
	for i := range vectorCode {
		slip := vectorCode[:i] + "Z" + vectorCode[i+1:]
		for _, typed := range []string{slip, vectorCode[:i]} {
			if _, err := ParseRecoveryCode(typed); typed != vectorCode && fault.CodeOf(err) != fault.Invalid {
				t.Errorf("%q gave %v", typed, err)
			}
		}
	}
}

func TestKeyFile(t *testing.T) {
	path := filepath.Join(t.TempDir(), "new", "key")
	if _, err := LoadKey(path); fault.CodeOf(err) != fault.NotFound {
		t.Error(err)
	}
	if err := vectorKey().Save(path); err != nil {
		t.Fatal(err)
	}
	if mode := must(os.Stat(path)).Mode().Perm(); runtime.GOOS != "windows" && mode != 0o600 {
		t.Errorf("mode %v", mode)
	}
	if err := NewKey().Save(path); fault.CodeOf(err) != fault.Conflict {
		t.Errorf("saving over a key gave %v", err)
	}
	saved := string(must(os.ReadFile(path)))
	for content, opens := range map[string]bool{
		saved: true, "\ufeff" + strings.ReplaceAll(saved, "\n", "\r\n"): true, "": false, saved[:40]: false, vectorCode: false,
	} {
		if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
			t.Fatal(err)
		}
		if key, err := LoadKey(path); opens && (err != nil || !key.Equal(vectorKey())) || !opens && fault.CodeOf(err) != fault.Damaged {
			t.Errorf("%q gave %v", content, err)
		}
	}
}
