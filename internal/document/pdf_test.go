package document_test

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"
	"time"

	"omavalvonta/internal/document"
	"omavalvonta/internal/document/doctest"
	"omavalvonta/internal/i18n"
)

func letter(blocks ...document.Block) document.Document {
	return document.Document{
		Lang: i18n.English, Letterhead: document.Letterhead{Name: "Example Oy"}, Title: "Letter", Reference: "2026-17",
		Created: time.Date(2026, 12, 20, 9, 0, 0, 0, time.UTC), Confidential: true, Demo: true, Blocks: blocks,
	}
}

func table(values ...string) document.Table {
	t := document.Table{Continued: "Still going", Columns: []document.Column{{Title: "Left", Share: 1}, {Title: "Right", Share: 3}}}
	for _, value := range values {
		t.Rows = append(t.Rows, document.Row{{{Value: "row", Emphasis: document.Strong}}, {{Value: value}}})
	}
	return t
}

func numbered(from, count int) []string {
	words := make([]string, count)
	for i := range words {
		words[i] = fmt.Sprintf("w%05d", from+i)
	}
	return words
}

func TestEveryPageIsFramed(t *testing.T) {
	pages := doctest.Pages(t, doctest.PDF(t, letter(table(numbered(0, 100)...))))
	if len(pages) < 3 {
		t.Fatalf("%d pages", len(pages))
	}
	for i, page := range pages {
		for _, want := range []string{"Example Oy", "CONFIDENTIAL", "DEMO", "Reference 2026-17", "Left Right", fmt.Sprintf("Page %d of %d", i+1, len(pages))} {
			if !strings.Contains(page, want) {
				t.Errorf("page %d lacks %q", i+1, want)
			}
		}
		if continued := strings.Contains(page, "Still going"); continued != (i > 0) {
			t.Errorf("page %d: continued = %v", i+1, continued)
		}
	}
}

func TestMarksAreOptional(t *testing.T) {
	d := letter()
	d.Confidential, d.Demo = false, false
	if text := doctest.Text(t, doctest.PDF(t, d)); strings.Contains(text, "CONFIDENTIAL") || strings.Contains(text, "DEMO") {
		t.Error(text)
	}
}

// pdftotext drops what lies outside the page, so a word that is found is on the paper.
func TestNoWordIsLostAtAPageBreak(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	written := 0
	text := func() string {
		count := 1 + random.IntN([]int{5, 60, 1500}[random.IntN(3)])
		written += count
		return strings.Join(numbered(written-count, count), " ")
	}
	var blocks []document.Block
	for range 10 {
		blocks = append(blocks, document.Heading("Heading"), document.Paragraph(text()), table(text(), text()),
			document.Pairs{{Label: "Label", Value: text()}}, document.Notice(text()))
	}
	read := 0
	for i, page := range doctest.Pages(t, doctest.PDF(t, letter(blocks...))) {
		if strings.Contains(page, "Heading Reference") || strings.Contains(page, "Right Reference") {
			t.Errorf("page %d ends in a heading or a table's header", i+1)
		}
		for word := range strings.FieldsSeq(page) {
			if word[0] != 'w' {
				continue
			}
			if want := numbered(read, 1)[0]; word != want {
				t.Fatalf("page %d has %s where %s belongs", i+1, word, want)
			}
			read++
		}
	}
	if read != written {
		t.Errorf("read %d of %d words", read, written)
	}
}

func TestUnbreakableWordWraps(t *testing.T) {
	if got := strings.Count(doctest.Text(t, doctest.PDF(t, letter(table(strings.Repeat("Ж", 9000))))), "Ж"); got != 9000 {
		t.Errorf("%d letters", got)
	}
}

func TestCharacters(t *testing.T) {
	const intact = "ǩǧǥǯʒŋŧđʹ ǨǦǤǮƷŊŦĐ áčšžâõ Łukasz Nguyễn Şahin Жанна Їжак Ελένη =1+1 <script> (a\\b) {nb} čč"
	for raw, want := range map[string]string{
		intact:                        intact,
		"a\u0308 x\u2011y":            "ä x-y",
		"a😀b 李 c\x00d\te\u202ef\xffg": "a□b □ c d ef□g",
	} {
		text := doctest.Text(t, doctest.PDF(t, letter(document.Heading(raw), document.Paragraph(raw))))
		if strings.Count(text, want) != 2 {
			t.Errorf("want %q in both weights, got %q", want, text)
		}
	}
}

func TestBytesAndMetadata(t *testing.T) {
	d := letter(table("Жanna", "Áilu"))
	pdf := doctest.PDF(t, d)
	for range 5 {
		if !bytes.Equal(pdf, doctest.PDF(t, d)) {
			t.Fatal("the bytes differ")
		}
	}
	info := doctest.Info(t, pdf)
	if !strings.HasPrefix(info, "Title: Letter Producer: Omavalvonta CreationDate: Sun Dec 20") || !strings.Contains(info, "(A4)") {
		t.Error(info)
	}
}

func TestOversizedFrameLeavesRoomForContent(t *testing.T) {
	long := strings.Repeat("long ", 3000)
	content := table("needle")
	content.Continued, content.Columns[0].Title = long, long
	d := letter(content)
	d.Letterhead.Name, d.Reference = long, long
	if !strings.Contains(doctest.Text(t, doctest.PDF(t, d)), "needle") {
		t.Error("the row is missing")
	}
}
