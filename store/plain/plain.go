// Package plain writes events into an ordinary SQLite file, which any SQL tool can open (LK11).
// Nothing in that file is sealed.
package plain

import (
	"context"
	"database/sql"
	"encoding/json"
	"errors"
	"iter"
	"net/url"
	"path/filepath"
	"slices"
	"strings"

	_ "modernc.org/sqlite" // The driver.

	"omavalvonta/internal/event"
)

// A failed file is thrown away whole, so it needs no journal.
const options = "_pragma=page_size(4096)&_pragma=journal_mode(OFF)&_pragma=cache_size(-48000)&_pragma=temp_store(MEMORY)"

var (
	columns = slices.Concat(event.Fields, []*event.Field{event.FieldExtras, event.FieldRemarks, event.FieldOriginal})
	indexed = []*event.Field{event.FieldTime, event.FieldClientHetu, event.FieldClientID, event.FieldUserID}
)

// Fill makes a database of the file, which must be empty or absent. After an error the file is useless.
func Fill(ctx context.Context, path string, events iter.Seq2[*event.Event, error]) error {
	return fill(ctx, "file:"+url.PathEscape(filepath.ToSlash(path))+"?"+options, events)
}

func fill(ctx context.Context, name string, events iter.Seq2[*event.Event, error]) (err error) {
	db, err := sql.Open("sqlite", name)
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, db.Close()) }()
	// A cancelled transaction would be rolled back behind our back, while the file is being removed.
	// The events stop by themselves when the context ends.
	ctx = context.WithoutCancel(ctx)
	tx, err := db.BeginTx(ctx, nil)
	if err != nil {
		return err
	}
	if err := insertAll(ctx, tx, events); err != nil {
		_ = tx.Rollback() // It only frees the connection.
		return err
	}
	return tx.Commit()
}

// schema has the indexes from the start. Adding them last would sort every hetu, either in memory or
// in a temporary file in clear.
func schema() string {
	definitions := make([]string, len(columns))
	for i, field := range columns {
		definitions[i] = "\n  \"" + field.Name + `" TEXT`
		if field.Type == event.TypeSwitch {
			definitions[i] = "\n  \"" + field.Name + `" INTEGER`
		}
	}
	statements := []string{"CREATE TABLE events (" + strings.Join(definitions, ",") + "\n)"}
	for _, field := range indexed {
		statements = append(statements, "CREATE INDEX events_by_"+field.Name+` ON events ("`+field.Name+`")`)
	}
	return strings.Join(statements, ";")
}

func insertAll(ctx context.Context, tx *sql.Tx, events iter.Seq2[*event.Event, error]) error {
	if _, err := tx.ExecContext(ctx, schema()); err != nil {
		return err
	}
	insert, err := tx.PrepareContext(ctx, "INSERT INTO events VALUES (?"+strings.Repeat(",?", len(columns)-1)+")")
	if err != nil {
		return err
	}
	defer insert.Close()
	values := make([]any, len(columns))
	for e, err := range events {
		if err != nil {
			return err
		}
		for i, field := range columns {
			if values[i], err = cell(field, e); err != nil {
				return err
			}
		}
		if _, err := insert.ExecContext(ctx, values...); err != nil {
			return err
		}
	}
	return nil
}

// cell is NULL for an empty field, 1 or 0 for a switch, and JSON for what repeats.
func cell(field *event.Field, e *event.Event) (any, error) {
	value := field.Get(e)
	switch {
	case value == "":
		return nil, nil
	case field == event.FieldExtras:
		byName := map[string]string{}
		for _, extra := range e.Extras.Items() {
			byName[extra.Name] = extra.Value
		}
		encoded, err := json.Marshal(byName)
		return string(encoded), err
	case field.Type.Repeats():
		encoded, err := json.Marshal(event.List(value).Items())
		return string(encoded), err
	case field.Type == event.TypeSwitch:
		return value == string(event.True), nil
	}
	return value, nil
}
