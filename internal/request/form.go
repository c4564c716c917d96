package request

import (
	"cmp"
	"errors"
	"slices"
	"strings"

	"omavalvonta/internal/document"
	"omavalvonta/internal/event"
	"omavalvonta/internal/fault"
	"omavalvonta/internal/i18n"
	"omavalvonta/internal/report"
	"omavalvonta/internal/search"
	"omavalvonta/internal/validate"
	"omavalvonta/store"
)

// Form is a request as it is typed.
type Form struct {
	Order
	Particulars
	Client Lookup
}

// Order is the report that is asked for.
type Order struct {
	// Requester may be left empty on the client's own request, for the desk to fill in.
	Requester string          `json:"requester" form:"requester" validate:"max=200,line"`
	Audience  report.Audience `json:"audience" form:"for" validate:"required,oneof=client guardian authority internal"`
	Level     int             `json:"level" form:"level" validate:"oneof=1 2 3"`
	Period    event.Period    `json:"period"`
	Lang      i18n.Lang       `json:"lang" form:"lang" validate:"oneof=fi sv en"`
	Format    document.Format `json:"format" form:"format" validate:"oneof=pdf html xlsx"`
	Grouping  report.Grouping `json:"grouping" form:"group_by" validate:"oneof=date unit purpose person"`
	LogViews  bool            `json:"log_views,omitempty"`
	Filter    Filter          `json:"filter,omitzero"`
}

// Filter limits a level 3 report (LRT3.4-LRT3.9).
type Filter struct {
	User              string `json:"user,omitempty" form:"user" validate:"max=200"`
	Source            string `json:"source,omitempty" form:"source" validate:"max=500"`
	Software          string `json:"software,omitempty" form:"software" validate:"max=500"`
	Register          string `json:"register,omitempty" form:"register" validate:"max=500"`
	SpecialReasonOnly bool   `json:"special_reason,omitempty"`
	ProtectedOnly     bool   `json:"protected,omitempty"`
}

// FilterOf takes from a search the criteria that a report can state.
func FilterOf(c store.Criteria) Filter {
	return Filter{
		User: unlessEveryone(c.User), Source: c.Source, Software: c.Software, Register: string(c.Register),
		SpecialReasonOnly: c.SpecialReasonOnly, ProtectedOnly: c.ProtectedOnly,
	}
}

// Criteria is the search that the filter stands for.
func (f Filter) Criteria(period event.Period) store.Criteria {
	return store.Criteria{
		Period: period, User: f.User, Source: f.Source, Software: f.Software, Register: event.Code(f.Register),
		SpecialReasonOnly: f.SpecialReasonOnly, ProtectedOnly: f.ProtectedOnly,
	}
}

func (f Filter) admits(source string) bool {
	return f.Source == "" || event.Fold(f.Source) == event.Fold(source)
}

func unlessEveryone(typed string) string {
	if strings.Trim(typed, store.Everyone+" ") == "" {
		return ""
	}
	return strings.TrimSpace(typed)
}

// Particulars is how the request came.
type Particulars struct {
	// Received starts the two months (LRY12).
	Received event.Day `json:"received"`
	Identity Identity  `json:"identity" form:"identity" validate:"required"`
	Address  string    `json:"address,omitempty" form:"address" validate:"max=400"`
	// Background is what the requester gave as the cause of the request (THL's section 5.1.3).
	Background    string `json:"background,omitempty" form:"background" validate:"max=4000"`
	SpecialReason string `json:"special_reason,omitempty" form:"reason" validate:"max=1000,line"`
	// PeriodByIssuer stands in for a special reason where a command gave an old period and none.
	PeriodByIssuer bool `json:"period_by_issuer,omitempty"`
}

// Identity is how the requester's identity was checked. Each has the label "request.identity.<name>".
type Identity string

// IdentityNotStated is for a command that does not say.
const IdentityNotStated Identity = "not_stated"

// Identities lists the ways to choose from.
var Identities = []Identity{"document", "electronic", "known", "signature", "official"}

func (i Identity) check() error {
	if i == "" || i == IdentityNotStated {
		return nil
	}
	return oneOf("identity", i, Identities)
}

func oneOf[T ~string](field string, value T, allowed []T) error {
	if value == "" {
		return fault.InField(field, "invalid.required")
	}
	if slices.Contains(allowed, value) {
		return nil
	}
	names := make([]string, len(allowed))
	for i, name := range allowed {
		names[i] = string(name)
	}
	return fault.InField(field, "invalid.oneof", strings.Join(names, ", "))
}

// DefaultPeriod is the two years that a client may ask for without a special reason (703/2023 11 § 2).
func DefaultPeriod(received event.Day) event.Period {
	return event.Period{From: received.AddMonths(-24), To: received}
}

// SetDays reads the day of arrival and the period. An empty end of the period is that of DefaultPeriod.
// Days that cannot be read leave the defaults in place, so that Check can still judge the rest.
func (f *Form) SetDays(received, from, to string) error {
	day, dayErr := search.ParseDay("received", received)
	usual := DefaultPeriod(day)
	f.Received, f.Period = day, usual
	if dayErr != nil {
		return dayErr
	}
	period, err := search.ParsePeriod(cmp.Or(from, usual.From.String()), cmp.Or(to, usual.To.String()))
	if err == nil {
		f.Period = period
	}
	return err
}

// NeedsSpecialReason reports whether the period reaches further back than the requester's plain right.
func (f Form) NeedsSpecialReason() bool {
	return f.Audience.IsClientFacing() && f.Period.From < DefaultPeriod(f.Received).From
}

// Check finds every fault that can be found without the log.
func (f Form) Check(today event.Day) error {
	faults := []error{validate.Struct(f), f.Identity.check()}
	if f.Requester == "" && f.Audience != report.ForClient {
		faults = append(faults, fault.InField("requester", "invalid.required"))
	}
	if f.Received > today {
		faults = append(faults, fault.InField("received", "request.fault.future"))
	}
	if f.NeedsSpecialReason() && f.SpecialReason == "" && !f.PeriodByIssuer {
		faults = append(faults, fault.InField("reason", "request.fault.special_reason", DefaultPeriod(f.Received).From.Finnish()))
	}
	if f.Client.isEveryone() && (f.Level != 3 || f.Audience.IsClientFacing()) { // LRY6
		faults = append(faults, fault.InField("client", "request.fault.one_client"))
	}
	if f.Filter != (Filter{}) && f.Level != 3 {
		faults = append(faults, fault.InField("level", "request.fault.filter_level"))
	}
	return errors.Join(faults...)
}
