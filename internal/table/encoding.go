package table

import (
	"bufio"
	"bytes"
	"cmp"
	"errors"
	"io"
	"maps"
	"slices"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
	"golang.org/x/text/transform"

	"omavalvonta/internal/fault"
	"omavalvonta/internal/i18n"
)

// charset is the half of an encoding that reading needs.
type charset interface{ NewDecoder() *encoding.Decoder }

var (
	utf16LE = unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)
	utf16BE = unicode.UTF16(unicode.BigEndian, unicode.UseBOM)

	encodings = map[string]charset{
		"utf-8": unicode.UTF8, "utf-16le": utf16LE, "utf-16be": utf16BE, "windows-1252": charmap.Windows1252,
		"cp850": charmap.CodePage850, "iso-8859-15": charmap.ISO8859_15, "macintosh": charmap.Macintosh,
	}
)

// Encodings lists the values of Options.Encoding.
var Encodings = slices.Sorted(maps.Keys(encodings))

const utf8Mark = "\ufeff"

// chooseEncoding returns nil for valid UTF-8, which needs no decoding. A byte-order mark outweighs
// the option, which may have been meant for another file of the same import.
func (f *File) chooseEncoding(head []byte) (charset, error) {
	asked := strings.ToLower(cmp.Or(f.options.Encoding, f.options.UsualEncoding))
	chosen, known := encodings[asked]
	if !known && asked != "" {
		return nil, fault.InField("encoding", "table.unknown_encoding", asked, strings.Join(Encodings, ", "))
	}
	if wide := wideEncoding(head); wide != nil {
		return wide, nil
	}
	marked := bytes.HasPrefix(head, []byte(utf8Mark))
	if f.options.Encoding != "" && !marked {
		return chosen, nil
	}
	found, err := surveyBytes(io.NewSectionReader(f.content, 0, f.content.Size()))
	if err != nil || found.invalid == 0 {
		return nil, err
	}
	page, name := charmap.Windows1252, "windows-1252"
	if found.dos > found.windows {
		page, name = charmap.CodePage850, "cp850"
	}
	usual, isPage := chosen.(*charmap.Charmap)
	if isPage {
		page, name = usual, asked
	}
	if marked || found.utf8Letters > 0 {
		f.Warnings = append(f.Warnings, i18n.M("table.mixed_encoding", name))
		return mixedEncoding{page: page}, nil
	}
	if !isPage && 2*max(found.dos, found.windows) <= found.invalid {
		f.Warnings = append(f.Warnings, i18n.M("table.guessed_encoding", name, strings.Join(Encodings, ", ")))
	}
	return page, nil
}

// wideEncoding recognises UTF-16 and UTF-32 by their mark, and UTF-16 also by the zero that is
// every other byte of Latin text.
func wideEncoding(head []byte) charset {
	var zeros [2]int
	for i, b := range head {
		if b == 0 {
			zeros[i%2]++
		}
	}
	switch start := string(head); {
	case strings.HasPrefix(start, "\xff\xfe\x00\x00"), strings.HasPrefix(start, "\x00\x00\xfe\xff"):
		return utf32.UTF32(utf32.LittleEndian, utf32.UseBOM)
	case strings.HasPrefix(start, "\xfe\xff"):
		return utf16BE
	case strings.HasPrefix(start, "\xff\xfe"), zeros[1] > len(head)/4 && zeros[0] <= zeros[1]/8:
		return utf16LE
	case zeros[0] > len(head)/4 && zeros[1] <= zeros[0]/8:
		return utf16BE
	}
	return nil
}

// byteSurvey counts the evidence for each encoding.
type byteSurvey struct{ invalid, utf8Letters, windows, dos int }

// surveyBytes reads the whole file, since its first ä may be on its last line.
func surveyBytes(file *io.SectionReader) (byteSurvey, error) {
	var found byteSurvey
	reader := bufio.NewReaderSize(file, bufferFor(file))
	for {
		chunk, err := reader.Peek(reader.Size())
		if errors.Is(err, io.EOF) {
			found.add(chunk)
			return found, nil
		}
		if err != nil {
			return found, err
		}
		end := len(chunk) - 1
		for end > len(chunk)-utf8.UTFMax && !utf8.RuneStart(chunk[end]) {
			end--
		}
		found.add(chunk[:end])
		_, _ = reader.Discard(end) // The bytes are in the buffer.
	}
}

func (s *byteSurvey) add(chunk []byte) {
	// In UTF-8 this byte begins ä, ö and å. In the code pages it is Ã or ├.
	const latinLead = 0xc3
	if utf8.Valid(chunk) {
		s.utf8Letters += bytes.Count(chunk, []byte{latinLead})
		return
	}
	for at := 0; at < len(chunk); at++ {
		if chunk[at] < utf8.RuneSelf {
			continue
		}
		if _, size := utf8.DecodeRune(chunk[at:]); size > 1 {
			if chunk[at] == latinLead {
				s.utf8Letters++
			}
			at += size - 1
			continue
		}
		s.invalid++
		switch chunk[at] {
		case 0xe4, 0xf6, 0xe5, 0xc4, 0xd6, 0xc5, 0xe9, 0xfc: // äöåÄÖÅéü
			s.windows++
		case 0x84, 0x86, 0x8e, 0x99, 0x8f, 0x82, 0x81: // äåÄÖÅéü
			s.dos++
		case 0x94: // Either ö, or the Finnish quotation mark of Windows, which also opens a quotation.
			if at > 0 && chunk[at-1] >= 'A' {
				s.dos++
			} else {
				s.windows++
			}
		}
	}
}

// mixedEncoding is UTF-8 with rows of a code page among it, as when one export is added to another.
type mixedEncoding struct {
	transform.NopResetter
	page *charmap.Charmap
}

func (m mixedEncoding) NewDecoder() *encoding.Decoder { return &encoding.Decoder{Transformer: m} }

func (m mixedEncoding) Transform(target, source []byte, atEOF bool) (written, read int, err error) {
	for read < len(source) {
		if !atEOF && !utf8.FullRune(source[read:]) {
			return written, read, transform.ErrShortSrc
		}
		character, size := utf8.DecodeRune(source[read:])
		if size == 1 {
			character = m.page.DecodeByte(source[read])
		}
		if written+utf8.RuneLen(character) > len(target) {
			return written, read, transform.ErrShortDst
		}
		written += utf8.EncodeRune(target[written:], character)
		read += size
	}
	return written, read, nil
}
