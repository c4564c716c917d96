package store

import (
	"context"
	"database/sql"
	"errors"
	"time"

	sqlite3 "modernc.org/sqlite/lib"
)

// beginWrite takes the write lock as soon as another process leaves it. SQLite's own waiting sleeps up to
// 100 ms at a time, and so misses the moments between an import's commits, while a search waits to be logged.
func beginWrite(ctx context.Context, conn *sql.Conn) (*sql.Tx, error) {
	if _, err := conn.ExecContext(ctx, `PRAGMA busy_timeout = 0`); err != nil {
		return nil, err
	}
	tx, err := conn.BeginTx(ctx, nil)
	for started := time.Now(); resultCode(err) == sqlite3.SQLITE_BUSY && time.Since(started) < lockWait; {
		time.Sleep(time.Millisecond)
		tx, err = conn.BeginTx(ctx, nil)
	}
	_, restoreErr := conn.ExecContext(ctx, `PRAGMA `+busyTimeout)
	if err == nil && restoreErr != nil {
		rollback(tx)
	}
	return tx, errors.Join(err, restoreErr)
}
