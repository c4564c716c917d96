package seal

import (
	"crypto/cipher"
	"crypto/rand"
	"errors"

	"golang.org/x/crypto/chacha20poly1305"
)

// ErrBroken means that sealed bytes or their context were changed, or that the key is another.
var ErrBroken = errors.New("seal is broken")

// Overhead is how much longer sealed bytes are than plain ones.
const Overhead = chacha20poly1305.NonceSizeX + chacha20poly1305.Overhead

// Box encrypts and authenticates. It is safe for concurrent use.
//
// XChaCha20-Poly1305 takes a random 192-bit nonce, which stays unique for any number of messages and
// after a restored backup, where a counter would repeat.
type Box struct {
	aead cipher.AEAD
}

// Box returns the box of a purpose.
func (k *Key) Box(purpose Purpose) Box {
	return Box{aead: must(chacha20poly1305.NewX(k.subkey(purpose)))}
}

// Seal encrypts, and binds the result to a context that Open must be given again.
func (b Box) Seal(plain, context []byte) []byte {
	nonce := make([]byte, chacha20poly1305.NonceSizeX, len(plain)+Overhead)
	_, _ = rand.Read(nonce) // crypto/rand never returns an error.
	return b.aead.Seal(nonce, nonce, plain, context)
}

// Open appends the plain bytes to dst, or fails with ErrBroken.
func (b Box) Open(dst, sealed, context []byte) ([]byte, error) {
	if len(sealed) < Overhead {
		return nil, ErrBroken
	}
	plain, err := b.aead.Open(dst, sealed[:chacha20poly1305.NonceSizeX], sealed[chacha20poly1305.NonceSizeX:], context)
	if err != nil {
		return nil, ErrBroken
	}
	return plain, nil
}
