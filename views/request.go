package views

import (
	"context"
	"fmt"
	"net/url"
	"slices"
	"strconv"
	"strings"

	"omavalvonta/internal/access"
	"omavalvonta/internal/event"
	"omavalvonta/internal/report"
	"omavalvonta/internal/request"
	"omavalvonta/store"
)

// RequestScreen is one request's page. Review is set while the request waits for its answer.
type RequestScreen struct {
	Form    Form
	Request request.Request
	Files   []request.File
	Review  request.Review
	Today   event.Day
}

// fields is the form without its general faults, which a page of several forms shows once.
func (s RequestScreen) fields() Form {
	f := Form{Values: s.Form.Values}
	for _, found := range s.Form.Faults {
		if found.Field != "" {
			f.Faults = append(f.Faults, found)
		}
	}
	return f
}

// maxReviewed is how many omissions of one kind, or redactions, are listed beside a preview.
const maxReviewed = 200

func firstReviewed[T any](all []T) []T { return all[:min(len(all), maxReviewed)] }

// byReason gathers the omissions, keeping each reason's in order of time.
func byReason(omitted []report.Omission) [][]report.Omission {
	var groups [][]report.Omission
	for _, omission := range omitted {
		i := slices.IndexFunc(groups, func(group []report.Omission) bool { return group[0].Reason == omission.Reason })
		if i < 0 {
			i, groups = len(groups), append(groups, nil)
		}
		groups[i] = append(groups[i], omission)
	}
	return groups
}

var (
	backToRequests = Tab{Key: "request.title", Path: "/requests"}
	requestAssets  = []string{"request.css"}
)

func requestTabs(current string) []Tab {
	return markCurrent(current, backToRequests,
		Tab{Key: "request.files.title", Path: "/requests/files"}, Tab{Key: "request.check.title", Path: "/requests/check"})
}

// RequestPath is the address of a request, or of something done to it.
func RequestPath(id int64, action string) string { return fmt.Sprintf("/requests/%d%s", id, action) }

// IssuedFilePath is the address of an issued file's page.
func IssuedFilePath(id int64) string { return fmt.Sprintf("/requests/files/%d/about", id) }

func fileDownloadPath(f request.File) string { return fmt.Sprintf("/requests/files/%d/download", f.ID) }

func backToRequest(r request.Request) Tab {
	return Tab{Key: "request.back", Path: RequestPath(r.ID, "")}
}

func requestClient(ctx context.Context, c request.Client) string {
	switch {
	case c.IsEveryone():
		return t(ctx, "request.everyone")
	case strings.EqualFold(c.Label(), c.Identifier):
		return c.Identifier
	}
	return c.Label() + " (" + c.Identifier + ")"
}

// requestClientName is for lists, which show no hetu where there is a name.
func requestClientName(ctx context.Context, c request.Client) string {
	if c.IsEveryone() {
		return t(ctx, "request.everyone")
	}
	return c.Label()
}

func candidateOptions(ctx context.Context, people []store.Person) []Option {
	var list []Option
	for _, person := range people[:min(len(people), maxPeopleOffered)] {
		list = append(list, Option{Value: request.Pick(person.Keys), Label: personLabel(person), Hint: personHint(ctx, person)})
	}
	return list
}

// personHint gives the date of birth and the sources, to help in telling people apart.
func personHint(ctx context.Context, person store.Person) string {
	var parts []string
	if born, known := person.Born(); known {
		parts = append(parts, t(ctx, "request.born", born.Finnish()))
	}
	for _, alias := range person.Aliases {
		if alias.Origin != "" && !slices.Contains(parts, alias.Origin) {
			parts = append(parts, alias.Origin)
		}
	}
	return strings.Join(parts, " · ")
}

func matchLabels(matches []request.Match) string {
	labels := make([]string, len(matches))
	for i, match := range matches {
		labels[i] = personLabel(match.Person)
	}
	return strings.Join(labels, ", ")
}

func matchHint(ctx context.Context, match request.Match) string {
	return strings.TrimSuffix(t(ctx, "match."+string(match.Reason))+" · "+personHint(ctx, match.Person), " · ")
}

// matchAnswer is the answer that counted, which a posted one about another client did not.
func matchAnswer(name string, match request.Match) Form {
	if !match.Decided {
		return Form{}
	}
	return Form{Values: url.Values{name: {strconv.FormatBool(match.Same)}}}
}

// listPage is the part of a list that is shown. The field with its name holds the first row's index.
type listPage struct {
	name            string
	from, to, total int
}

const listPageRows = 50

func listPageOf(f Form, name string, total int) listPage {
	from, _ := strconv.Atoi(f.Values.Get(name))
	if from < 0 || from >= total {
		from = 0
	}
	return listPage{name, from, min(from+listPageRows, total), total}
}

// emptyListText says that a search found nothing, or else what the key says.
func emptyListText(ctx context.Context, f Form, key string) string {
	if f.hasAny("text") {
		key = "request.list.none_found"
	}
	return t(ctx, key)
}

func stampText(s access.Stamp) string { return moment(s.At) + ", " + s.By }

func assessmentText(ctx context.Context, a request.Assessment) string {
	if a.At.IsZero() {
		return ""
	}
	finding := t(ctx, "request.assessment.none_found")
	if a.Ground != "" {
		finding = t(ctx, "letter.ground."+string(a.Ground))
	}
	return strings.TrimSpace(finding + "\n" + stampText(a.Stamp) + "\n" + a.Note)
}

func maskTexts(masks []request.Mask) string {
	texts := make([]string, len(masks))
	for i, mask := range masks {
		texts[i] = mask.Text + " (" + mask.Reason + ")"
	}
	return strings.Join(texts, "\n")
}

func fileTitle(ctx context.Context, f request.File) string {
	title := t(ctx, "request.kind."+string(f.Kind))
	if f.Report != nil {
		return t(ctx, "request.files.with_level", title, strconv.Itoa(f.Report.Level))
	}
	return title
}

// isCurrentFile is false for a report, and its cover letter, that was taken back for correction.
func isCurrentFile(r request.Request, files []request.File, i int) bool {
	kind := files[i].Kind
	return kind == request.KindStatement || kind == request.KindRefusal ||
		r.Outcome == request.Reported && !slices.ContainsFunc(files[i+1:], func(later request.File) bool { return later.Kind == kind })
}
