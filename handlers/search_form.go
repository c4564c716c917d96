package handlers

import (
	"cmp"
	"errors"
	"net/url"
	"strings"

	"omavalvonta/internal/event"
	"omavalvonta/internal/search"
	"omavalvonta/internal/validate"
	"omavalvonta/store"
	"omavalvonta/views"
)

// kindsOf maps views.KindChoices to the kinds that each covers.
var kindsOf = map[string][]event.Kind{
	"data":           {event.KindData},
	"appointments":   {event.KindAppointment, event.KindQueue},
	"cancellations":  {event.KindCancellation},
	"log_views":      {event.KindLogView},
	"logins":         {event.KindLogin, event.KindLogout},
	"administration": {event.KindStaff, event.KindRights, event.KindApplication, event.KindWorkTime, event.KindSettings},
}

func quickPeriod(choice string, today event.Day) (event.Period, bool) {
	month := today.FirstOfMonth()
	period, known := map[string]event.Period{
		"today":      {From: today, To: today},
		"week":       {From: today - 6, To: today},
		"this_month": {From: month, To: today},
		"last_month": {From: month.AddMonths(-1), To: month - 1},
		"year":       {From: today.AddMonths(-12), To: today},
		"two_years":  {From: today.AddMonths(-24), To: today},
		"all":        {From: event.FirstDay, To: today},
	}[choice]
	return period, known
}

func setPeriod(values url.Values, period event.Period) {
	values.Set("from", period.From.Finnish())
	values.Set("to", period.To.Finnish())
}

// blankSearch is the form with nothing chosen but the period.
func blankSearch(period event.Period) url.Values {
	values := url.Values{}
	setPeriod(values, period)
	fillBlanks(values)
	return values
}

func fillBlanks(values url.Values) {
	values.Set("client", cmp.Or(strings.TrimSpace(values.Get("client")), store.Everyone))
	values.Set("user", cmp.Or(strings.TrimSpace(values.Get("user")), store.Everyone))
	values.Set("kind", cmp.Or(values.Get("kind"), views.KindChoices[0]))
}

// typedCriteria bounds what goes into the log entry of a search.
type typedCriteria struct {
	Client   string `form:"client" validate:"max=200"`
	User     string `form:"user" validate:"max=200"`
	Text     string `form:"text" validate:"max=200"`
	Source   string `form:"source" validate:"max=500"`
	Register string `form:"register" validate:"max=500"`
	Unit     string `form:"unit" validate:"max=500"`
	Action   string `form:"action" validate:"max=500"`
}

func parseCriteria(values url.Values) (store.Criteria, error) {
	get := func(name string) string { return strings.TrimSpace(values.Get(name)) }
	typed := typedCriteria{get("client"), get("user"), get("text"), get("source"), get("register"), get("unit"), get("action")}
	period, err := search.ParsePeriod(get("from"), get("to"))
	return store.Criteria{
		Period: period, Client: typed.Client, User: typed.User, Kinds: kindsOf[get("kind")], Text: typed.Text,
		Source: typed.Source, Register: event.Code(typed.Register), Unit: typed.Unit, Action: event.Code(typed.Action),
		SpecialReasonOnly: get("special_reason") != "", ProtectedOnly: get("protected") != "",
		UnverifiedOnly: get("unverified") != "", FailedLoginsOnly: get("failed_logins") != "", IncludeVoided: get("voided") != "",
		UnexplainedOnly: get("unexplained") != "",
	}, errors.Join(err, validate.Struct(typed))
}
