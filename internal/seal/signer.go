package seal

import (
	"bytes"

	"golang.org/x/mod/sumdb/note"
)

// Signer signs checkpoints as Ed25519 signed notes, which anyone with the public key can check.
type Signer struct {
	// Name identifies the installation in what is signed.
	Name string
	// PublicKey is the verifier key in the signed-note format.
	PublicKey string

	signer note.Signer
}

// Signer derives the signing key, so that the recovery code restores it too.
func (k *Key) Signer() Signer {
	name := "omavalvonta/" + k.ID()
	private, public, err := note.GenerateKey(bytes.NewReader(k.subkey(forCheckpoints)), name)
	if err != nil {
		panic(err)
	}
	return Signer{Name: name, PublicKey: public, signer: must(note.NewSigner(private))}
}

// Sign returns the text, which must end in a newline, with its signature.
func (s Signer) Sign(text string) ([]byte, error) {
	return note.Sign(&note.Note{Text: text}, s.signer)
}

// CheckSignature returns the text of a signed note, or ErrBroken.
func CheckSignature(publicKey string, signed []byte) (string, error) {
	verifier, err := note.NewVerifier(publicKey)
	if err != nil {
		return "", ErrBroken
	}
	opened, err := note.Open(signed, note.VerifierList(verifier))
	if err != nil {
		return "", ErrBroken
	}
	return opened.Text, nil
}
