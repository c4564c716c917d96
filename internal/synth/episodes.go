package synth

// EpisodeKind is a kind of misuse.
type EpisodeKind string

// The kinds of misuse.
const (
	Stranger     EpisodeKind = "stranger"
	ReasonOften  EpisodeKind = "reason_often"
	ReasonForOne EpisodeKind = "reason_for_one"
	// Unconfirmed is specially protected data opened without the confirmation.
	Unconfirmed EpisodeKind = "protected_unconfirmed"
	OwnRecord   EpisodeKind = "own_record"
	// Relative shares the employee's home and surname, and Housemate the home alone.
	Relative  EpisodeKind = "relative"
	Housemate EpisodeKind = "housemate"
	// Ward and RareSurname live at another address.
	Ward                 EpisodeKind = "ward"
	RareSurname          EpisodeKind = "rare_surname"
	Colleague            EpisodeKind = "colleague"
	WatchedPerson        EpisodeKind = "watched_person"
	Deceased             EpisodeKind = "deceased"
	NightBrowsing        EpisodeKind = "night_browsing"
	OutsideShift         EpisodeKind = "outside_shift"
	AfterLeaving         EpisodeKind = "after_leaving"
	BookingInClinical    EpisodeKind = "booking_in_clinical"
	Returning            EpisodeKind = "returning"
	Burst                EpisodeKind = "burst"
	HighVolume           EpisodeKind = "high_volume"
	RestrictedPrescriber EpisodeKind = "restricted_prescriber"
	PasswordGuessing     EpisodeKind = "password_guessing"
	TwoWorkstations      EpisodeKind = "two_workstations"
	LogBrowsing          EpisodeKind = "log_browsing"
)

// story drafts one kind of misuse. A draft that adds no step is tried again on another day.
type story struct {
	kind  EpisodeKind
	draft func(*plot)
	// needsLists is the usual value, which a draft may change.
	needsLists, clinicOnly bool
}

// stories has first those that few employees can act out, while their days are still free.
var stories = []story{
	{kind: AfterLeaving, draft: (*plot).afterLeaving, needsLists: true},
	{kind: RestrictedPrescriber, draft: (*plot).restrictedPrescriber, clinicOnly: true},
	{kind: LogBrowsing, draft: (*plot).logBrowsing},
	{kind: Relative, draft: (*plot).relative},
	{kind: Ward, draft: (*plot).ward, needsLists: true},
	{kind: Housemate, draft: (*plot).housemate, needsLists: true},
	{kind: WatchedPerson, draft: (*plot).watchedPerson, needsLists: true},
	{kind: RareSurname, draft: (*plot).rareSurname},
	{kind: OwnRecord, draft: (*plot).ownRecord},
	{kind: Colleague, draft: (*plot).colleague},
	{kind: Deceased, draft: (*plot).deceased, needsLists: true},
	{kind: Stranger, draft: (*plot).thoroughRead},
	{kind: NightBrowsing, draft: (*plot).nightBrowsing},
	{kind: OutsideShift, draft: (*plot).outsideShift},
	{kind: Unconfirmed, draft: (*plot).unconfirmed, clinicOnly: true},
	{kind: PasswordGuessing, draft: (*plot).passwordGuessing},
	{kind: BookingInClinical, draft: (*plot).bookingInClinical},
	{kind: Returning, draft: (*plot).returning},
	{kind: ReasonForOne, draft: (*plot).reasonForOne},
	{kind: ReasonOften, draft: (*plot).reasonOften},
	{kind: TwoWorkstations, draft: (*plot).twoWorkstations},
	{kind: Burst, draft: (*plot).burst},
	{kind: HighVolume, draft: (*plot).highVolume},
}
