package store

import (
	"time"

	"omavalvonta/internal/event"
)

// ProblemKind is what verification found wrong. Each has the text "problem.<name>".
type ProblemKind string

// The kinds of problem.
const (
	// BatchChanged is an edited, moved or emptied batch.
	BatchChanged ProblemKind = "batch_changed"
	// BatchMissing is a deleted batch, or a cut tail.
	BatchMissing ProblemKind = "batch_missing"
	// BatchInserted lies outside the signed checkpoint.
	BatchInserted ProblemKind = "batch_inserted"
	// DestructionForged is a batch marked as destroyed that no destruction record covers.
	DestructionForged ProblemKind = "destruction_forged"
	ArchiveDiffers    ProblemKind = "archive_differs"
	// IndexChanged would hide a batch's events from searches.
	IndexChanged     ProblemKind = "index_changed"
	DirectoryChanged ProblemKind = "directory_changed"
	RecordsChanged   ProblemKind = "records_changed"
	// TreeChanged is a root that differs although each batch opens: one comes from another copy of the log.
	TreeChanged       ProblemKind = "tree_changed"
	CheckpointChanged ProblemKind = "checkpoint_changed"
	// RolledBack is a log that is older than, or has parted from, the checkpoint beside the key.
	RolledBack ProblemKind = "rolled_back"
	// SchemaChanged is a table, index or trigger that was added, dropped or altered.
	SchemaChanged  ProblemKind = "schema_changed"
	DatabaseBroken ProblemKind = "database_broken"
)

// Problem is one fault with its evidence. Members that cannot be known are zero.
type Problem struct {
	Kind ProblemKind `json:"kind"`
	// First and Last are the positions of the batches hit.
	First int64 `json:"first,omitempty"`
	Last  int64 `json:"last,omitempty"`
	// Period holds the days hit.
	Period event.Period `json:"period,omitzero"`
	Source string       `json:"source,omitempty"`
	// Class is the class of the records hit.
	Class string `json:"class,omitempty"`
}

// MaxProblems is how many problems a verification lists. It counts the rest.
const MaxProblems = 100

// Verification is the result of checking the whole installation.
type Verification struct {
	At       time.Time `json:"at"`
	Batches  int64     `json:"batches"`
	Events   int64     `json:"events"`
	Records  int64     `json:"records"`
	Problems []Problem `json:"problems,omitempty"`
	Unlisted int       `json:"unlisted,omitempty"`
	// Checkpoint is the signed note that was checked, and PublicKey the key that it verifies under.
	Checkpoint string `json:"checkpoint"`
	PublicKey  string `json:"public_key"`
	// Witnessed is false if no checkpoint lay beside the key, so that an older copy would have passed.
	Witnessed bool `json:"witnessed"`
}

// Intact reports whether nothing was found.
func (v Verification) Intact() bool { return len(v.Problems) == 0 }

// report adds a problem, joining it to the previous one where they are the same fault in
// neighbouring batches.
func (v *Verification) report(p Problem) {
	if count := len(v.Problems); count > 0 && p.First > 0 {
		if last := &v.Problems[count-1]; last.Kind == p.Kind && last.Source == p.Source && last.Last+1 == p.First {
			last.Last, last.Period = p.Last, widen(last.Period, p.Period)
			return
		}
	}
	if len(v.Problems) == MaxProblems {
		v.Unlisted++
		return
	}
	v.Problems = append(v.Problems, p)
}

// widen joins two periods, of which a zero one is unknown.
func widen(a, b event.Period) event.Period {
	switch (event.Period{}) {
	case a:
		return b
	case b:
		return a
	}
	return event.Period{From: min(a.From, b.From), To: max(a.To, b.To)}
}
