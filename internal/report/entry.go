package report

import "time"

// section keeps the organisation's own data apart from data received and given (LRK2.1).
type section string

const (
	sectionOwn       section = "own"
	sectionReceived  section = "received"
	sectionDisclosed section = "disclosed"
	sectionLogViews  section = "log_views"
	// sectionSummary holds all the rows of level 1, which keep those four apart within a row.
	sectionSummary section = "summary"
)

// entry is one event as a client may see it, in plain words, filled as far as the report's level goes.
// It has no field for a login, a hetu, a device, a system, an address or a client, and must never get
// one. Nor has it the event's id: a gap in running numbers would betray an omitted entry.
type entry struct {
	section section
	time    time.Time
	// repeats is how many more entries the row stands for. With any, it says until when and how many in all.
	repeats      int
	until, times string

	// From level 1.
	title, unit, controller   string // LRK6, LRT1.6, LRY13
	kind                      string
	views                     []string
	description               string
	function, details         string // What a source with no views or description says of the data.
	dataPeriod, socialService string // LRK5
	purpose                   string // LRK8
	otherParty                string // LRK2.2
	failed, adminOnly         string // LRT1.3, LRT2.11
	// withheld says from whom the data must be kept, on a report that may show it.
	withheld string

	// In level 1's rows alone, where a day's entries are gathered.
	ownData, receivedData, disclosedData, logViews string

	// From level 2.
	timeUncertain              string
	user, registerNumber, site string // LRT2.2, LRT2.3, LRT2.13
	action, modality           string // LRT2.5
	modalityMeaning            string
	// relationship is empty where unverified is set: that is what a client looks for, and never leaves its row.
	relationship, unverified string // LRT2.6
	specialReason, software  string // LRT2.7, LRT2.8
	register, otherRegister  string // LRT2.9
	recipient                string // LRT2.10

	// At level 3 (LRT3.1).
	authentication, restrictions  string
	query, modalityText, dataIDs  string
	encounter, adminEventType     string
	secrecy                       string
	protected, protectedConfirmed string
	source                        string
}
