package store

import (
	"context"
	"database/sql"
	"errors"
	"iter"
	"net/url"
	"path/filepath"
	"strconv"
	"syscall"
	"time"

	"modernc.org/sqlite"
	sqlite3 "modernc.org/sqlite/lib"

	"omavalvonta/internal/fault"
)

// lockWait is how long a statement waits for another process.
const lockWait = 30 * time.Second

var (
	busyTimeout = "busy_timeout(" + strconv.FormatInt(lockWait.Milliseconds(), 10) + ")"

	// synchronous=FULL: an acknowledged write is on the disk. secure_delete: freed pages are overwritten.
	writerOptions = "_txlock=immediate&_pragma=" + busyTimeout + "&_pragma=journal_mode(WAL)&_pragma=synchronous(FULL)" +
		"&_pragma=secure_delete(ON)&_pragma=temp_store(MEMORY)&_pragma=cache_size(-16000)" +
		"&_pragma=wal_autocheckpoint(4000)&_pragma=journal_size_limit(33554432)"
	// Every commit empties the readers' caches, so a large one would only be allocated again and again.
	readerOptions = "_pragma=" + busyTimeout + "&_pragma=query_only(ON)&_pragma=temp_store(MEMORY)&_pragma=cache_size(-256)"
)

// Opening a connection costs more than most queries, and each search uses a few at once.
const idleReaders, idleReaderTime = 48, time.Minute

func openPools(path string) (writer, readers *sql.DB, err error) {
	// Escaping keeps a "?", "#" or "%" in a folder's name from being read as part of the URI.
	name := "file:" + url.PathEscape(filepath.ToSlash(path)) + "?"
	if writer, err = sql.Open("sqlite", name+writerOptions); err != nil {
		return nil, nil, err
	}
	if readers, err = sql.Open("sqlite", name+readerOptions); err != nil {
		return nil, nil, errors.Join(err, writer.Close())
	}
	writer.SetMaxOpenConns(1)
	readers.SetMaxIdleConns(idleReaders)
	readers.SetConnMaxIdleTime(idleReaderTime)
	return writer, readers, nil
}

// querier is a pool or a transaction.
type querier interface {
	QueryContext(ctx context.Context, query string, args ...any) (*sql.Rows, error)
	QueryRowContext(ctx context.Context, query string, args ...any) *sql.Row
}

// rollback is deferred; after a commit it does nothing.
func rollback(tx *sql.Tx) { _ = tx.Rollback() }

// stream yields what scan makes of each row of a query.
func stream[T any](ctx context.Context, db querier, scan func(*sql.Rows) (T, error), query string, args ...any) iter.Seq2[T, error] {
	return func(yield func(T, error) bool) {
		var none T
		rows, err := db.QueryContext(ctx, query, args...)
		if err != nil {
			yield(none, explain(err))
			return
		}
		defer rows.Close()
		for rows.Next() {
			if value, err := scan(rows); !yield(value, err) || err != nil {
				return
			}
		}
		if err := rows.Err(); err != nil {
			yield(none, explain(err))
		}
	}
}

// collect gathers a stream.
func collect[T any](values iter.Seq2[T, error]) ([]T, error) {
	var all []T
	for value, err := range values {
		if err != nil {
			return nil, err
		}
		all = append(all, value)
	}
	return all, nil
}

func scanOne[T any](rows *sql.Rows) (value T, err error) {
	err = rows.Scan(&value)
	return value, err
}

// numberList writes numbers for json_each, which lets one parameter stand for a list of any length.
func numberList(numbers []int64) string {
	list := []byte{'['}
	for i, number := range numbers {
		if i > 0 {
			list = append(list, ',')
		}
		list = strconv.AppendInt(list, number, 10)
	}
	return string(append(list, ']'))
}

// resultCode is SQLite's primary code for an error, or zero for any other error.
func resultCode(err error) int {
	const primaryCode = 0xff
	if failure, isSQLite := errors.AsType[*sqlite.Error](err); isSQLite {
		return failure.Code() & primaryCode
	}
	return 0
}

var errNotADatabase = fault.New(fault.Damaged, "store.not_a_database")

// explain turns the failures that an operator can mend into faults that say how.
func explain(err error) error {
	if errors.Is(err, syscall.ENOSPC) {
		return fault.New(fault.Unavailable, "store.disk_full")
	}
	switch resultCode(err) {
	case sqlite3.SQLITE_FULL:
		return fault.New(fault.Unavailable, "store.disk_full")
	case sqlite3.SQLITE_BUSY, sqlite3.SQLITE_LOCKED:
		return fault.New(fault.Unavailable, "store.busy")
	case sqlite3.SQLITE_IOERR, sqlite3.SQLITE_READONLY, sqlite3.SQLITE_CANTOPEN, sqlite3.SQLITE_PERM:
		return fault.New(fault.Unavailable, "store.disk_failed")
	case sqlite3.SQLITE_CORRUPT, sqlite3.SQLITE_NOTADB:
		return errNotADatabase
	}
	return err
}
