// Package wills is the organisation's own register of its clients' permits, bans and other will
// expressions. It has no connection to Kanta. The ids in comments are those of Kanta's requirements.
package wills

import "slices"

// Document is a kind of will expression. Each has the labels "will.name.<name>" and "will.about.<name>".
type Document string

// The documents.
const (
	Informing             Document = "informing"
	PermitHealth          Document = "permit_health"
	PermitSocial          Document = "permit_social"
	PermitHealthToSocial  Document = "permit_health_to_social"
	PermitSocialToHealth  Document = "permit_social_to_health"
	BanHealth             Document = "ban_health"
	BanSocial             Document = "ban_social"
	BanPrescription       Document = "ban_prescription"
	ConsentPatientSummary Document = "consent_patient_summary"
	LivingWill            Document = "living_will"
	OrganDonation         Document = "organ_donation"
	ResearchContactBan    Document = "research_contact_ban"
)

// The documents by kind.
var (
	Permits   = []Document{PermitHealth, PermitSocial, PermitHealthToSocial, PermitSocialToHealth}
	Bans      = []Document{BanHealth, BanSocial, BanPrescription}
	Others    = []Document{ConsentPatientSummary, LivingWill, OrganDonation, ResearchContactBan}
	Documents = slices.Concat([]Document{Informing}, Permits, Bans, Others)
)

// IsPermit reports whether the document allows disclosures.
func (d Document) IsPermit() bool { return slices.Contains(Permits, d) }

// IsBan reports whether it forbids them.
func (d Document) IsBan() bool { return slices.Contains(Bans, d) }

// IsCrossSector reports whether it is a permit that is limited by provider, data and period (LUO16-LUO18).
func (d Document) IsCrossSector() bool { return d == PermitHealthToSocial || d == PermitSocialToHealth }

// HasEmergencyChoice reports whether the client may let a ban give way in an emergency (KIE12).
func (d Document) HasEmergencyChoice() bool { return d == BanHealth || d == BanPrescription }

// HasText reports whether the document says something in the client's own words.
func (d Document) HasText() bool { return d == LivingWill || d == OrganDonation }

// voidsOnlyFirst holds for all that can rest on earlier, correct versions (INF14, KIE19, 3.1.1, 3.1.3).
func (d Document) voidsOnlyFirst() bool {
	return d == Informing || d.IsBan() || d.IsPermit() && d != PermitHealth
}

// Scope is what a ban, or a limit of a permit, is about. Each has the label "will.scope.<name>".
type Scope string

// The scopes. In a permit, Controller is the recipient and Service the kind of data.
const (
	All        Scope = "all"
	Controller Scope = "controller"
	Register   Scope = "register"
	Encounter  Scope = "encounter"
	Service    Scope = "service"
	OneFile    Scope = "document"
	Medicine   Scope = "medicine"
)

// Scopes lists them all.
var Scopes = []Scope{All, Controller, Register, Encounter, Service, OneFile, Medicine}

// Scopes lists those that the document may have (KIE4, KIE7, KIE8, KIE20, KIE25).
func (d Document) Scopes() []Scope {
	switch {
	case d == BanHealth:
		return []Scope{All, Controller, Register, Encounter}
	case d == BanSocial:
		return []Scope{All, Controller, Service, OneFile}
	case d == BanPrescription:
		return []Scope{Medicine}
	case d.IsCrossSector():
		return []Scope{Controller, Service}
	}
	return nil
}

// The values of a cross-sector permit's targets that are choices and not names. Each has the label "will.choice.<name>".
const (
	PublicProviders = "public"
	Summary         = "summary"
	Records         = "records"
	Statements      = "statements"
)

// HealthData lists the kinds of patient data that can be allowed to social care (table 3.2).
var HealthData = []string{Summary, Records, Statements}
