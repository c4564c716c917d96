package lists

import (
	"cmp"
	"context"
	"errors"
	"maps"
	"slices"
	"strings"

	"omavalvonta/internal/access"
	"omavalvonta/internal/describe"
	"omavalvonta/internal/event"
	"omavalvonta/internal/fault"
	"omavalvonta/internal/i18n"
	"omavalvonta/internal/validate"
	"omavalvonta/store"
)

// CodeFields are the fields that have a code list of their own.
var CodeFields = []*event.Field{
	event.FieldViews, event.FieldPurpose, event.FieldSpecialReason, event.FieldProfession, event.FieldRegister, event.FieldAction,
	event.FieldModality, event.FieldAuthentication, event.FieldAdminEventType, event.FieldSocialService, event.FieldRestrictions,
}

// nationalLists gives the OIDs that THL's table 3.2 and Kela name, and a word of each list's title.
var nationalLists = []struct {
	field     *event.Field
	oid, word string
}{
	{event.FieldAction, "1.2.246.537.6.3302", "käyttäjätoiminto"},
	{event.FieldRegister, "1.2.246.537.5.40150", "rekisteri"},
	{event.FieldProfession, "1.2.246.537.6.140", "ammatti"},
	{event.FieldSpecialReason, "1.2.246.537.6.240", "erityinen syy"},
	{event.FieldAuthentication, "1.2.246.537.5.40128", "tunnistautumistapa"},
	{event.FieldAdminEventType, "1.2.246.537.5.40164", "tapahtumalaji"},
	{event.FieldViews, "", "näkymä"},
	{event.FieldViews, "", "asiakirjatyyp"},
	{event.FieldPurpose, "", "käyttötarkoitus"},
	{event.FieldModality, "", "käsittelytapa"},
	{event.FieldSocialService, "", "palvelutehtävä"},
}

// CodeField finds a code list by its field's name, its OID with or without a version, or its title.
func CodeField(name string) (*event.Field, error) {
	name = event.Fold(name)
	if field := event.FieldNamed(name); slices.Contains(CodeFields, field) {
		return field, nil
	}
	for _, list := range nationalLists {
		if list.oid != "" && strings.HasPrefix(name+".", list.oid+".") || strings.Contains(name, list.word) {
			return list.field, nil
		}
	}
	names := make([]string, len(CodeFields))
	for i, field := range CodeFields {
		names[i] = field.Name
	}
	return nil, fault.InField("code_list", "invalid.oneof", strings.Join(names, ", "))
}

// codeList is the labels of one field's codes.
type codeList struct {
	Name   string                        `json:"name"`
	Labels map[string]describe.CodeLabel `json:"labels"`
}

var (
	codeLists = store.NewTable[codeList]("code_list")
	codeMemo  = store.Memo[codeList, describe.CodeBook]{Table: codeLists, Build: func(all []codeList) describe.CodeBook {
		book := describe.CodeBook{}
		for _, list := range all {
			book[list.Name] = list.Labels
		}
		return book
	}}
)

// Words describes values with the organisation's code lists.
func Words(ctx context.Context, s *store.Store, lang i18n.Lang) (describe.Words, error) {
	book, err := codeMemo.Get(ctx, s)
	return describe.Words{Lang: lang, Codes: book}, err
}

func addLabels(tx *store.Tx, field *event.Field, labels map[string]describe.CodeLabel) error {
	id := store.NameID(tx, "codes/"+field.Name)
	list, found, err := codeLists.Get(tx.Context(), tx, id)
	if err != nil {
		return err
	}
	if !found {
		list = codeList{Name: field.Name, Labels: map[string]describe.CodeLabel{}}
	}
	maps.Copy(list.Labels, labels)
	return codeLists.Put(tx, id, list)
}

// CodeName is a label that someone gives to a code.
type CodeName struct {
	List    string
	Code    string `form:"code" validate:"required,max=100,line"`
	Finnish string `form:"fi" validate:"required,max=200,line"`
	Swedish string `form:"sv" validate:"max=200,line"`
	English string `form:"en" validate:"max=200,line"`
}

// NameCode stores the label and logs it (LRK12).
func NameCode(ctx context.Context, s *store.Store, actor access.Actor, name CodeName) error {
	field, err := CodeField(name.List)
	if err := errors.Join(actor.Need(access.Monitor), err, validate.Struct(name)); err != nil {
		return err
	}
	facts := event.Facts("").With("list", field.Name).With("code", name.Code).With("name", name.Finnish)
	return s.Write(ctx, func(tx *store.Tx) error {
		label := describe.CodeLabel{Finnish: name.Finnish, Swedish: name.Swedish, English: name.English}
		return errors.Join(addLabels(tx, field, map[string]describe.CodeLabel{name.Code: label}),
			tx.Log(actor.Entry(event.KindSettings, event.ActionAmend, "code_named", facts)))
	})
}

// Unlabelled is a bare code in the log, which a report would mark as unknown.
type Unlabelled struct {
	List, Code string
	Events     int
}

// UnlabelledCodes lists those of a period, the commonest first.
func UnlabelledCodes(ctx context.Context, s *store.Store, actor access.Actor, period event.Period) ([]Unlabelled, error) {
	reading, err := s.Read(ctx, actor, store.ReadRequest{Purpose: store.ToSurvey, Criteria: store.Criteria{Period: period}})
	if err != nil {
		return nil, err
	}
	census, err := reading.Census(ctx)
	if err != nil && fault.CodeOf(err) != fault.Damaged {
		return nil, err
	}
	words, err := Words(ctx, s, i18n.Finnish)
	counts := map[Unlabelled]int{}
	for field, values := range census.Codes {
		for value, events := range values {
			if code, _ := value.Split(); words.IsUnlabelled(field, value) {
				counts[Unlabelled{List: describe.ListOf(field), Code: code}] += events
			}
		}
	}
	var all []Unlabelled
	for code, events := range counts {
		all = append(all, Unlabelled{code.List, code.Code, events})
	}
	slices.SortFunc(all, func(a, b Unlabelled) int {
		return cmp.Or(b.Events-a.Events, cmp.Compare(a.List, b.List), cmp.Compare(a.Code, b.Code))
	})
	return all, err
}
