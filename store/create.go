package store

import (
	"context"
	"crypto/rand"
	"errors"
	"os"
	"path/filepath"

	"omavalvonta/internal/fault"
	"omavalvonta/internal/seal"
)

// CanCreate explains why the place cannot take a new installation, if it cannot.
func (c Config) CanCreate() error {
	if err := c.canHoldData(); err != nil {
		return err
	}
	if _, err := os.Stat(c.KeyFile); err == nil {
		return fault.New(fault.Conflict, "key.exists", c.KeyFile)
	}
	return nil
}

func (c Config) canHoldData() error {
	if c.Exists() {
		return fault.New(fault.Conflict, "store.exists", c.DataFolder)
	}
	data, dataErr := filepath.Abs(c.DataFolder)
	key, keyErr := filepath.Abs(c.KeyFile)
	if err := errors.Join(dataErr, keyErr); err != nil {
		return err
	}
	// A copy of the data folder must not carry its own key.
	if relative, err := filepath.Rel(data, key); err == nil && filepath.IsLocal(relative) {
		return fault.New(fault.Invalid, "store.key_in_data_folder", c.KeyFile)
	}
	return nil
}

// Create makes a new installation under the key, with what fill writes as its first commit. It is
// built under another name and renamed, so a failure leaves nothing half made.
func Create(ctx context.Context, config Config, key *seal.Key, fill func(*Tx) error) (*Store, error) {
	if err := config.CanCreate(); err != nil {
		return nil, err
	}
	var (
		first    signedHead
		keySaved bool
	)
	err := build(ctx, config, key, func(draft *Store) error {
		if err := draft.Write(ctx, fill); err != nil {
			return err
		}
		err := key.Save(config.KeyFile)
		first, keySaved = draft.lastCommit, err == nil
		return err
	})
	if err != nil {
		// A key that opens nothing would only block the next attempt.
		if keySaved {
			_ = os.Remove(config.KeyFile)
		}
		return nil, err
	}
	s, err := OpenWithKey(ctx, config, key)
	if err == nil {
		s.saveWitness(first)
	}
	return s, err
}

// build makes an empty database, lets fill work on it and then gives it its real name.
func build(ctx context.Context, config Config, key *seal.Key, fill func(draft *Store) error) error {
	draftFile := config.databaseFile() + ".new-" + rand.Text()[:8]
	if os.MkdirAll(config.DataFolder, 0o700) != nil || os.WriteFile(draftFile, nil, 0o600) != nil {
		return fault.New(fault.Unavailable, "store.folder_unwritable", config.DataFolder)
	}
	defer os.Remove(draftFile)

	// A draft leaves no checkpoint beside the key: it is not yet the installation.
	draftConfig := config
	draftConfig.KeyFile = ""
	draft, err := connect(draftConfig, key, draftFile)
	if err != nil {
		return err
	}
	if err = draft.initialise(ctx); err == nil {
		err = fill(draft)
	}
	if err = errors.Join(err, draft.Close()); err != nil {
		return explain(err)
	}
	if err := os.Rename(draftFile, config.databaseFile()); err != nil {
		return err
	}
	seal.SyncFolder(config.DataFolder)
	return nil
}

func (s *Store) initialise(ctx context.Context) error {
	if err := migrate(ctx, s.writer); err != nil {
		return err
	}
	empty, err := s.keys.sign(head{})
	if err != nil {
		return err
	}
	_, err = s.writer.ExecContext(ctx, `INSERT INTO installation VALUES (?, ?)`, s.key.ID(), s.keys.signer.PublicKey)
	if err != nil {
		return err
	}
	_, err = s.writer.ExecContext(ctx, `INSERT INTO head VALUES (1, ?, ?)`, empty.Checkpoint, empty.State)
	return err
}
