package store

import (
	"context"
	"crypto/sha256"
	"database/sql"
	"encoding/hex"

	"omavalvonta/internal/event"
)

// Growth is what the log has gained since it had some size. It says nothing of any person.
type Growth struct {
	LogSize int64
	// Days have new events of the sources, and OwnDays new entries of the product's own. Both are in order.
	Days, OwnDays []event.Day
	// LastImported is the position of the newest batch that an import brought, if any did.
	LastImported int64
	// Touched is what Touch has noted, up to the id LastTouch.
	Touched   []event.Period
	LastTouch int64
}

type touch struct {
	ID     int64        `json:"id"`
	Period event.Period `json:"period"`
}

var touches = NewTable[touch]("touched")

// Touch notes that something has changed which bears on the events of those days, such as their appointments.
func (tx *Tx) Touch(period event.Period) error {
	id, err := touches.NextID(tx)
	if err != nil {
		return err
	}
	return touches.Put(tx, id, touch{id, period})
}

// ForgetTouches deletes those that have been dealt with.
func (tx *Tx) ForgetTouches(last int64) error {
	return touches.DeleteBefore(tx, last+1, func(int64) bool { return false })
}

// GrowthSince is for work that follows the log.
func (s *Store) GrowthSince(ctx context.Context, logSize int64) (Growth, error) {
	current, _, err := s.loadHead(ctx, s.readers)
	if err != nil {
		return Growth{}, err
	}
	growth := Growth{LogSize: current.Tree.Size}
	touched, err := touches.All(ctx, s)
	if err != nil {
		return growth, err
	}
	for _, t := range touched {
		growth.Touched, growth.LastTouch = append(growth.Touched, t.Period), t.ID
	}
	type grown struct {
		day      event.Day
		own      bool
		imported int64
	}
	for g, err := range stream(ctx, s.readers, func(rows *sql.Rows) (g grown, err error) {
		err = rows.Scan(&g.day, &g.own, &g.imported)
		return g, err
	}, `SELECT day, source = ?, max(iif(import > 0, position, 0)) FROM batch NOT INDEXED
		WHERE position > ? AND position <= ? GROUP BY 1, 2 ORDER BY 1`,
		s.keys.sourceNumber(event.OwnSource), logSize, growth.LogSize) {
		switch {
		case err != nil:
			return growth, err
		case g.own:
			growth.OwnDays = append(growth.OwnDays, g.day)
		default:
			growth.Days, growth.LastImported = append(growth.Days, g.day), max(growth.LastImported, g.imported)
		}
	}
	return growth, nil
}

// Edition changes whenever an import is voided, the staff or client list changes, or any record of the
// other classes does.
func (s *Store) Edition(ctx context.Context, classes ...string) (string, error) {
	current, _, err := s.loadHead(ctx, s.readers)
	hash := sha256.New()
	for _, class := range append([]string{voidTable.Class, StaffList.Class, ClientList.Class}, classes...) {
		sum := current.RecordSums[class]
		hash.Write(sum[:])
	}
	return hex.EncodeToString(hash.Sum(nil)), err
}
