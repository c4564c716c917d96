package handlers

import (
	"omavalvonta/internal/event"
	"omavalvonta/internal/finding"
	"omavalvonta/internal/search"
	"omavalvonta/views"
)

// answerDays is the time that an employee is given unless the reviewer says otherwise.
const answerDays = 7

// ShowFinding shows one for review.
func ShowFinding(c *Call) error { return showFinding(c, views.Form{}) }

func showFinding(c *Call, form views.Form) error {
	found, err := c.findings().Get(c.ctx(), c.pathID("id"))
	if err != nil {
		return err
	}
	held, err := c.findings().IsHeld(c.ctx(), found.Finding)
	if err != nil {
		return err
	}
	form = withDefaults(form, "answer_by", (c.today() + answerDays).Finnish(), "until", c.today().AddMonths(3).Finnish(),
		"aware", event.Moment(found.Breach.Aware), "note_kind", string(finding.Noted))
	return c.renderForm(form, views.FindingPage(views.FindingScreen{Case: found, Form: form, Held: held, Now: c.Store.Now()}))
}

// reviewed goes back to the finding, with the error beside its field if there is one.
func (c *Call) reviewed(err error, key string) error {
	if err != nil {
		return c.retry(err, showFinding)
	}
	return c.done(findingsPath+"/"+c.R.PathValue("id"), key)
}

// TakeFinding puts it under review.
func TakeFinding(c *Call) error {
	return c.reviewed(c.findings().Take(c.ctx(), c.pathID("id")), "finding.taken")
}

// NoteFinding adds a note or the employee's answer.
func NoteFinding(c *Call) error {
	isAnswer := c.value("note_kind") == string(finding.Answered)
	return c.reviewed(c.findings().Note(c.ctx(), c.pathID("id"), c.value("text"), isAnswer), "finding.noted")
}

// DecideFinding closes it.
func DecideFinding(c *Call) error {
	verdict := finding.Verdict{State: finding.State(c.value("verdict")), Reason: c.value("reason"), Revision: int(c.revision())}
	return c.reviewed(c.findings().Decide(c.ctx(), c.pathID("id"), verdict), "finding.decided")
}

// ReopenFinding takes the decision back.
func ReopenFinding(c *Call) error {
	return c.reviewed(c.findings().Reopen(c.ctx(), c.pathID("id"), c.value("reason")), "finding.reopened")
}

// HoldFinding keeps its events from destruction.
func HoldFinding(c *Call) error {
	return c.reviewed(c.findings().Hold(c.ctx(), c.pathID("id"), c.Lang), "finding.held")
}

// MuteFinding mutes its pattern.
func MuteFinding(c *Call) error {
	until, err := search.ParseDay("until", c.value("until"))
	if err == nil {
		err = c.findings().Mute(c.ctx(), c.pathID("id"), until, c.checked("any_client"), c.value("mute_reason"))
	}
	return c.reviewed(err, "mute.made")
}

// KeepChecklist records the steps that were ticked.
func KeepChecklist(c *Call) error {
	ticks := map[finding.Step]finding.Tick{}
	for _, step := range finding.Steps {
		if choice := c.value("step_" + string(step)); choice != "" {
			ticks[step] = finding.Tick{NotNeeded: choice == views.NotNeeded, Note: c.value("note_" + string(step))}
		}
	}
	return c.reviewed(c.findings().TickSteps(c.ctx(), c.pathID("id"), ticks), "common.saved")
}

// SetAware moves the start of the 72 hours.
func SetAware(c *Call) error {
	aware, err := parseMoment("aware", c.value("aware"))
	if err == nil {
		err = c.findings().SetAware(c.ctx(), c.pathID("id"), aware)
	}
	return c.reviewed(err, "common.saved")
}

// AskExplanation sends the request to the employee as a PDF.
func AskExplanation(c *Call) error {
	answerBy, err := search.ParseDay("answer_by", c.value("answer_by"))
	if err != nil {
		return c.reviewed(err, "")
	}
	doc, err := c.findings().AskExplanation(c.ctx(), c.pathID("id"), c.Lang, answerBy)
	if err != nil {
		return err
	}
	return c.downloadPDF(c.Lang.T("ask.file_name")+"-"+c.R.PathValue("id"), doc)
}

// DownloadCaseFile sends the case file as a PDF.
func DownloadCaseFile(c *Call) error {
	doc, err := c.findings().CaseFile(c.ctx(), c.pathID("id"), c.Lang)
	if err != nil {
		return err
	}
	return c.downloadPDF(c.Lang.T("case.file_name")+"-"+c.R.PathValue("id"), doc)
}
