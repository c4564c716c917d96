package report

import (
	"cmp"
	"slices"

	"omavalvonta/internal/document"
	"omavalvonta/internal/event"
	"omavalvonta/internal/i18n"
)

// rows lays entries out as the repeating part, less what the common part has said.
type rows struct {
	lang   i18n.Lang
	common common
}

type column struct {
	title string
	share int
	cell  func(entry) document.Cell
}

// table has no column that would be empty on every row.
func (r rows) table(of section, entries []entry) document.Table {
	columns := []column{
		{r.lang.T("report.column.user"), 29, r.user},
		{r.lang.T("report.column.action"), 30, r.action},
		{r.lang.T("report.column.basis"), 28, r.basis},
	}
	switch of {
	case sectionReceived:
		columns = append(columns, column{r.lang.T("report.column.origin"), 25, r.origin})
	case sectionDisclosed:
		columns = append(columns, column{r.lang.T("field.recipient_name"), 25, r.recipient})
	}
	columns = slices.DeleteFunc(columns, func(c column) bool {
		return !slices.ContainsFunc(entries, func(e entry) bool { return len(c.cell(e)) > 0 })
	})
	// A date takes the same width however many columns there are.
	shares := 0
	for _, c := range columns {
		shares += c.share
	}
	columns = slices.Insert(columns, 0, column{r.lang.T("report.column.time"), shares/8 + 1, r.time})

	table := document.Table{Continued: r.lang.T("report.continued", r.lang.T("report.section."+string(of)))}
	for _, c := range columns {
		table.Columns = append(table.Columns, document.Column{Title: c.title, Share: c.share})
	}
	for _, e := range entries {
		row := make(document.Row, len(columns))
		for i, c := range columns {
			row[i] = c.cell(e)
		}
		table.Rows = append(table.Rows, row)
	}
	return table
}

func (r rows) time(e entry) document.Cell {
	return cell(plain(event.DayOf(e.time).Finnish()), plain(event.Clock(e.time)), muted(r.when(e.timeUncertain, "report.time_uncertain")))
}

func (r rows) user(e entry) document.Cell {
	who := strong(e.user)
	if e.user == "" && e.title == "" {
		who = plain(r.lang.T("report.unnamed_user"))
	}
	return cell(who, plain(e.title), muted(r.labelled("report.register_number", e.registerNumber)),
		muted(r.detail(detailUnit, e)), muted(r.detail(detailSite, e)))
}

func (r rows) action(e entry) document.Cell {
	action := strong(e.action)
	if e.action == "" {
		action = muted(r.labelled("report.action", r.lang.T("report.unknown")))
	}
	return cell(action, strong(r.when(e.failed, "report.failed")),
		plain(cmp.Or(e.data, r.labelled("report.column.data", r.lang.T("report.unknown")))),
		plain(r.when(e.adminOnly, "field.admin_only")),
		muted(r.labelled("report.data_period", e.dataPeriod)),
		muted(r.detail(detailSocialService, e)), muted(r.detail(detailModality, e)),
		muted(r.detail(detailController, e)), muted(r.detail(detailRegister, e)), muted(r.detail(detailSoftware, e)))
}

func (r rows) basis(e entry) document.Cell {
	purpose := r.detail(detailPurpose, e)
	if purpose != "" && e.purpose != "" {
		purpose = e.purpose // The column's title is label enough.
	}
	var verified document.Text
	if !r.common.relationship {
		verified = muted(r.labelled("report.relationship.short", relationship(e, r.lang)))
		if e.relationship == event.False {
			verified.Emphasis = document.Strong
		}
	}
	return cell(plain(purpose), verified, plain(r.labelled("report.special_reason", e.specialReason)))
}

func (r rows) origin(e entry) document.Cell {
	return cell(strong(cmp.Or(e.origin, r.lang.T("report.unknown"))), muted(r.labelled("field.register", e.otherRegister)),
		muted(r.labelled("field.recipient_name", e.recipient)))
}

func (r rows) recipient(e entry) document.Cell {
	return cell(strong(cmp.Or(e.recipient, r.lang.T("report.unknown"))), muted(r.labelled("field.register", e.otherRegister)))
}

// detail is empty where the common part has the value.
func (r rows) detail(d *detail, e entry) string {
	if r.common.details[d] {
		return ""
	}
	return r.labelled(d.label, d.of(e, r.lang))
}

func (r rows) labelled(key, value string) string {
	if value == "" {
		return ""
	}
	return r.lang.T(key) + ": " + value
}

func (r rows) when(holds bool, key string) string {
	if !holds {
		return ""
	}
	return r.lang.T(key)
}

func cell(texts ...document.Text) document.Cell {
	return slices.DeleteFunc(texts, func(text document.Text) bool { return text.Value == "" })
}

func plain(value string) document.Text { return document.Text{Value: value} }
func strong(value string) document.Text {
	return document.Text{Value: value, Emphasis: document.Strong}
}
func muted(value string) document.Text { return document.Text{Value: value, Emphasis: document.Muted} }
