package report

import (
	"time"

	"omavalvonta/internal/event"
)

// section keeps the organisation's own data apart from data received and given (LRK2.1).
type section string

const (
	sectionOwn       section = "own"
	sectionReceived  section = "received"
	sectionDisclosed section = "disclosed"
)

var sections = []section{sectionOwn, sectionReceived, sectionDisclosed}

// entry is one event as the client sees it, in plain words. It has no field for a login, a hetu, a
// device, an address or a client, and must never get one. Only writer.entry makes one.
type entry struct {
	section section
	time    time.Time
	// timeUncertain is set where a change of the clocks leaves the hour in doubt.
	timeUncertain bool

	user, title, registerNumber string // LRT2.2, LRK6, LRT2.3
	unit, site                  string // LRT2.12, LRT2.13

	action        string // LRT2.5
	failed        bool
	data          string // LRT2.4
	dataPeriod    string
	modality      string
	socialService string // LRK5
	adminOnly     bool   // LRT2.11

	purpose, specialReason string       // LRT2.7
	relationship           event.Switch // LRT2.6

	software             string // LRT2.8
	controller, register string // LRT2.9

	origin, recipient, otherRegister string // LRK2.2, LRT2.10
}
