// Package document models an official document apart from any file format, and renders it.
// Every text in the model is plain: nothing in it is markup.
package document

import (
	"time"

	"omavalvonta/internal/i18n"
)

// Document is a letter, report or certificate.
type Document struct {
	// Lang is the language of the texts that a renderer adds, such as the page number.
	Lang       i18n.Lang
	Letterhead Letterhead
	// Title also goes into the file's metadata, so it must not name a person.
	Title    string
	Subtitle string
	// Reference is printed on every page.
	Reference string
	Created   time.Time
	// Confidential and Demo each put their mark on every page.
	Confidential bool
	Demo         bool
	// Landscape turns the pages, for wide tables.
	Landscape bool
	Blocks    []Block
}

// Letterhead is the sender.
type Letterhead struct {
	Name    string
	Details string
}

// Block is a Heading, Paragraph, Notice, Pairs, Table, Signature, Lines or PageBreak.
type Block interface{ isBlock() }

// Heading opens a section. It stays on the same page as the start of what follows.
type Heading string

// Paragraph is running text. A newline in it, as in any text of the model, breaks the line.
type Paragraph string

// Notice is a paragraph that the reader must not miss.
type Notice string

// Pairs is a list of labelled values.
type Pairs []Pair

// Pair is one labelled value.
type Pair struct{ Label, Value string }

// Signature is a line for the place and date and a line to sign on, above the signer's name and title.
type Signature struct{ Name, Title string }

// Lines is that many ruled lines to write on.
type Lines int

// PageBreak starts a new page, unless the page is still empty.
type PageBreak struct{}

func (Heading) isBlock()   {}
func (Paragraph) isBlock() {}
func (Notice) isBlock()    {}
func (Pairs) isBlock()     {}
func (Table) isBlock()     {}
func (Signature) isBlock() {}
func (Lines) isBlock()     {}
func (PageBreak) isBlock() {}
