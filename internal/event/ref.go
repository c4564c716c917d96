package event

import (
	"strconv"
	"strings"
)

// Ref is the place of a stored event: the position of its batch, counted from 1, and its row there.
type Ref struct {
	Batch int64
	Row   int
}

// String gives the form "batch.row", which holds nothing personal and so may stand in a URL.
func (r Ref) String() string {
	return strconv.FormatInt(r.Batch, 10) + "." + strconv.Itoa(r.Row)
}

// ParseRef reads what String wrote.
func ParseRef(text string) (Ref, bool) {
	batchText, rowText, _ := strings.Cut(text, ".")
	batch, batchErr := strconv.ParseInt(batchText, 10, 64)
	row, rowErr := strconv.Atoi(rowText)
	return Ref{Batch: batch, Row: row}, batchErr == nil && rowErr == nil && batch > 0 && row >= 0
}
