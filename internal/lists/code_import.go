package lists

import (
	"cmp"
	"context"
	"errors"

	"omavalvonta/internal/access"
	"omavalvonta/internal/describe"
	"omavalvonta/internal/event"
	"omavalvonta/internal/i18n"
	"omavalvonta/internal/intake"
	"omavalvonta/internal/listfile"
	"omavalvonta/store"
)

// NewCodes starts the import of a download from Koodistopalvelu as a field's code list. Expired codes
// are kept, since old entries use them.
func NewCodes(field *event.Field) intake.List { return &codeImport{field: field} }

type codeImport struct {
	field          *event.Field
	store          *store.Store
	stored, labels map[string]describe.CodeLabel
}

func (*codeImport) Name() string { return "codes" }

func (*codeImport) Layout() listfile.Layout {
	return listfile.Layout{
		{Name: "CodeId", Other: []string{"code", "Koodi", "Tunniste"}, Key: true},
		{Name: "LongName", Other: []string{"label", "Pitkä nimi", "Nimi"}},
		{Name: "ShortName", Other: []string{"Lyhyt nimi"}},
		{Name: "Abbreviation", Other: []string{"Lyhenne"}},
		{Name: "A:Långt_namn"}, {Name: "A:Long_name"},
		{Name: listfile.AnyOther},
	}
}

func (i *codeImport) Begin(ctx context.Context, s *store.Store, actor access.Actor, _ string) error {
	book, err := codeMemo.Get(ctx, s)
	i.store, i.stored, i.labels = s, book[i.field.Name], map[string]describe.CodeLabel{}
	return errors.Join(actor.Need(access.Monitor), err)
}

func (i *codeImport) Take(row *listfile.Row) {
	code := row.Required("CodeId")
	label := describe.CodeLabel{
		Finnish: cmp.Or(row.Text("LongName"), row.Text("ShortName"), row.Text("Abbreviation")),
		Swedish: row.Text("A:Långt_namn"), English: row.Text("A:Long_name"),
	}
	if label.Finnish == "" {
		row.Required("LongName")
	}
	if !row.Failed() && i.stored[code] != label {
		i.labels[code] = label
	}
}

func (i *codeImport) Save(ctx context.Context, dryRun bool) (int, []i18n.Message, error) {
	if dryRun || len(i.labels) == 0 {
		return len(i.labels), nil, nil
	}
	return len(i.labels), nil, i.store.Write(ctx, func(tx *store.Tx) error { return addLabels(tx, i.field, i.labels) })
}
