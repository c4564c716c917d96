package handlers

import (
	"cmp"
	"errors"

	"omavalvonta/internal/disclosure"
	"omavalvonta/internal/event"
	"omavalvonta/internal/fault"
	"omavalvonta/internal/wills"
	"omavalvonta/views"
)

// loggedDisclosure is the event that a notice starts from, or nil if it starts from none.
func (c *Call) loggedDisclosure(refText string) (*disclosure.Logged, error) {
	if refText == "" {
		return nil, nil
	}
	ref, _ := event.ParseRef(refText)
	logged, err := c.disclosures().At(c.ctx(), ref)
	return &logged, err
}

// ShowNewNotice starts a notice, from an event in the log if the address names one.
func ShowNewNotice(c *Call) error {
	refText := c.R.URL.Query().Get("event")
	logged, err := c.loggedDisclosure(refText)
	if err != nil {
		return err
	}
	f := disclosure.Facts{At: c.Store.Now(), From: wills.Health, To: wills.Health, Discloser: c.Actor.Name, Basis: disclosure.Permit}
	if logged != nil {
		if id := logged.Judged.NoticeID; id != 0 {
			return c.redirect(views.NoticePath(id))
		}
		f = logged.Judged.Facts
		words := c.words()
		f.Purpose, f.Data = words.Value(event.FieldPurpose, &logged.Event), cmp.Or(logged.Description, words.Value(event.FieldViews, &logged.Event))
	}
	return c.render(views.NoticeForm(formOf(
		"event", refText, "hetu", f.Hetu, "at", event.Moment(f.At), "data", f.Data, "from", string(f.From),
		"data_from", f.DataFrom.FinnishOrEmpty(), "data_to", f.DataTo.FinnishOrEmpty(), "items", f.Items, "encounter", f.Encounter,
		"register", f.Register, "service", f.Service, "controller", f.Controller, "hidden", flag(f.Hidden), "withheld", flag(f.Withheld),
		"discloser", f.Discloser, "to", string(f.To), "recipient", f.Recipient, "recipient_id", f.RecipientID, "public", flag(f.IsPublic),
		"purpose", f.Purpose, "basis", string(f.Basis), "basis_text", f.BasisText,
	), nil))
}

func (c *Call) postedNotice() (f disclosure.Facts, err error) {
	f = disclosure.Facts{
		Hetu: c.value("hetu"), Data: c.value("data"), From: wills.Sector(c.value("from")), Items: c.value("items"), Encounter: c.value("encounter"),
		Register: c.value("register"), Service: c.value("service"), Controller: c.value("controller"), Hidden: c.checked("hidden"),
		Withheld: c.checked("withheld"), Discloser: c.value("discloser"), To: wills.Sector(c.value("to")), Recipient: c.value("recipient"),
		RecipientID: c.value("recipient_id"), IsPublic: c.checked("public"), Purpose: c.value("purpose"), Basis: disclosure.Basis(c.value("basis")),
		BasisText: c.value("basis_text"), Delivery: disclosure.Delivery(c.value("delivery")), RuledOut: c.checked("ruled_out"),
	}
	for _, kind := range wills.HealthData {
		if f.Service == c.Lang.T("will.choice."+kind) {
			f.Service = kind
		}
	}
	var fromErr, toErr error
	f.DataFrom, fromErr = c.optionalDayField("data_from")
	f.DataTo, toErr = c.optionalDayField("data_to")
	logged, err := c.loggedDisclosure(c.value("event"))
	if logged == nil {
		f.At, err = parseMoment("at", c.value("at"))
	} else {
		// These tie the notice to its event, and so are not for the form to change.
		known := logged.Judged.Facts
		f.Hetu, f.At, f.LoggedRecipient = cmp.Or(known.Hetu, f.Hetu), known.At, known.LoggedRecipient
	}
	return f, errors.Join(err, fromErr, toErr)
}

// RecordNotice first says what the register makes of the disclosure, and saves only what it has said that of.
func RecordNotice(c *Call) error {
	var draft disclosure.Draft
	facts, err := c.postedNotice()
	if err == nil {
		draft, err = c.disclosures().Check(c.ctx(), facts)
	}
	if err != nil {
		return c.retry(err, func(c *Call, form views.Form) error { return c.renderForm(form, views.NoticeForm(form, nil)) })
	}
	form := views.Form{Values: c.R.PostForm}
	if c.value("save") == draft.Digest {
		id, err := c.disclosures().Save(c.ctx(), draft, c.checked("confirmed"))
		if err == nil {
			return c.done(views.NoticePath(id), "notice.saved")
		}
		if form.Faults = fault.All(err); len(form.Faults) == 0 {
			return err
		}
	} else if form.Values.Del("confirmed"); c.value("save") != "" {
		form.Faults = fault.All(fault.New(fault.Conflict, "notice.checked_again"))
	}
	return c.renderForm(form, views.NoticeForm(form, &draft))
}
