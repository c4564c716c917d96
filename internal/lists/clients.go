package lists

import (
	"cmp"
	"context"
	"slices"

	"omavalvonta/internal/access"
	"omavalvonta/internal/event"
	"omavalvonta/internal/hetu"
	"omavalvonta/internal/i18n"
	"omavalvonta/internal/intake"
	"omavalvonta/internal/listfile"
	"omavalvonta/store"
)

// ClientHetuColumn names the client in several lists.
var ClientHetuColumn = listfile.Column{Name: "client_hetu", Other: []string{"Hetu", "Asiakkaan henkilötunnus", "Asiakkaan hetu"}, Key: true}

var clientIDColumn = listfile.Column{Name: "client_id", Other: []string{"Asiakas", "Potilasnumero"}, Key: true}

type clientImport struct {
	update[store.ListedClient]
	hasIDs bool
}

func (*clientImport) Name() string { return "clients" }

func (*clientImport) Layout() listfile.Layout {
	return listfile.Layout{
		ClientHetuColumn, clientIDColumn,
		{Name: "client_family_name", Other: []string{"Asiakkaan sukunimi"}},
		{Name: "client_given_names", Other: []string{"Etunimi", "Asiakkaan etunimet"}},
		addressColumn, postcodeColumn,
		{Name: "guardian_hetu", Other: []string{"Huoltajan hetu"}},
		{Name: "former_hetu", Other: []string{"Aiempi henkilötunnus", "Vanha hetu"}},
		{Name: "watched"},
		{Name: "died_on"},
	}
}

// ClientID is the id of a row of the client list. Each source has its own rows, as it has its own client ids.
func ClientID(v store.View, c store.ListedClient) int64 {
	return store.NameID(v, "client/"+event.Fold(c.Source)+"/"+cmp.Or(c.Hetu, "id/"+event.Fold(c.ID)))
}

func (i *clientImport) Begin(ctx context.Context, s *store.Store, actor access.Actor, source string) error {
	return i.begin(ctx, s, actor, source, store.ClientList, func(c store.ListedClient) int64 { return ClientID(s, c) })
}

// Save warns where the list's client ids will link nothing, as they hold only within their source.
func (i *clientImport) Save(ctx context.Context, dryRun bool) (int, []i18n.Message, error) {
	changed, _, err := i.update.Save(ctx, dryRun)
	if err != nil || !i.hasIDs {
		return changed, nil, err
	}
	sources, err := intake.Sources(ctx, i.store)
	if len(sources) > 0 && !slices.ContainsFunc(sources, func(s intake.Source) bool { return s.Name == i.source }) {
		return changed, []i18n.Message{i18n.M("lists.ids_of_unknown_source", i.source)}, err
	}
	return changed, nil, err
}

func requireClient(row *listfile.Row) {
	if row.Text("client_id") == "" {
		row.Required("client_hetu")
	}
}

func (i *clientImport) Take(row *listfile.Row) {
	requireClient(row)
	id := ClientID(i.store, store.ListedClient{Source: i.source, Hetu: row.Hetu("client_hetu"), ID: row.Text("client_id")})
	c := i.records[id]
	c.Source, c.Hetu = i.source, row.Hetu("client_hetu")
	setIfPresent(row, "client_id", &c.ID, row.Text)
	setIfPresent(row, "client_family_name", &c.FamilyName, row.Text)
	setIfPresent(row, "client_given_names", &c.GivenNames, row.Text)
	setIfPresent(row, "address", &c.Address, row.Text)
	setIfPresent(row, "postcode", &c.Postcode, row.Text)
	setIfPresent(row, "guardian_hetu", &c.GuardianHetu, row.Hetu)
	setIfPresent(row, "former_hetu", &c.FormerHetu, row.Hetu)
	setIfPresent(row, "died_on", &c.DiedOn, row.Day)
	setSwitch(row, "watched", &c.Watched)
	// A word such as "none" in this column would otherwise join all its rows into one person.
	if c.FormerHetu != "" && !hetu.Shaped(c.FormerHetu) {
		row.Fail("lists.bad_former_hetu")
	}
	i.hasIDs = i.hasIDs || c.ID != ""
	i.set(row, id, c)
}
