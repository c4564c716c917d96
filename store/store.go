// Package store keeps the sealed log and the sealed records in SQLite. It holds all of the product's
// SQL, and Read is its only way to an event (L4). docs/storage.md gives the format.
package store

import (
	"context"
	"database/sql"
	"errors"
	"io/fs"
	"log/slog"
	"math"
	"os"
	"path/filepath"
	"sync"
	"sync/atomic"
	"syscall"
	"time"

	"omavalvonta/internal/fault"
	"omavalvonta/internal/seal"
)

const databaseName = "omavalvonta.db"

// Config says where an installation is, and gives what the store takes from its surroundings.
type Config struct {
	DataFolder string
	KeyFile    string
	// Version is written into the product's own entries.
	Version string
	// Now defaults to time.Now.
	Now func() time.Time
	// Errors receives failures that do not fail an operation (L6). It may be nil.
	Errors *slog.Logger
}

func (c Config) databaseFile() string { return filepath.Join(c.DataFolder, databaseName) }

// Exists reports whether the data folder holds an installation.
func (c Config) Exists() bool {
	_, err := os.Stat(c.databaseFile())
	return !errors.Is(err, fs.ErrNotExist) && !errors.Is(err, syscall.ENOTDIR)
}

// Store is an open installation. It is safe for concurrent use, and other processes may have the
// same installation open.
type Store struct {
	config Config
	key    *seal.Key
	keys   subkeys

	readers *sql.DB
	writer  *sql.DB

	clientCache     clientCache
	lastHead        atomic.Pointer[openedHead]
	dayCache        dayCache
	spanCache       spanCache
	vocabularyCache vocabularyCache
	everyoneCache   everyoneCache
	live            liveQueue

	// writing admits one transaction at a time, in order of arrival, and guards what follows it.
	writing sync.Mutex
	// lastCommit is the head that this process last wrote.
	lastCommit signedHead
	witnessed  bool
	// countedAt is the version of the data in which no batch was last found missing.
	countedAt int64
}

type subkeys struct {
	batches, records, directory, head seal.Box
	index, recordSums                 seal.Blinder
	signer                            seal.Signer
}

func subkeysOf(key *seal.Key) subkeys {
	return subkeys{
		batches: key.Box(seal.ForBatches), records: key.Box(seal.ForRecords),
		directory: key.Box(seal.ForDirectory), head: key.Box(seal.ForHead),
		index: key.Blinder(seal.ForIndex), recordSums: key.Blinder(seal.ForRecordSums),
		signer: key.Signer(),
	}
}

// Open opens an existing installation, and migrates it if its schema is older.
func Open(ctx context.Context, config Config) (*Store, error) {
	if !config.Exists() {
		return nil, fault.New(fault.NotFound, "store.not_set_up", config.DataFolder)
	}
	key, err := seal.LoadKey(config.KeyFile)
	if err != nil {
		return nil, err
	}
	return OpenWithKey(ctx, config, key)
}

// OpenWithKey is Open for a key that comes from a recovery code and not from the key file.
func OpenWithKey(ctx context.Context, config Config, key *seal.Key) (*Store, error) {
	if !config.Exists() {
		return nil, fault.New(fault.NotFound, "store.not_set_up", config.DataFolder)
	}
	s, err := connect(config, key, config.databaseFile())
	if err != nil {
		return nil, err
	}
	if err := s.checkAndMigrate(ctx); err != nil {
		_ = s.Close()
		return nil, explain(err)
	}
	seal.RemoveAbandonedSpools(config.DataFolder)
	return s, nil
}

func connect(config Config, key *seal.Key, path string) (*Store, error) {
	if config.Now == nil {
		config.Now = time.Now
	}
	if config.Errors == nil {
		config.Errors = slog.New(slog.DiscardHandler)
	}
	writer, readers, err := openPools(path)
	if err != nil {
		return nil, err
	}
	return &Store{config: config, key: key, keys: subkeysOf(key), writer: writer, readers: readers, live: liveQueue{leader: make(chan struct{}, 1)}}, nil
}

// Close closes the writer last, so that it folds the write-ahead log into the database.
func (s *Store) Close() error { return errors.Join(s.readers.Close(), s.writer.Close()) }

// Now is the installation's clock.
func (s *Store) Now() time.Time { return s.config.Now() }

// HasKey reports whether the key is this installation's.
func (s *Store) HasKey(key *seal.Key) bool { return s.key.Equal(key) }

// NewSpool makes an encrypted temporary file beside the data, where there is room for an import.
func (s *Store) NewSpool() *seal.Spool { return seal.NewSpool(s.config.DataFolder) }

// Warm opens what searches keep in memory, so that the first one after a start does not wait for it.
func (s *Store) Warm(ctx context.Context) error {
	_, listErr := s.wholeDirectory().listClients(ctx)
	_, totalsErr := s.dayTotals(ctx, math.MaxInt64)
	known, err := s.wholeDirectory().clients(ctx)
	if err == nil {
		known.roster.index()
	}
	return errors.Join(listErr, totalsErr, err)
}
