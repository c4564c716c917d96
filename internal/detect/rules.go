package detect

import "slices"

// Rule names one reason for a finding. The names are in the stored findings and the command line's
// output. Each has the labels "rule.name.<name>" and "rule.about.<name>".
type Rule string

// The rules.
const (
	NoRelationship        Rule = "no_relationship"
	SpecialReasonOften    Rule = "special_reason_often"
	SpecialReasonRepeated Rule = "special_reason_repeated"
	RepeatedClient        Rule = "repeated_client"
	OwnRecord             Rule = "own_record"
	Household             Rule = "household"
	Ward                  Rule = "ward"
	RareSurname           Rule = "rare_surname"
	Colleague             Rule = "colleague"
	WatchedClient         Rule = "watched_client"
	DeceasedClient        Rule = "deceased_client"
	ProtectedUnconfirmed  Rule = "protected_unconfirmed"
	BookingClinical       Rule = "booking_clinical"
	RestrictedPrescriber  Rule = "restricted_prescriber"
	OutsideHours          Rule = "outside_hours"
	Burst                 Rule = "burst"
	Volume                Rule = "volume"
	LogBrowsing           Rule = "log_browsing"
	AfterEmployment       Rule = "after_employment"
	UnlistedAccount       Rule = "unlisted_account"
	FailedLogins          Rule = "failed_logins"
	TwoWorkstations       Rule = "two_workstations"
	// DisclosureAgainstWill is judged by the register of wills, outside this package.
	DisclosureAgainstWill Rule = "disclosure_against_will"
	// SpotCheck is a person's doubt about an access that was drawn at random. It has no Definition.
	SpotCheck Rule = "spot_check"
	// ByHand is a person's doubt about events that they searched for. It has no Definition.
	ByHand Rule = "by_hand"
)

// Family gathers rules so coarsely that a count of its findings points at no one (LL3). Each has the
// label "rule.family.<name>".
type Family string

// The families.
const (
	Grounds     Family = "grounds"
	Persons     Family = "persons"
	Content     Family = "content"
	Manner      Family = "manner"
	Accounts    Family = "accounts"
	Disclosures Family = "disclosures"
)

// Families lists them all.
var Families = []Family{Grounds, Persons, Content, Manner, Accounts, Disclosures}

// Definition describes a rule.
type Definition struct {
	Rule   Rule
	Family Family
	// The rule is idle without one of Needs, and does more with each of Wants.
	Needs, Wants []Input
	// Limit is zero for a rule with nothing to tune. Otherwise it has the label "rule.limit.<name>".
	Limit Limit
}

// Limit is a rule's adjustable number.
type Limit struct{ Default, Least, Most int }

// Definitions lists the rules by family.
var Definitions = []Definition{
	{NoRelationship, Grounds, []Input{RelationshipField, AppointmentList, ActionField}, []Input{AppointmentList}, Limit{8, 1, 1000}},
	{SpecialReasonOften, Grounds, []Input{ReasonField}, nil, Limit{6, 2, 200}},
	{SpecialReasonRepeated, Grounds, []Input{ReasonField}, nil, Limit{3, 2, 30}},
	{RepeatedClient, Grounds, []Input{RelationshipField, AppointmentList, ActionField}, []Input{AppointmentList}, Limit{3, 2, 30}},
	{OwnRecord, Persons, []Input{StaffHetus, NameFields}, []Input{StaffHetus}, Limit{}},
	{Household, Persons, []Input{Addresses}, nil, Limit{}},
	{Ward, Persons, []Input{Guardians}, []Input{StaffHetus}, Limit{}},
	{RareSurname, Persons, []Input{NameFields, StaffHetus}, nil, Limit{}},
	{Colleague, Persons, []Input{StaffHetus, NameFields}, []Input{StaffHetus}, Limit{}},
	{WatchedClient, Persons, []Input{WatchedMarks}, nil, Limit{}},
	{DeceasedClient, Persons, []Input{DeathDates}, nil, Limit{30, 1, 365}},
	{ProtectedUnconfirmed, Content, []Input{ProtectedField}, nil, Limit{}},
	{BookingClinical, Content, nil, []Input{BookingMarks}, Limit{}},
	{RestrictedPrescriber, Content, []Input{RestrictionField}, nil, Limit{}},
	{OutsideHours, Manner, nil, []Input{ShiftList}, Limit{90, 15, 600}},
	{Burst, Manner, nil, nil, Limit{8, 3, 200}},
	{Volume, Manner, nil, nil, Limit{12, 3, 1000}},
	{LogBrowsing, Manner, nil, []Input{StaffHetus}, Limit{3, 2, 30}},
	{AfterEmployment, Accounts, []Input{EndDates}, nil, Limit{}},
	{UnlistedAccount, Accounts, []Input{StaffList}, nil, Limit{}},
	{FailedLogins, Accounts, nil, []Input{LoginEvents}, Limit{5, 2, 100}},
	{TwoWorkstations, Accounts, []Input{DeviceField}, nil, Limit{4, 2, 50}},
	{DisclosureAgainstWill, Disclosures, []Input{WillRegister}, nil, Limit{}},
}

// Definition is zero but for its family for a rule that has none.
func (r Rule) Definition() Definition {
	if i := slices.IndexFunc(Definitions, func(d Definition) bool { return d.Rule == r }); i >= 0 {
		return Definitions[i]
	}
	return Definition{Family: Grounds}
}

// Tuning is the organisation's choice for one rule. The zero value is the default.
type Tuning struct {
	Off   bool `json:"off,omitempty"`
	Limit int  `json:"limit,omitempty"`
}

// Settings holds the rules that are not at their default.
type Settings map[Rule]Tuning

// Limit is the rule's number as tuned.
func (s Settings) Limit(rule Rule) int {
	if tuned := s[rule].Limit; tuned != 0 {
		return tuned
	}
	return rule.Definition().Limit.Default
}
