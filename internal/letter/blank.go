package letter

import (
	"slices"
	"time"

	"omavalvonta/internal/document"
	"omavalvonta/internal/i18n"
	"omavalvonta/internal/organisation"
	"omavalvonta/internal/slicing"
)

// BlankRequest is a form on which a client asks for log data in writing (703/2023 11 § 1).
func BlankRequest(org organisation.Organisation, lang i18n.Lang, created time.Time) document.Document {
	c := Case{Texts: Texts{Lang: lang}, Organisation: org}
	question := func(key string, lines document.Lines) []document.Block {
		return []document.Block{document.Heading(c.t(key)), lines}
	}
	return document.Document{
		Lang: lang, Letterhead: c.letterhead(), Title: c.t("letter.blank.title"), Created: created, Demo: org.Demo,
		Blocks: slices.Concat(paragraphs(c.t("letter.blank.opening")),
			question("letter.blank.client", 1), question("letter.blank.representative", 1), question("letter.blank.address", 2),
			question("letter.blank.period", 1), question("letter.blank.reason", 2), []document.Block{document.Signature{}},
			c.section("letter.blank.return", slicing.JoinFilled("\n", org.Name, org.ContactName, org.ContactDetails))),
	}
}
