package store

import (
	"context"

	"omavalvonta/internal/event"
)

// Defaults stand in where a source's rows lack these fields (LK13). They are applied on reading, so
// the log stays as the source gave it (LRY1) and a default set later covers the older rows too.
type Defaults struct {
	ControllerID   string `json:"controller_id,omitempty"`
	ControllerName string `json:"controller_name,omitempty"`
	Register       string `json:"register,omitempty"`
	UnitID         string `json:"unit_id,omitempty"`
	UnitName       string `json:"unit_name,omitempty"`
	Software       string `json:"software,omitempty"`
}

type sourceDefaults struct {
	Source string `json:"source"`
	Defaults
}

type defaultsBySource map[string]Defaults

var (
	defaultsTable = NewTable[sourceDefaults]("source_defaults")
	defaultsMemo  = Memo[sourceDefaults, defaultsBySource]{Table: defaultsTable, Build: func(all []sourceDefaults) defaultsBySource {
		bySource := defaultsBySource{}
		for _, d := range all {
			bySource[d.Source] = d.Defaults
		}
		return bySource
	}}
)

// Defaults returns a source's defaults. The name must be spelled as the source's own.
func (s *Store) Defaults(ctx context.Context, source string) (Defaults, error) {
	all, err := defaultsMemo.Get(ctx, s)
	return all[source], err
}

// SetDefaults replaces them. The caller logs it.
func (tx *Tx) SetDefaults(source string, d Defaults) error {
	return defaultsTable.Put(tx, NameID(tx, "defaults/"+source), sourceDefaults{source, d})
}

// apply fills the event, and lists in Defaulted what it filled. An id and its name go together: half
// of a default must not be paired with half of another unit.
func (all defaultsBySource) apply(e *event.Event) {
	d, has := all[e.Source]
	if e.Defaulted = ""; !has {
		return
	}
	fill := func(field *event.Field, value string) {
		if value != "" && field.Get(e) == "" {
			field.Set(e, value)
			e.Defaulted = e.Defaulted.With(field.Name)
		}
	}
	fillPair := func(idField, nameField *event.Field, id, name string) {
		givenID, givenName := idField.Get(e), nameField.Get(e)
		if (givenID == "" || givenID == id) && (givenName == "" || givenName == name) {
			fill(idField, id)
			fill(nameField, name)
		}
	}
	fillPair(event.FieldControllerID, event.FieldControllerName, d.ControllerID, d.ControllerName)
	fillPair(event.FieldUnitID, event.FieldUnitName, d.UnitID, d.UnitName)
	fill(event.FieldRegister, d.Register)
	fill(event.FieldSoftware, d.Software)
}
