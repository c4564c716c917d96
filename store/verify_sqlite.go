package store

import (
	"context"
	"database/sql"
	"slices"
	"strings"
)

// checkSchema compares the database's structure with that of a new one. An added trigger could
// swallow entries as they are written, and a view could stand in for a table.
func (v *verifier) checkSchema(ctx context.Context) error {
	expected, err := freshSchema(ctx)
	if err != nil {
		return err
	}
	found, err := schemaOf(ctx, v.db)
	if v.schemaChanged = err == nil && !slices.Equal(found, expected); v.schemaChanged {
		v.result.report(Problem{Kind: SchemaChanged})
	}
	return err
}

func freshSchema(ctx context.Context) ([]string, error) {
	fresh, err := sql.Open("sqlite", ":memory:")
	if err != nil {
		return nil, err
	}
	defer fresh.Close()
	fresh.SetMaxOpenConns(1)
	if err := migrate(ctx, fresh); err != nil {
		return nil, err
	}
	return schemaOf(ctx, fresh)
}

// schemaOf leaves out the statistics that ANALYZE adds, and the line ends that a checkout may change.
func schemaOf(ctx context.Context, db querier) ([]string, error) {
	statements, err := collect(stream(ctx, db, scanOne[string],
		`SELECT sql FROM sqlite_schema WHERE sql NOT GLOB 'CREATE TABLE sqlite_stat*' ORDER BY name`))
	for i, statement := range statements {
		statements[i] = strings.Join(strings.Fields(statement), " ")
	}
	return statements, err
}

// sqliteIndexesHold covers the lookups that SQLite itself keeps, which could hide a row as well.
func sqliteIndexesHold(ctx context.Context, db querier) (bool, error) {
	for _, table := range []string{"batch", "posting", "directory", "record"} {
		var verdict string
		if err := db.QueryRowContext(ctx, `PRAGMA integrity_check(`+table+`)`).Scan(&verdict); err != nil || verdict != "ok" {
			return false, explain(err)
		}
	}
	return true, nil
}
