package views

import (
	"cmp"
	"context"
	"slices"
	"strings"
	"time"

	"omavalvonta/internal/detect"
	"omavalvonta/internal/event"
	"omavalvonta/internal/finding"
	"omavalvonta/internal/i18n"
	"omavalvonta/store"
)

// SearchScreen is the Omavalvonta screen.
type SearchScreen struct {
	Form       Form
	Vocabulary store.Vocabulary
	// Result is nil before the first search.
	Result *SearchResult
	// Searching is set while a slow search is under way.
	Searching *Searching
}

// Searching is how far a search has come, from 0 to 1.
type Searching struct {
	Share      float64
	CancelPath string
}

// SearchResult is one page of a search.
type SearchResult struct {
	// Path is the search's own address, which holds no criteria.
	Path string
	// PageQuery leads back to this page, and ends in "?" or "&".
	PageQuery string
	Period    event.Period
	Order     store.Order
	Page      store.Page
	// FirstRow is the number of the page's first row in the result, or 0 if that is not known.
	FirstRow int
	// Tally is nil while counting would hold up the page.
	Tally    *store.Tally
	Selected map[event.Ref]bool
	People   []store.Person
	Users    []store.User
	// Explanations has one for each event of the page.
	Explanations []detect.Explanation
	Warnings     []i18n.Message
	LoggedAt     time.Time
	// Detail is the event shown in the side pane, if any.
	Detail *EventDetail
}

// The choices of the search form. Each has a label under "search.kind." or "search.quick.".
var (
	KindChoices  = []string{"all", "data", "appointments", "cancellations", "log_views", "logins", "administration"}
	QuickChoices = []string{"today", "week", "this_month", "last_month", "year", "two_years", "all"}
)

// maxPeopleOffered is how many of the clients that match a name are offered to choose from.
const maxPeopleOffered = 12

func (s SearchScreen) hasFurtherFilters() bool {
	return slices.ContainsFunc(
		[]string{"source", "register", "unit", "action", "text", "special_reason", "protected", "unverified", "unexplained", "failed_logins", "voided"},
		func(name string) bool { return s.Form.Values.Get(name) != "" })
}

func (s SearchScreen) hasImports() bool {
	return slices.ContainsFunc(s.Vocabulary.Sources, func(name string) bool { return name != event.OwnSource })
}

func userSuggestions(users []store.User) []Option {
	var list []Option
	// Where a source names its users, an id with no name is a mistyped login.
	namesUsers := map[string]bool{}
	for _, user := range users {
		namesUsers[user.Source] = namesUsers[user.Source] || user.Name != ""
	}
	for _, user := range users {
		if user.Name == "" && namesUsers[user.Source] {
			continue
		}
		option := Option{Value: cmp.Or(user.ID, user.Name), Label: user.Name}
		// The users come sorted by id, with a nameless spelling first.
		if last := len(list) - 1; last >= 0 && list[last].Value == option.Value {
			list[last] = option
		} else if option.Value != "" {
			list = append(list, option)
		}
	}
	return list
}

func codeOptions(ctx context.Context, field *event.Field, codes []event.Code) []Option {
	var list []Option
	for _, code := range codes {
		option := Option{Value: string(code), Label: words(ctx).Code(field, code)}
		if !slices.ContainsFunc(list, func(other Option) bool { return other.Label == option.Label }) {
			list = append(list, option)
		}
	}
	return list
}

func (r *SearchResult) selectedElsewhere() int {
	count := len(r.Selected)
	for i := range r.Page.Events {
		if r.Selected[r.Page.Events[i].Ref] {
			count--
		}
	}
	return count
}

func (r *SearchResult) sortName() string {
	if r.Order == store.OldestFirst {
		return "ascending"
	}
	return "descending"
}

// personLabel tells namesakes apart.
func personLabel(p store.Person) string {
	identifier := p.Hetu
	if identifier == "" && p.ID != "" {
		identifier = p.Origin + " " + p.ID
	}
	if identifier = cmp.Or(identifier, p.BirthDate); identifier == "" || p.Name() == "" {
		return p.Name() + identifier
	}
	return p.Name() + " (" + identifier + ")"
}

func userLabel(u store.User) string {
	if details := strings.Trim(u.ID+", "+u.Source, ", "); u.Name != "" && details != "" {
		return u.Name + " (" + details + ")"
	}
	return cmp.Or(u.Name, u.ID)
}

// detailValue says so where a value is not the source's own (LK13).
func detailValue(ctx context.Context, field *event.Field, e *event.Event) string {
	if slices.Contains(e.Defaulted.Items(), field.Name) {
		if field == event.FieldUserName {
			return t(ctx, "search.name_from_list", e.UserName)
		}
		return t(ctx, "search.defaulted", words(ctx).Value(field, e))
	}
	return words(ctx).Value(field, e)
}

// detailGroup is the fields of one group that an event has.
type detailGroup struct {
	Group  event.Group
	Fields []*event.Field
}

func detailGroups(e *event.Event) []detailGroup {
	groups := []detailGroup{
		{Group: event.GroupUser}, {Group: event.GroupClient}, {Group: event.GroupContext}, {Group: event.GroupData},
		{Group: event.GroupWinHIT}, {Group: event.GroupSystem}, {Group: event.GroupEvent},
	}
	for _, field := range event.Fields {
		if field.Get(e) != "" {
			i := slices.IndexFunc(groups, func(g detailGroup) bool { return g.Group == field.Group })
			groups[i].Fields = append(groups[i].Fields, field)
		}
	}
	return slices.DeleteFunc(groups, func(g detailGroup) bool { return len(g.Fields) == 0 })
}

// EventDetail is the event in the side pane, and the findings that it is part of.
type EventDetail struct {
	finding.Line
	Findings []finding.Finding
	// Unreadable is set if the explanation or the findings could not be read.
	Unreadable bool
}
