package intake

import (
	"context"
	"slices"
	"time"

	"omavalvonta/internal/event"
	"omavalvonta/internal/fault"
	"omavalvonta/internal/i18n"
	"omavalvonta/store"
)

// Counts accounts for the rows. Read is the sum of the rest once an import has finished. A row that
// names several clients counts once for each.
type Counts struct {
	Read      int `json:"read"`
	Stored    int `json:"stored"`
	Duplicate int `json:"duplicate"`
	Rejected  int `json:"rejected"`
}

// Add adds another import's counts.
func (c *Counts) Add(more Counts) {
	*c = Counts{c.Read + more.Read, c.Stored + more.Stored, c.Duplicate + more.Duplicate, c.Rejected + more.Rejected}
}

// Receipt is the record of one import.
type Receipt struct {
	ID     int64  `json:"id"`
	Source string `json:"source"`
	// List names the list that was imported, if it was not a log.
	List string `json:"list,omitempty"`
	// Channel names the live channel whose rejected messages of one day this holds, if it is not a file.
	Channel  string `json:"channel,omitempty"`
	FileName string `json:"file_name"`
	SHA256   string `json:"sha256"`
	// By is the importer's name. It is empty for the command line, which the key alone allows.
	By      string    `json:"by,omitempty"`
	Started time.Time `json:"started"`
	// Finished is zero while the import runs, and stays so if it was cut short.
	Finished time.Time `json:"finished,omitzero"`
	Counts
	// Period runs from the file's first event to its last.
	Period   event.Period   `json:"period,omitzero"`
	Warnings []i18n.Message `json:"warnings,omitempty"`
	// Format is the file's, as in logfile.Summary. Headers are those that stood above its rejected rows.
	Format  string   `json:"format,omitempty"`
	Headers []Header `json:"headers,omitempty"`
	// ReadBy is the digest of the profile that the file was read by.
	ReadBy string `json:"read_by,omitempty"`
	// RetryOf is the import whose rejected rows this one took in, and Retries are those that took in its own.
	RetryOf int64     `json:"retry_of,omitempty"`
	Retries []Retried `json:"retries,omitempty"`

	// Expired is set once retention has removed the rejected rows and the file's name.
	Expired bool `json:"expired,omitempty"`

	// Void is set on reading, if the import has been voided.
	Void *store.Void `json:"-"`
}

// Retried says how many of an import's rejected rows a later import took in.
type Retried struct {
	ImportID int64 `json:"import_id"`
	Rows     int   `json:"rows"`
	// Voided is set on reading. The rows are then unresolved again.
	Voided bool `json:"-"`
}

// Unresolved is the number of rejected rows that no retry has taken in.
func (r Receipt) Unresolved() int {
	if r.Expired {
		return 0
	}
	left := r.Rejected
	for _, retry := range r.Retries {
		if !retry.Voided {
			left -= retry.Rows
		}
	}
	return max(left, 0)
}

// IsRoutine reports whether a warning only says that titles were passed over, which most exports have.
func IsRoutine(warning i18n.Message) bool {
	return warning.Key == "logfile.warning.skipped" || warning.Key == "listfile.skipped_rows"
}

// NeedsLook reports whether the import left rejected rows or a doubt.
func (r Receipt) NeedsLook() bool {
	return r.Unresolved() > 0 || slices.ContainsFunc(r.Warnings, func(warning i18n.Message) bool { return !IsRoutine(warning) })
}

func (r *Receipt) markVoids(voids map[int64]store.Void) {
	if void, voided := voids[r.ID]; voided {
		r.Void = &void
	}
	for i, retry := range r.Retries {
		_, r.Retries[i].Voided = voids[retry.ImportID]
	}
}

var receipts = store.NewTable[Receipt]("import")

// Receipts returns the latest imports, the newest first.
func Receipts(ctx context.Context, s *store.Store, limit int) ([]Receipt, error) {
	latest, err := receipts.Latest(ctx, s, limit)
	if err != nil {
		return nil, err
	}
	voids, err := s.Voids(ctx)
	for i := range latest {
		latest[i].markVoids(voids)
	}
	return latest, err
}

// ReceiptByID returns one import.
func ReceiptByID(ctx context.Context, s *store.Store, id int64) (Receipt, error) {
	receipt, found, err := receipts.Get(ctx, s, id)
	if err != nil {
		return receipt, err
	}
	if !found {
		return receipt, fault.New(fault.NotFound, "intake.no_such_import")
	}
	voids, err := s.Voids(ctx)
	receipt.markVoids(voids)
	return receipt, err
}

func (r Receipt) fileFacts() event.Facts {
	return event.Facts("").With("source", r.Source).With("file", r.FileName).With("sha256", r.SHA256)
}

func (r Receipt) facts() event.Facts { return r.fileFacts().WithCount("import", int(r.ID)) }

func (c Counts) facts() event.Facts {
	return event.Facts("").WithCount("read", c.Read).WithCount("stored", c.Stored).
		WithCount("duplicate", c.Duplicate).WithCount("rejected", c.Rejected)
}
