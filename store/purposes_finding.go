package store

import (
	"omavalvonta/internal/access"
	"omavalvonta/internal/event"
)

// The purposes of a finding made by hand, and of the letter to a client whose data was misused.
var (
	ToRaiseFinding = Purpose{"finding_draft", access.Monitor, event.ActionAccess}
	ToTellClient   = Purpose{"finding_letter", access.Monitor, event.ActionReport}
)
