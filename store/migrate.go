package store

import (
	"context"
	"database/sql"
	"embed"
	"fmt"
	"io/fs"
	"strconv"

	"omavalvonta/internal/fault"
)

// A released migration is never edited. The schema version is the number of those applied.
//
//go:embed migrations/*.sql
var migrationFiles embed.FS

func (s *Store) checkAndMigrate(ctx context.Context) error {
	migrations, version, err := pendingMigrations(ctx, s.writer)
	if err != nil {
		return err
	}
	if version == 0 {
		return errNotADatabase
	}
	var keyID string
	if err := s.writer.QueryRowContext(ctx, `SELECT coalesce(max(key_id), '') FROM installation`).Scan(&keyID); err != nil {
		return err
	}
	if keyID != s.key.ID() {
		return fault.New(fault.Invalid, "store.wrong_key", s.config.KeyFile, s.config.DataFolder)
	}
	if len(migrations) == 0 {
		return nil
	}
	return migrate(ctx, s.writer)
}

func pendingMigrations(ctx context.Context, db querier) (pending []string, version int, err error) {
	names, err := fs.Glob(migrationFiles, "migrations/*.sql")
	if err != nil {
		return nil, 0, err
	}
	if err := db.QueryRowContext(ctx, `PRAGMA user_version`).Scan(&version); err != nil {
		return nil, 0, err
	}
	if version < 0 || version > len(names) {
		return nil, 0, fault.New(fault.Conflict, "store.newer_schema", strconv.Itoa(version), strconv.Itoa(len(names)))
	}
	return names[version:], version, nil
}

// migrate reads the version again under the write lock, as another process may have got there first.
func migrate(ctx context.Context, db *sql.DB) error {
	tx, err := db.BeginTx(ctx, nil)
	if err != nil {
		return err
	}
	defer rollback(tx)
	pending, version, err := pendingMigrations(ctx, tx)
	if err != nil {
		return err
	}
	for _, name := range pending {
		script, err := migrationFiles.ReadFile(name)
		if err != nil {
			return err
		}
		version++
		if _, err := tx.ExecContext(ctx, fmt.Sprintf("%s\nPRAGMA user_version = %d;", script, version)); err != nil {
			return fmt.Errorf("%s: %w", name, err)
		}
	}
	return tx.Commit()
}
