package event

// The fields of an event. The first value is the Number in the storage format.
var (
	FieldID      = &Field{1, "id", "1.1", GroupEvent, TypeText, noLevel, IdentifiesNothing, func(e *Event) *string { return &e.ID }}
	FieldAction  = &Field{2, "action", "1.2", GroupEvent, TypeCode, levels23, IdentifiesNothing, func(e *Event) *string { return (*string)(&e.Action) }}
	FieldTime    = &Field{3, "time", "1.3", GroupEvent, TypeTime, levels123, IdentifiesNothing, nil}
	FieldSecrecy = &Field{4, "secrecy", "1.4", GroupEvent, TypeText, level3, IdentifiesNothing, func(e *Event) *string { return &e.Secrecy }}
	FieldQuery   = &Field{5, "query", "1.5", GroupEvent, TypeText, level3, IdentifiesNothing, func(e *Event) *string { return &e.Query }}
	FieldKind    = &Field{6, "kind", "", GroupEvent, TypeKind, noLevel, IdentifiesNothing, func(e *Event) *string { return (*string)(&e.Kind) }}
	FieldOutcome = &Field{7, "outcome", "", GroupEvent, TypeOutcome, noLevel, IdentifiesNothing, func(e *Event) *string { return (*string)(&e.Outcome) }}

	FieldUserName           = &Field{8, "user_name", "2.1", GroupUser, TypeText, levels23, IdentifiesStaff, func(e *Event) *string { return &e.UserName }}
	FieldUserID             = &Field{9, "user_id", "2.2", GroupUser, TypeText, level3, IdentifiesLogin, func(e *Event) *string { return &e.UserID }}
	FieldUserRegisterNumber = &Field{10, "user_register_number", "", GroupUser, TypeText, levels23, IdentifiesStaff, func(e *Event) *string { return &e.UserRegisterNumber }}
	FieldAuthentication     = &Field{11, "authentication", "2.3", GroupUser, TypeCode, level3, IdentifiesNothing, func(e *Event) *string { return (*string)(&e.Authentication) }}
	FieldUnitID             = &Field{12, "unit_id", "2.4", GroupUser, TypeText, levels123, IdentifiesNothing, func(e *Event) *string { return &e.UnitID }}
	FieldUnitName           = &Field{13, "unit_name", "2.4.1", GroupUser, TypeText, levels123, IdentifiesNothing, func(e *Event) *string { return &e.UnitName }}
	FieldProfession         = &Field{14, "profession", "2.5", GroupUser, TypeCode, levels123, IdentifiesNothing, func(e *Event) *string { return (*string)(&e.Profession) }}
	FieldRoles              = &Field{15, "roles", "2.6", GroupUser, TypeList, levels123, IdentifiesNothing, func(e *Event) *string { return (*string)(&e.Roles) }}
	FieldRestrictions       = &Field{16, "restrictions", "2.7", GroupUser, TypeCodeList, level3, IdentifiesNothing, func(e *Event) *string { return (*string)(&e.Restrictions) }}
	FieldSiteID             = &Field{17, "site_id", "2.8", GroupUser, TypeText, levels23, IdentifiesNothing, func(e *Event) *string { return &e.SiteID }}
	FieldSiteName           = &Field{18, "site_name", "2.8.1", GroupUser, TypeText, levels23, IdentifiesNothing, func(e *Event) *string { return &e.SiteName }}

	FieldSystemOID      = &Field{19, "system_oid", "3.1", GroupSystem, TypeText, level3, IdentifiesDevice, func(e *Event) *string { return &e.SystemOID }}
	FieldDevice         = &Field{20, "device", "3.2", GroupSystem, TypeText, level3, IdentifiesDevice, func(e *Event) *string { return &e.Device }}
	FieldSoftware       = &Field{21, "software", "3.3", GroupSystem, TypeText, levels23, IdentifiesNothing, func(e *Event) *string { return &e.Software }}
	FieldOSUser         = &Field{22, "os_user", "", GroupSystem, TypeText, noLevel, IdentifiesLogin, func(e *Event) *string { return &e.OSUser }}
	FieldIP             = &Field{23, "ip", "", GroupSystem, TypeText, noLevel, IdentifiesDevice, func(e *Event) *string { return &e.IP }}
	FieldSource         = &Field{24, "source", "", GroupSystem, TypeText, level3, IdentifiesNothing, func(e *Event) *string { return &e.Source }}
	FieldOriginalSource = &Field{25, "original_source", "", GroupSystem, TypeText, level3, IdentifiesNothing, func(e *Event) *string { return &e.OriginalSource }}

	FieldClientHetu       = &Field{26, "client_hetu", "4.1", GroupClient, TypeText, levels123, IdentifiesClient, func(e *Event) *string { return &e.ClientHetu }}
	FieldClientBirthDate  = &Field{27, "client_birth_date", "4.2", GroupClient, TypeText, levels123, IdentifiesClient, func(e *Event) *string { return &e.ClientBirthDate }}
	FieldClientFamilyName = &Field{28, "client_family_name", "4.3", GroupClient, TypeText, levels123, IdentifiesClient, func(e *Event) *string { return &e.ClientFamilyName }}
	FieldClientGivenNames = &Field{29, "client_given_names", "4.4", GroupClient, TypeText, levels123, IdentifiesClient, func(e *Event) *string { return &e.ClientGivenNames }}
	FieldClientID         = &Field{30, "client_id", "4.5", GroupClient, TypeText, noLevel, IdentifiesClient, func(e *Event) *string { return &e.ClientID }}

	FieldControllerID         = &Field{31, "controller_id", "5.1", GroupContext, TypeText, levels123, IdentifiesNothing, func(e *Event) *string { return &e.ControllerID }}
	FieldControllerName       = &Field{32, "controller_name", "5.1.1", GroupContext, TypeText, levels123, IdentifiesNothing, func(e *Event) *string { return &e.ControllerName }}
	FieldRegister             = &Field{33, "register", "5.2", GroupContext, TypeCode, levels23, IdentifiesNothing, func(e *Event) *string { return (*string)(&e.Register) }}
	FieldRelationshipVerified = &Field{34, "relationship_verified", "5.3", GroupContext, TypeSwitch, levels23, IdentifiesNothing, func(e *Event) *string { return (*string)(&e.RelationshipVerified) }}
	FieldEncounter            = &Field{35, "encounter", "5.4", GroupContext, TypeText, level3, IdentifiesNothing, func(e *Event) *string { return &e.Encounter }}
	FieldPurpose              = &Field{36, "purpose", "5.5", GroupContext, TypeCode, levels123, IdentifiesNothing, func(e *Event) *string { return (*string)(&e.Purpose) }}
	FieldSpecialReason        = &Field{37, "special_reason", "5.6", GroupContext, TypeCode, levels23, IdentifiesNothing, func(e *Event) *string { return (*string)(&e.SpecialReason) }}
	FieldSpecialReasonText    = &Field{38, "special_reason_text", "5.7", GroupContext, TypeText, levels23, IdentifiesNothing, func(e *Event) *string { return &e.SpecialReasonText }}
	FieldAdminEventType       = &Field{39, "admin_event_type", "5.8", GroupContext, TypeCode, level3, IdentifiesNothing, func(e *Event) *string { return (*string)(&e.AdminEventType) }}
	FieldModality             = &Field{40, "modality", "5.9", GroupContext, TypeCode, levels23, IdentifiesNothing, func(e *Event) *string { return (*string)(&e.Modality) }}
	FieldModalityText         = &Field{41, "modality_text", "5.10", GroupContext, TypeText, level3, IdentifiesNothing, func(e *Event) *string { return &e.ModalityText }}

	FieldOtherControllerID   = &Field{42, "other_controller_id", "6.1", GroupData, TypeText, levels123, IdentifiesNothing, func(e *Event) *string { return &e.OtherControllerID }}
	FieldOtherControllerName = &Field{43, "other_controller_name", "6.1.1", GroupData, TypeText, levels123, IdentifiesNothing, func(e *Event) *string { return &e.OtherControllerName }}
	FieldOtherRegister       = &Field{44, "other_register", "6.2", GroupData, TypeCode, levels23, IdentifiesNothing, func(e *Event) *string { return (*string)(&e.OtherRegister) }}
	FieldRecipientName       = &Field{45, "recipient_name", "6.3", GroupData, TypeText, levels23, IdentifiesNothing, func(e *Event) *string { return &e.RecipientName }}
	FieldAdminOnly           = &Field{46, "admin_only", "6.4", GroupData, TypeSwitch, levels123, IdentifiesNothing, func(e *Event) *string { return (*string)(&e.AdminOnly) }}
	FieldDataFrom            = &Field{47, "data_from", "6.5", GroupData, TypeText, levels123, IdentifiesNothing, func(e *Event) *string { return &e.DataFrom }}
	FieldDataTo              = &Field{48, "data_to", "6.5", GroupData, TypeText, levels123, IdentifiesNothing, func(e *Event) *string { return &e.DataTo }}
	FieldSocialService       = &Field{49, "social_service", "6.6", GroupData, TypeCode, levels123, IdentifiesNothing, func(e *Event) *string { return (*string)(&e.SocialService) }}
	FieldViews               = &Field{50, "views", "6.7", GroupData, TypeCodeList, levels123, IdentifiesNothing, func(e *Event) *string { return (*string)(&e.Views) }}
	FieldDescription         = &Field{51, "description", "6.8", GroupData, TypeText, levels123, IdentifiesNothing, func(e *Event) *string { return &e.Description }}
	FieldDataIDs             = &Field{52, "data_ids", "6.9", GroupData, TypeList, level3, IdentifiesNothing, func(e *Event) *string { return (*string)(&e.DataIDs) }}
	FieldDelayed             = &Field{53, "delayed", "6.10", GroupData, TypeSwitch, levels123, IdentifiesNothing, func(e *Event) *string { return (*string)(&e.Delayed) }}
	FieldSpecialContent      = &Field{54, "special_content", "6.11", GroupData, TypeSwitch, levels123, IdentifiesNothing, func(e *Event) *string { return (*string)(&e.SpecialContent) }}
	FieldHiddenFromGuardian  = &Field{55, "hidden_from_guardian", "6.12", GroupData, TypeSwitch, levels123, IdentifiesNothing, func(e *Event) *string { return (*string)(&e.HiddenFromGuardian) }}
	FieldProtected           = &Field{56, "protected", "6.13", GroupData, TypeSwitch, level3, IdentifiesNothing, func(e *Event) *string { return (*string)(&e.Protected) }}
	FieldProtectedConfirmed  = &Field{57, "protected_confirmed", "6.14", GroupData, TypeSwitch, level3, IdentifiesNothing, func(e *Event) *string { return (*string)(&e.ProtectedConfirmed) }}

	FieldModule   = &Field{58, "module", "", GroupWinHIT, TypeText, noLevel, IdentifiesNothing, func(e *Event) *string { return &e.Module }}
	FieldFunction = &Field{59, "function", "", GroupWinHIT, TypeText, noLevel, IdentifiesNothing, func(e *Event) *string { return &e.Function }}
	FieldStamp    = &Field{60, "stamp", "", GroupWinHIT, TypeText, noLevel, IdentifiesNothing, func(e *Event) *string { return &e.Stamp }}
	FieldDetails  = &Field{61, "details", "", GroupWinHIT, TypeText, noLevel, IdentifiesNothing, func(e *Event) *string { return &e.Details }}

	FieldExtras   = &Field{62, "extras", "", GroupEvent, TypeList, noLevel, IdentifiesNothing, func(e *Event) *string { return (*string)(&e.Extras) }}
	FieldRemarks  = &Field{63, "remarks", "", GroupEvent, TypeList, noLevel, IdentifiesNothing, func(e *Event) *string { return (*string)(&e.Remarks) }}
	FieldOriginal = &Field{64, "original", "", GroupEvent, TypeText, noLevel, IdentifiesClient, func(e *Event) *string { return &e.Original }}
)

