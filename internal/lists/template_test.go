package lists_test

import (
	"strings"
	"testing"

	"omavalvonta/internal/i18n"
	"omavalvonta/internal/listfile"
	"omavalvonta/internal/lists"
	"omavalvonta/internal/logfile"
	"omavalvonta/internal/testsite"
	"omavalvonta/store"
)

func TestEveryColumnOfEveryTemplateIsReadBack(t *testing.T) {
	for _, name := range lists.Names {
		for _, lang := range i18n.Langs {
			layout := lists.New(name).Layout()
			var text strings.Builder
			if err := layout.WriteTemplate(&text, lang); err != nil || strings.Contains(text.String(), "_") {
				t.Errorf("%q, %v", text.String(), err)
			}
			var names, values, got []string
			for _, column := range layout {
				names, values = append(names, column.Name), append(values, column.Name+" 1")
			}
			file := testsite.File("list.csv", text.String()+strings.Join(values, ";")+"\r\n")
			_, err := listfile.Read(t.Context(), file.Content, logfile.Options{}, layout, func(row *listfile.Row) {
				for _, name := range names {
					got = append(got, row.Text(name))
				}
			}, nil)
			if err != nil || strings.Join(got, ";") != strings.Join(values, ";") {
				t.Errorf("%s in %s: %q, %v", name, lang, got, err)
			}
		}
	}
}

func TestATehtavaIsAProfession(t *testing.T) {
	site := testsite.New(t)
	site.ImportList(lists.New("staff"), "Apteekki", "Tunnus;Nimi;Tehtävä\nhku;Kuusela Helena;Apteekkari\n")
	if staff, err := store.StaffList.All(t.Context(), site.Store); err != nil || staff[0].Profession != "Apteekkari" {
		t.Errorf("%+v, %v", staff, err)
	}
}
