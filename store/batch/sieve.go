package batch

import (
	"bytes"
	"encoding/binary"
	"strings"
	"sync"
	"unicode/utf8"
)

// A Sieve tells from a batch's bytes that a text is in none of its values, which spares most of a text
// search the decoding. It may let a batch through in vain, but never holds back one that has the text.
type Sieve struct {
	// run is the text's longest part in ASCII, blurred. Folding changes no such part but by case.
	run []byte
}

// NewSieve takes a text that has been through event.Fold.
func NewSieve(folded string) Sieve {
	var longest string
	for run := range strings.FieldsFuncSeq(folded, func(r rune) bool { return r >= utf8.RuneSelf }) {
		if len(run) > len(longest) {
			longest = run
		}
	}
	return Sieve{blur(nil, []byte(longest))}
}

// blur sets the bit that tells the cases of an ASCII letter apart, in every byte.
func blur(dst, text []byte) []byte {
	dst = append(dst[:0], text...)
	rest := dst
	for ; len(rest) >= 8; rest = rest[8:] {
		binary.LittleEndian.PutUint64(rest, binary.LittleEndian.Uint64(rest)|0x2020202020202020)
	}
	for i := range rest {
		rest[i] |= 0x20
	}
	return dst
}

// foldToASCII are the characters outside ASCII that fold into it.
var foldToASCII = []string{"\u0130", "\u212a", "\u037e", "\u1fef"}

type sieveSpace struct{ plain, blurred []byte }

var sieveSpaces = sync.Pool{New: func() any { return new(sieveSpace) }}

// Decode is the package's Decode, but gives nil for a batch that cannot have the text.
func (s Sieve) Decode(encoded []byte) (*Batch, error) {
	if len(s.run) == 0 {
		return Decode(encoded)
	}
	space := sieveSpaces.Get().(*sieveSpace)
	defer sieveSpaces.Put(space)
	var err error
	if space.plain, err = unpack(encoded, space.plain); err != nil {
		return nil, err
	}
	space.blurred = blur(space.blurred, space.plain)
	passes := bytes.Contains(space.blurred, s.run)
	for _, character := range foldToASCII {
		passes = passes || bytes.Contains(space.plain, []byte(character))
	}
	if !passes {
		return nil, nil
	}
	return decodePlain(string(space.plain))
}
