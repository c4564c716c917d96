package handlers

import (
	"errors"
	"net/url"
	"slices"
	"strings"

	"omavalvonta/internal/event"
	"omavalvonta/internal/fault"
	"omavalvonta/internal/finding"
	"omavalvonta/internal/i18n"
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
		"aware", event.Moment(found.Breach.Aware), "note_kind", string(finding.Noted), "letter_lang", string(c.Lang))
	return c.renderForm(form, views.FindingPage(views.FindingScreen{Case: found, Form: form, Held: held, Now: c.Store.Now()}))
}

func (c *Call) findingPath() string { return findingsPath + "/" + c.R.PathValue("id") }

// unsaved is what findings.js sent along from the page's other forms: all but the saved fields, which
// are named by their beginnings.
func (c *Call) unsaved(saved ...string) views.Form {
	form := views.Form{Values: url.Values{}}
	for name, values := range c.R.PostForm {
		if values[0] != "" && !slices.ContainsFunc(saved, func(prefix string) bool { return strings.HasPrefix(name, prefix) }) {
			form.Values[name] = values
		}
	}
	return form
}

// neverEmpty are the fields that come along whether or not anyone has typed anything.
var neverEmpty = []string{"revision", "answer_by", "until", "aware", "note_kind", "letter_lang", "letter_client"}

// reviewed goes back to the finding, with the error beside its field if there is one, and with what
// was typed but is not among the saved fields.
func (c *Call) reviewed(err error, key string, saved ...string) error {
	if err != nil {
		return c.retry(err, showFinding)
	}
	if len(c.unsaved(slices.Concat(saved, neverEmpty)...).Values) == 0 {
		return c.done(c.findingPath(), key)
	}
	c.Session.flash.put(i18n.M(key))
	return showFinding(c, c.unsaved(saved...))
}

// TakeFinding puts it under review.
func TakeFinding(c *Call) error {
	return c.reviewed(c.findings().Take(c.ctx(), c.pathID("id")), "finding.taken")
}

// NoteFinding adds a note or the employee's answer.
func NoteFinding(c *Call) error {
	isAnswer := c.value("note_kind") == string(finding.Answered)
	return c.reviewed(c.findings().Note(c.ctx(), c.pathID("id"), c.value("text"), isAnswer), "finding.noted", "text", "note_kind")
}

// DecideFinding closes it.
func DecideFinding(c *Call) error {
	verdict := finding.Verdict{State: finding.State(c.value("verdict")), Reason: c.value("reason"), Revision: int(c.revision())}
	return c.reviewed(c.findings().Decide(c.ctx(), c.pathID("id"), verdict), "finding.decided", "verdict", "reason")
}

// ReopenFinding takes the decision back.
func ReopenFinding(c *Call) error {
	return c.reviewed(c.findings().Reopen(c.ctx(), c.pathID("id"), c.value("reason")), "finding.reopened", "reason")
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
	return c.reviewed(err, "mute.made", "until", "mute_reason", "any_client")
}

// KeepChecklist records the steps that were ticked.
func KeepChecklist(c *Call) error {
	var (
		ticks = map[finding.Step]finding.Tick{}
		saved []string
		err   error
	)
	for _, step := range finding.Steps {
		choice, note := "step_"+string(step), "note_"+string(step)
		if saved = append(saved, choice, note); c.value(choice) != "" {
			ticks[step] = finding.Tick{NotNeeded: c.value(choice) == views.NotNeeded, Note: c.value(note)}
		} else if c.value(note) != "" {
			err = errors.Join(err, fault.InField(note, "breach.note_needs_tick"))
		}
	}
	if err == nil {
		err = c.findings().TickSteps(c.ctx(), c.pathID("id"), ticks)
	}
	return c.reviewed(err, "common.saved", saved...)
}

// UndoStep takes one tick back.
func UndoStep(c *Call) error {
	return c.reviewed(c.findings().UndoStep(c.ctx(), c.pathID("id"), finding.Step(c.value("undo"))), "breach.undone", "undo")
}

// SetAware moves the start of the 72 hours.
func SetAware(c *Call) error {
	aware, err := parseMoment("aware", c.value("aware"))
	if err == nil {
		err = c.findings().SetAware(c.ctx(), c.pathID("id"), aware)
	}
	return c.reviewed(err, "common.saved", "aware")
}
