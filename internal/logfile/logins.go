package logfile

import "omavalvonta/internal/event"

// readSession recognises a login or logout by its action, in a table that has no column for the kind.
// A row that names a client stays a use of client data.
func (b *builder) readSession() {
	e := &b.event
	code, label := e.Action.Split()
	if e.Kind != "" || code != "" || label == "" || e.ClientKey() != "" {
		return
	}
	switch action := wordsOf(label); {
	case !sessionWords.in(action):
	case leavingWords.in(action):
		e.Kind = event.KindLogout
	default:
		if e.Kind = event.KindLogin; e.Outcome == "" {
			e.Outcome = loginFailure(action, wordsOf(e.Details))
		}
	}
}

// loginFailure is empty where the words tell of no failure. A cause outranks a bare result, and of
// bare results the first counts.
func loginFailure(phrases ...phrase) event.Outcome {
	for _, words := range phrases {
		switch wrong := wrongWords.in(words); {
		case lockedWords.in(words):
			return event.OutcomeLocked
		case expiredWords.in(words):
			return event.OutcomePasswordExpired
		case wrong && passwordWords.in(words) && accountWords.in(words) && eitherWords.in(words):
			return event.OutcomeFailure
		case wrong && passwordWords.in(words):
			return event.OutcomeWrongPassword
		case wrong && accountWords.in(words):
			return event.OutcomeUnknownUser
		}
	}
	for _, words := range phrases {
		switch {
		case failureWords.in(words):
			return event.OutcomeFailure
		case successWords.in(words):
			return ""
		}
	}
	return ""
}
