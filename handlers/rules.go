package handlers

import (
	"errors"
	"strconv"

	"omavalvonta/internal/detect"
	"omavalvonta/internal/finding"
	"omavalvonta/views"
)

const rulesPath = findingsPath + "/rules"

// ShowRules shows each rule, what it lacks and how it is tuned.
func ShowRules(c *Call) error {
	rules, err := finding.Rules(c.ctx(), c.Store)
	if err != nil {
		return err
	}
	form := formOf()
	for _, definition := range detect.Definitions {
		rule := definition.Rule
		form.Values.Set("on_"+string(rule), flag(!rules.Tunings[rule].Off))
		form.Values.Set("limit_"+string(rule), strconv.Itoa(rules.Tunings.Limit(rule)))
	}
	form.Values.Set("since", rules.Since.FinnishOrEmpty())
	return showRules(c, form)
}

func showRules(c *Call, form views.Form) error {
	statuses, statusErr := c.ruleStatuses()
	hindrance, hindranceErr := c.hindrance()
	mutes, err := c.findings().Mutes(c.ctx())
	if err = errors.Join(statusErr, hindranceErr, err); err != nil {
		return err
	}
	return c.renderForm(form, views.Rules(form, statuses, hindrance, mutes))
}

// TuneRules saves the form, and judges the log anew.
func TuneRules(c *Call) (err error) {
	// A form that is not the page's would otherwise turn every rule off.
	if !c.R.PostForm.Has("since") {
		return c.redirect(rulesPath)
	}
	rules := finding.RuleSet{Tunings: detect.Settings{}}
	for _, definition := range detect.Definitions {
		name := string(definition.Rule)
		tuning := detect.Tuning{Off: !c.checked("on_" + name)}
		if typed := c.value("limit_" + name); typed != "" {
			if tuning.Limit, _ = strconv.Atoi(typed); tuning.Limit == 0 {
				tuning.Limit = -1
			}
		}
		rules.Tunings[definition.Rule] = tuning
	}
	if rules.Since, err = c.optionalDayField("since"); err == nil {
		err = c.findings().Tune(c.ctx(), rules)
	}
	if err != nil {
		return c.retry(err, showRules)
	}
	return c.analyseThen(rulesPath, "rule.saved")
}

// Unmute takes a mute back.
func Unmute(c *Call) error {
	id, _ := strconv.ParseInt(c.value("mute"), 10, 64)
	if err := c.findings().Unmute(c.ctx(), id); err != nil {
		return err
	}
	return c.done(rulesPath, "common.saved")
}
