package document

import (
	"slices"
	"strconv"

	"omavalvonta/internal/slicing"
)

var (
	senderStyle = style{bold, 12, accent}
	markStyle   = style{bold, 9, warning}
	marginStyle = style{regular, 8.5, grey}
)

// letterhead heads every page, so that a loose one still tells whose it is and how to treat it.
func (s *sheet) letterhead() {
	const maxHeight = 110
	senderWidth, marksWidth := 0.58*s.textWidth, 0.4*s.textWidth
	d := s.document
	sender, _ := slices.Concat(
		senderStyle.wrap(d.Letterhead.Name, senderWidth),
		marginStyle.wrap(d.Letterhead.Details, senderWidth),
	).cut(maxHeight)

	marks := slices.Concat(markStyle.wrap(d.confidentialMark(), marksWidth), marginStyle.wrap(d.date(), marksWidth))
	s.write(leftEdge, topEdge, sender)
	s.writeRight(topEdge+senderStyle.lineHeight()-markStyle.lineHeight(), marks)
	s.y = topEdge + max(sender.height(), marks.height()) + 7
	s.rule(s.y, 1, accent)
	s.y += 14

	if d.Demo {
		demo := markStyle.wrap(d.demoMark(), s.textWidth)
		s.write(leftEdge, s.y-8, demo)
		s.y += demo.height()
	}
}

// footers are written last, when the number of pages is known.
func (s *sheet) footers() {
	const numberWidth = 110
	d, pages, top := s.document, s.pdf.PageCount(), s.bottomEdge+14
	caption := slicing.JoinFilled(" · ", d.reference(), d.Title)
	captionLines, _ := marginStyle.wrap(caption, s.textWidth-numberWidth).cut(s.pageHeight - top - 12)
	for page := 1; page <= pages; page++ {
		s.pdf.SetPage(page)
		s.style = style{}
		s.rule(top, 0.5, hairs)
		s.write(leftEdge, top+4, captionLines)
		s.writeRight(top+4, marginStyle.wrap(d.Lang.T("document.page", strconv.Itoa(page), strconv.Itoa(pages)), numberWidth))
	}
}
