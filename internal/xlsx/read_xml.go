package xlsx

import (
	"archive/zip"
	"errors"
	"io"
	"regexp"
	"strconv"
	"strings"

	"omavalvonta/internal/fault"
)

// maxValueBytes bounds one XML token, one cell and one row. Excel's own cell holds 32,767 characters.
const maxValueBytes = 1 << 20

func valueTooLarge() error {
	return fault.New(fault.TooLarge, "table.cell_too_large", strconv.Itoa(maxValueBytes>>20))
}

// nextElement returns the next start tag.
func (p *partReader) nextElement() (token, error) {
	for {
		if next, err := p.token(); next.kind == startTag || err != nil {
			return next, err
		}
	}
}

// value reads to the end of the cell or shared text just opened. It joins the runs of rich text,
// and leaves out formulas and phonetic guides. The result is valid until the next call.
func (p *partReader) value() ([]byte, error) {
	p.text = p.text[:0]
	inText, inGuide := false, false
	for outer := p.depth - 1; p.depth > outer; {
		next, err := p.token()
		if err != nil {
			return nil, err
		}
		switch next.kind {
		case startTag:
			inText = next.name == "v" || next.name == "t"
			inGuide = inGuide || next.name == "rPh"
		case endTag:
			inText = false
			inGuide = inGuide && next.name != "rPh"
		case characters:
			if inText && !inGuide {
				p.text = append(p.text, next.text...)
			}
			if len(p.text) > maxValueBytes {
				return nil, valueTooLarge()
			}
		}
	}
	return p.text, nil
}

// eachElement visits the start tags of a small part. A part that is absent has none.
func eachElement(part *zip.File, visit func(token)) error {
	if part == nil {
		return nil
	}
	if part.UncompressedSize64 > maxIndexPartBytes {
		return fault.New(fault.TooLarge, "table.unpacks_too_large", strconv.Itoa(maxIndexPartBytes>>20))
	}
	reader, err := openPartReader(part)
	for err == nil {
		var element token
		if element, err = reader.nextElement(); err == nil {
			visit(element)
		}
	}
	if errors.Is(err, io.EOF) {
		return nil
	}
	return err
}

var escapedCharacter = regexp.MustCompile(`_x[0-9A-Fa-f]{4}_`)

// unescapeText undoes the _x000D_ form in which a workbook holds the characters that XML cannot.
func unescapeText(text string) string {
	if !strings.Contains(text, "_x") {
		return text
	}
	return escapedCharacter.ReplaceAllStringFunc(text, func(escape string) string {
		code, _ := strconv.ParseUint(escape[2:6], 16, 16)
		return string(rune(code))
	})
}

// sharedTexts is the workbook's table of texts, packed into blocks so that a million short texts
// cost little more than their bytes and growing never copies them.
type sharedTexts struct {
	blocks []string
	// ends holds each text's end within its block.
	ends []uint32
}

const textsPerBlock = 1024

func readSharedTexts(part *zip.File) (sharedTexts, error) {
	var shared sharedTexts
	if part == nil {
		return shared, nil
	}
	reader, err := openPartReader(part)
	if err != nil {
		return shared, err
	}
	var block []byte
	for size := 0; size <= maxSharedBytes; {
		element, err := reader.nextElement()
		if errors.Is(err, io.EOF) {
			shared.blocks = append(shared.blocks, string(block))
			return shared, nil
		}
		if err != nil {
			return shared, err
		}
		if element.name != "si" {
			continue
		}
		text, err := reader.value()
		if err != nil {
			return shared, err
		}
		block = append(block, text...)
		shared.ends = append(shared.ends, uint32(len(block)))
		if len(shared.ends)%textsPerBlock == 0 {
			shared.blocks, block = append(shared.blocks, string(block)), block[:0]
		}
		size += len(text) + 4
	}
	return shared, fault.New(fault.TooLarge, "table.too_much_text", strconv.Itoa(maxSharedBytes>>20))
}

func (s sharedTexts) at(index int) (string, bool) {
	if index < 0 || index >= len(s.ends) {
		return "", false
	}
	var start uint32
	if index%textsPerBlock > 0 {
		start = s.ends[index-1]
	}
	return s.blocks[index/textsPerBlock][start:s.ends[index]], true
}
