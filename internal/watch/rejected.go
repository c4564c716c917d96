package watch

import (
	"crypto/sha256"
	"encoding/binary"

	"omavalvonta/internal/logfile"
)

// maxRowsRemembered bounds a file's record. Rejected rows past it are kept at each reading.
const maxRowsRemembered = 20_000

// rowCounts counts rows by a digest of their text, since a row's line moves if the newest come first.
type rowCounts map[uint64]int

// rejectedRows compares the rejected rows of one reading with those of the reading before.
type rejectedRows struct {
	before, now rowCounts
	count       int
}

func (r *rejectedRows) isKept(row logfile.Rejection) bool {
	sum := sha256.Sum256([]byte(row.Raw))
	digest := binary.BigEndian.Uint64(sum[:])
	if r.count++; len(r.now) >= maxRowsRemembered && r.now[digest] == 0 {
		return r.before[digest] > 0
	}
	r.now[digest]++
	return r.now[digest] <= r.before[digest]
}
