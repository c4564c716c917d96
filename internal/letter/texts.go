package letter

import (
	"cmp"
	"context"
	"errors"
	"strconv"
	"strings"
	"unicode/utf8"

	"omavalvonta/internal/access"
	"omavalvonta/internal/event"
	"omavalvonta/internal/fault"
	"omavalvonta/internal/i18n"
	"omavalvonta/store"
)

// Paragraph names a standard paragraph. Each has the label "letter.paragraph.<name>", and its
// wording as shipped is "letter.standard.<name>".
type Paragraph string

// The standard paragraphs.
const (
	CoverOpening     Paragraph = "cover_opening"
	CoverNextSteps   Paragraph = "cover_next_steps"
	CoverToAuthority Paragraph = "cover_to_authority"
	RefusalDecision  Paragraph = "refusal_decision"
	RefusalAppeal    Paragraph = "refusal_appeal"
	StatementOpening Paragraph = "statement_opening"
	StatementClosing Paragraph = "statement_closing"
)

// Paragraphs lists them in the order of the letters.
var Paragraphs = []Paragraph{
	CoverOpening, CoverNextSteps, CoverToAuthority, RefusalDecision, RefusalAppeal, StatementOpening, StatementClosing,
}

const maxParagraphLength = 4000

// Texts is the standard paragraphs of one language.
type Texts struct {
	Lang i18n.Lang `json:"lang"`
	// Edited holds only what differs from the shipped wording, so that the rest follows upgrades.
	Edited map[Paragraph]string `json:"edited,omitempty"`
}

// Of is the wording in use.
func (t Texts) Of(p Paragraph) string { return cmp.Or(t.Edited[p], t.shipped(p)) }

func (t Texts) shipped(p Paragraph) string { return t.Lang.T("letter.standard." + string(p)) }

var editedTexts = store.NewTable[Texts]("letter_texts")

// TextsIn returns the organisation's paragraphs in a language.
func TextsIn(ctx context.Context, v store.View, lang i18n.Lang) (Texts, error) {
	texts, _, err := editedTexts.Get(ctx, v, store.NameID(v, string(lang)))
	texts.Lang = lang
	return texts, err
}

// SaveTexts is an administrator's edit. An empty paragraph goes back to the shipped wording.
func SaveTexts(ctx context.Context, s *store.Store, actor access.Actor, typed Texts) error {
	if err := actor.Need(access.Admin); err != nil {
		return err
	}
	texts := Texts{Lang: typed.Lang, Edited: map[Paragraph]string{}}
	facts := event.Facts("").With("letter_language", string(typed.Lang))
	var faults []error
	for _, p := range Paragraphs {
		switch text := Tidy(typed.Edited[p]); {
		case utf8.RuneCountInString(text) > maxParagraphLength:
			faults = append(faults, fault.InField(string(p), "invalid.max", strconv.Itoa(maxParagraphLength)))
		case text != "" && text != texts.shipped(p):
			texts.Edited[p], facts = text, facts.With("letter_paragraph", string(p)+": "+text)
		}
	}
	if err := errors.Join(faults...); err != nil {
		return err
	}
	return s.Write(ctx, func(tx *store.Tx) error {
		if err := editedTexts.Put(tx, store.NameID(tx, string(texts.Lang)), texts); err != nil {
			return err
		}
		return tx.Log(actor.Entry(event.KindSettings, event.ActionAmend, "letter_texts", facts))
	})
}

// Tidy trims a text of several lines, and undoes the line ends that browsers send.
func Tidy(text string) string { return strings.TrimSpace(strings.ReplaceAll(text, "\r\n", "\n")) }
