package wills

import (
	"context"
	"maps"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"time"

	"omavalvonta/internal/access"
	"omavalvonta/internal/event"
	"omavalvonta/internal/i18n"
	"omavalvonta/internal/intake"
	"omavalvonta/internal/listfile"
	"omavalvonta/store"
)

// ListName is the list's name on the command line.
const ListName = "wills"

// NewImport starts the import of a list whose each row is a version.
func NewImport() intake.List { return &listImport{byClient: map[string][]listed{}} }

type listImport struct {
	store    *store.Store
	actor    access.Actor
	source   string
	byClient map[string][]listed
}

type listed struct {
	Version
	line int
}

func (i *listImport) Name() string { return ListName }

func (i *listImport) Layout() listfile.Layout {
	return listfile.Layout{
		{Name: "client_hetu", Other: []string{"Henkilötunnus", "Hetu", "Personbeteckning"}, Key: true},
		{Name: "document", Other: []string{"Asiakirja"}}, {Name: "time", Other: []string{"Aika", "Päivä"}}, {Name: "state", Other: []string{"Tila"}},
		{Name: "scope", Other: []string{"Laajuus"}}, {Name: "target", Other: []string{"Kohde"}}, {Name: "emergency", Other: []string{"Hätätilanne"}},
		{Name: "text_version"}, {Name: "text"}, {Name: "data_from"}, {Name: "data_to"}, {Name: "by"}, {Name: "by_name"}, {Name: "hidden_from_guardian"},
	}
}

// Begin lets the holder of the key import on the command line, as with every list.
func (i *listImport) Begin(_ context.Context, s *store.Store, actor access.Actor, source string) error {
	if i.store, i.actor, i.source = s, actor, source; actor.Login == "" {
		return nil
	}
	return actor.Need(access.Wills)
}

// choose reads a cell that holds one of the values, or its label in any language.
func choose[T ~string](row *listfile.Row, column, labels string, fallback T, values ...T) T {
	typed, names := event.Fold(row.Text(column)), make([]string, len(values))
	if typed == "" && fallback != "" {
		return fallback
	}
	for n, value := range values {
		isLabel := func(lang i18n.Lang) bool { return typed == event.Fold(lang.T(labels+string(value))) }
		if names[n] = string(value); typed == names[n] || slices.ContainsFunc(i18n.Langs, isLabel) {
			return value
		}
	}
	row.Fail("will.bad_cell", column, strings.Join(names, ", "))
	return fallback
}

func (i *listImport) Take(row *listfile.Row) {
	row.Required("client_hetu")
	row.Required("time")
	v := Version{
		Hetu: row.Hetu("client_hetu"), Document: choose(row, "document", "will.name.", "", Documents...), At: row.Time("time").UTC(),
		Act: choose(row, "state", "will.act.", Given, Given, Revoked), Emergency: row.Switch("emergency"), Source: i.source,
		Details: Details{DataFrom: row.Day("data_from"), DataTo: row.Day("data_to"), TextVersion: row.Text("text_version"), Text: row.Text("text")},
	}
	if role := choose(row, "by", "will.role.", Self, Roles...); role != Self {
		v.Proxy = Proxy{Role: role, Name: row.Text("by_name")}
	}
	if target, named := targetOf(row, v); named && v.Act == Given {
		v.Add = []Target{target}
	} else if named {
		v.Remove = []Target{target}
	}
	if !row.Failed() {
		i.byClient[v.Hetu] = append(i.byClient[v.Hetu], listed{v, row.Line})
	}
}

