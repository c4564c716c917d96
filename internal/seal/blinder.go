package seal

import (
	"crypto/hmac"
	"crypto/sha256"
	"encoding/binary"
	"hash"
	"sync"
)

// Blinder makes keyed hashes (HMAC-SHA-256). A plain hash would not do: there are few enough hetus
// to try them all. It is safe for concurrent use.
type Blinder struct {
	states *sync.Pool
}

type blinderState struct {
	mac    hash.Hash
	buffer []byte
}

// Blinder returns the blinder of a purpose.
func (k *Key) Blinder(purpose Purpose) Blinder {
	subkey := k.subkey(purpose)
	return Blinder{states: &sync.Pool{New: func() any { return &blinderState{mac: hmac.New(sha256.New, subkey)} }}}
}

// Sum hashes the parts, each behind its length so that no two lists give the same input.
func (b Blinder) Sum(parts ...string) [sha256.Size]byte {
	state := b.states.Get().(*blinderState)
	defer b.states.Put(state)
	input := state.buffer[:0]
	for _, part := range parts {
		input = append(binary.AppendUvarint(input, uint64(len(part))), part...)
	}
	state.mac.Reset()
	state.mac.Write(input)
	state.buffer = state.mac.Sum(input[:0])
	return [sha256.Size]byte(state.buffer)
}

// Number is the first 63 bits of Sum, which fit an SQLite integer.
func (b Blinder) Number(parts ...string) int64 {
	sum := b.Sum(parts...)
	return int64(binary.BigEndian.Uint64(sum[:]) >> 1)
}