// Fields lists the named fields in the order in which files and pages show them.
var Fields = []*Field{
	FieldID, FieldAction, FieldTime, FieldSecrecy, FieldQuery, FieldKind, FieldOutcome,
	FieldUserName, FieldUserID, FieldUserRegisterNumber, FieldAuthentication, FieldUnitID, FieldUnitName,
	FieldProfession, FieldRoles, FieldRestrictions, FieldSiteID, FieldSiteName,
	FieldSystemOID, FieldDevice, FieldSoftware, FieldOSUser, FieldIP, FieldSource, FieldOriginalSource,
	FieldClientHetu, FieldClientBirthDate, FieldClientFamilyName, FieldClientGivenNames, FieldClientID,
	FieldControllerID, FieldControllerName, FieldRegister, FieldRelationshipVerified, FieldEncounter,
	FieldPurpose, FieldSpecialReason, FieldSpecialReasonText, FieldAdminEventType, FieldModality,
	FieldModalityText,
	FieldOtherControllerID, FieldOtherControllerName, FieldOtherRegister, FieldRecipientName, FieldAdminOnly,
	FieldDataFrom, FieldDataTo, FieldSocialService, FieldViews, FieldDescription, FieldDataIDs,
	FieldDelayed, FieldSpecialContent, FieldHiddenFromGuardian, FieldProtected, FieldProtectedConfirmed,
	FieldModule, FieldFunction, FieldStamp, FieldDetails,
}