// targetOf reports, too, whether the row has one.
func targetOf(row *listfile.Row, v Version) (Target, bool) {
	t := Target{Scope: choose(row, "scope", "will.scope.", All, Scopes...), Value: strings.Join(strings.Fields(row.Text("target")), " ")}
	if scopes := v.Document.Scopes(); row.Text("scope") == "" && t.Value != "" && len(scopes) == 1 {
		t.Scope = scopes[0]
	} else if row.Text("scope") == "" && t.Value != "" && len(scopes) > 1 {
		row.Required("scope")
	}
	switch {
	case t.Scope == All && (v.Document.Scopes() == nil || v.Act == Revoked && (row.Text("scope") == "" || !v.Document.IsBan())):
		return t, false
	case t.Scope == All:
		t.Value = ""
	case t.Scope == Register && strings.Contains(t.Value, "/"):
		at := strings.LastIndex(t.Value, "/")
		t.Controller, t.Value = strings.TrimSpace(t.Value[:at]), strings.TrimSpace(t.Value[at+1:])
	default:
		row.Required("target")
	}
	// What a minor has banned can itself tell a guardian too much, so it is hidden unless the row says otherwise.
	hidden, isTelling := row.Switch("hidden_from_guardian"), t.Scope != All && v.Proxy.Role == ""
	t.Hidden = v.Act == Given && v.Document.IsBan() && IsMinor(v.Hetu, v.At) && (hidden == event.True || hidden == event.Unknown && isTelling)
	return t, true
}

// saysTheSame leaves out who recorded each, and when.
func (v Version) saysTheSame(other Version) bool {
	if !v.At.Equal(other.At) {
		return false
	}
	v.ID, v.At, v.Recorded, v.Source = other.ID, other.At, other.Recorded, other.Source
	return reflect.DeepEqual(v, other)
}

// clientsPerWrite keeps each hold of the write lock short.
const clientsPerWrite = 200

func (i *listImport) Save(ctx context.Context, dryRun bool) (changed int, warnings []i18n.Message, err error) {
	lines := map[Break][]int{}
	for codes := range slices.Chunk(slices.Sorted(maps.Keys(i.byClient)), clientsPerWrite) {
		merge := func(v store.View, keep func(Client, []Version) error) error {
			for _, code := range codes {
				c, added, err := i.news(ctx, v, code, lines)
				if err == nil && len(added) > 0 {
					err = keep(c, added)
				}
				if changed += len(added); err != nil {
					return err
				}
			}
			return nil
		}
		if dryRun {
			err = merge(i.store, func(Client, []Version) error { return nil })
		} else {
			err = i.store.Write(ctx, func(tx *store.Tx) error {
				before := changed
				if err := merge(tx, func(c Client, added []Version) error { return i.keep(tx, c, added) }); err != nil || changed == before {
					return err
				}
				return touch(tx, nil, time.Time{})
			})
		}
		if err != nil {
			return 0, nil, err
		}
	}
	for _, broken := range slices.Sorted(maps.Keys(lines)) {
		warnings = append(warnings, i18n.M("will.kept."+string(broken), strconv.Itoa(len(lines[broken])), strconv.Itoa(slices.Min(lines[broken]))))
	}
	return changed, warnings, nil
}

// news gives the client's rows that the register lacks, and notes the lines that break a rule.
func (i *listImport) news(ctx context.Context, v store.View, code string, lines map[Break][]int) (c Client, added []Version, err error) {
	if c.Person, err = i.store.Person(ctx, event.HetuKey(code)); err != nil {
		return c, nil, err
	}
	if c.History, err = HistoryOf(ctx, v, c.Hetus()...); err != nil {
		return c, nil, err
	}
	// Until they are stored, the new versions have ids past any real one, which tell their lines.
	const firstID = 1 << 50
	merged := slices.Clone(c.History)
	for _, row := range i.byClient[code] {
		if !slices.ContainsFunc(merged, row.saysTheSame) {
			row.ID = firstID + int64(row.line)
			merged, added = append(merged, row.Version), append(added, row.Version)
		}
	}
	merged.sort()
	for _, d := range Documents {
		for _, step := range merged.Steps(d) {
			for _, broken := range step.Breaks {
				if step.ID >= firstID {
					lines[broken] = append(lines[broken], int(step.ID-firstID))
				}
			}
		}
	}
	return c, added, nil
}

func (i *listImport) keep(tx *store.Tx, c Client, added []Version) error {
	for n := range added {
		added[n].Recorded = i.actor.Stamp(tx.Now())
		if err := add(tx, &added[n]); err != nil {
			return err
		}
	}
	entry := Use(i.actor, c.Person, event.ActionOriginate, "wills_imported", "will.title")
	entry.Modality = "8" // A mass transfer (LKT5.9).
	return tx.Log(entry)
}
