package store

import (
	"context"
	"errors"
	"strconv"
	"time"

	"omavalvonta/internal/access"
	"omavalvonta/internal/event"
	"omavalvonta/internal/hetu"
	"omavalvonta/internal/slicing"
)

// Purpose is why the log is read. It fixes the right needed and how the reading is logged.
type Purpose struct {
	function string
	right    access.Right
	action   event.Code
}

// The purposes. Each has the label "own.function.<function>".
var (
	ToSearch        = Purpose{"search", access.Monitor, event.ActionAccess}
	ToTurnPage      = Purpose{"page", access.Monitor, event.ActionAccess}
	ToCount         = Purpose{"count", access.Monitor, event.ActionAccess}
	ToViewDetail    = Purpose{"detail", access.Monitor, event.ActionAccess}
	ToViewRejected  = Purpose{"rejected_rows", access.Monitor, event.ActionAccess}
	ToSurvey        = Purpose{"survey", access.Monitor, event.ActionAccess}
	ToScore         = Purpose{"scorecard", access.Monitor, event.ActionAccess}
	ToPreviewImport = Purpose{"import_preview", access.Monitor, event.ActionAccess}
	ToHold          = Purpose{"holds", access.Monitor, event.ActionAccess}
	ToPrint         = Purpose{"print", access.Monitor, event.ActionReport}
	ToExport        = Purpose{"export", access.Monitor, event.ActionReport}
	ToIssueReport   = Purpose{"report", access.Release, event.ActionReport}
	ToTransfer      = Purpose{"transfer", access.Release, event.ActionTransmit}

	ToAnalyse        = Purpose{"analysis", access.Monitor, event.ActionAccess}
	ToListFindings   = Purpose{"finding_list", access.Monitor, event.ActionAccess}
	ToViewFinding    = Purpose{"finding_view", access.Monitor, event.ActionAccess}
	ToAskExplanation = Purpose{"finding_request", access.Monitor, event.ActionReport}
	ToPrintCase      = Purpose{"finding_case", access.Monitor, event.ActionReport}
	ToSpotCheck      = Purpose{"spot_check", access.Monitor, event.ActionAccess}
	ToSignRecord     = Purpose{"monitoring_record", access.Monitor, event.ActionAccess}

	ToListNotices     = Purpose{"notice_list", access.Release, event.ActionAccess}
	ToViewNotice      = Purpose{"notice_view", access.Release, event.ActionAccess}
	ToPrintNotice     = Purpose{"notice_print", access.Release, event.ActionReport}
	ToListDisclosures = Purpose{"disclosure_list", access.Release, event.ActionAccess}

	ToListRequests         = Purpose{"request_list", access.Release, event.ActionAccess}
	ToViewRequest          = Purpose{"request_view", access.Release, event.ActionAccess}
	ToFindClient           = Purpose{"report_client", access.Release, event.ActionAccess}
	ToPreviewReport        = Purpose{"report_preview", access.Release, event.ActionAccess}
	ToListIssuedFiles      = Purpose{"issued_list", access.Release, event.ActionAccess}
	ToViewIssuedFile       = Purpose{"issued_view", access.Release, event.ActionAccess}
	ToDownloadIssuedFile   = Purpose{"issued_download", access.Release, event.ActionReport}
	ToCheckIssuedFile      = Purpose{"issued_check", access.Release, event.ActionAccess}
	ToFindClientInternally = Purpose{"report_client", access.Monitor, event.ActionAccess}
	ToReportInternally     = Purpose{"report_internal", access.Monitor, event.ActionReport}
)

// ReadRequest says what is read and why.
type ReadRequest struct {
	Purpose  Purpose
	Criteria Criteria
	// LogSize, if set, reads the log as it was at an earlier Reading, so that pages do not shift.
	LogSize int64
	// AsGiven leaves out the sources' defaults and the staff list's names.
	AsGiven bool
	// Details is added to the log entry.
	Details event.Facts
}

// Reading is a permitted and logged view of the events that meet some criteria. It holds no lock.
type Reading struct {
	// LogSize is the number of batches in view. With the criteria, it reproduces the result.
	LogSize int64
	// LoggedAt is the time of the reading's own log entry.
	LoggedAt time.Time
	// People are the clients that the criteria named, if they named any.
	People []Person
	// Users are the same of the employees. There are several where namesakes, or ids that nothing links, match.
	Users []User
	// Progress, if the caller sets it, is told how many days of the period each pass has reached.
	Progress Progress

	store  *Store
	period event.Period
	// source is the number of the only source wanted, or 0.
	source int64
	filter filter
	// voids is every voided import, and hidden those that the reading leaves out.
	voids, hidden voidSet
	defaults      defaultsBySource
	staffNames    staffNames
	emptied       emptiedSet
	// incomplete is set if whole batches are gone, of which nothing says whether they belonged in the result.
	incomplete bool
	few        fewPostings
}

// Read is the only way to the log's events (L4). It checks the right and commits an entry about the
// reading before it returns; a refused attempt is logged too. If the entry cannot be written, nothing
// can be read.
func (s *Store) Read(ctx context.Context, actor access.Actor, request ReadRequest) (*Reading, error) {
	c := request.Criteria
	entry := actor.Entry(event.KindLogView, request.Purpose.action, request.Purpose.function, request.Details)
	if refusal := actor.Need(request.Purpose.right); refusal != nil {
		entry.Query, entry.Outcome = string(c.Facts()), event.OutcomeFailure
		// Hanging up must not keep a refusal out of the log.
		return nil, errors.Join(refusal, s.Log(context.WithoutCancel(ctx), entry))
	}
	r, err := s.plan(ctx, request)
	if err != nil {
		return nil, err
	}
	if err := errors.Join(r.narrowPeriod(ctx), r.nameClient(ctx, c, &entry)); err != nil {
		return nil, err
	}
	if !limits(c.Client) {
		c.Client = slicing.JoinBy(",", r.People, Person.Identifier)
	}
	entry.Query = string(c.Facts())
	entry.Details = string(request.Details.With("log_size", strconv.FormatInt(r.LogSize, 10)))
	err = s.Write(ctx, func(tx *Tx) error {
		r.LoggedAt = tx.Now()
		return errors.Join(r.noticeMissingBatches(tx), tx.Log(entry))
	})
	if err != nil {
		return nil, err
	}
	return r, nil
}

// plan fixes the log's size first, so that the people found and the batches read are of one moment.
func (s *Store) plan(ctx context.Context, request ReadRequest) (*Reading, error) {
	c := request.Criteria
	current, _, err := s.loadHead(ctx, s.readers)
	if err != nil {
		return nil, err
	}
	r := &Reading{store: s, period: c.Period, LogSize: current.Tree.Size}
	if request.LogSize > 0 {
		r.LogSize = min(r.LogSize, request.LogSize)
	}
	if r.voids, err = voidMemo.at(ctx, s, current); err != nil {
		return nil, err
	}
	if r.emptied, err = destructionMemo.at(ctx, s, current); err != nil {
		return nil, err
	}
	if !c.IncludeVoided {
		r.hidden = r.voids
	}
	if !request.AsGiven {
		if r.defaults, err = defaultsMemo.at(ctx, s, current); err != nil {
			return nil, err
		}
		if r.staffNames, err = staffNamesMemo.at(ctx, s, current); err != nil {
			return nil, err
		}
	}
	known := directory{s, r.LogSize, c.IncludeVoided}
	if c.Source != "" {
		r.source = s.keys.sourceNumber(c.Source)
	}
	var clientKeys, userKeys []string
	if c.HasClient() {
		clients, err := known.clients(ctx)
		if err != nil {
			return nil, err
		}
		if r.People, err = clients.findPeople(ctx, c); err != nil {
			return nil, err
		}
		for _, person := range r.People {
			for _, key := range person.Keys {
				clientKeys = append(clientKeys, string(key))
			}
		}
		// The product's own entries name clients that the directory does not list.
		for _, key := range c.People {
			clientKeys = append(clientKeys, string(key))
		}
		if len(c.People) == 0 && hetu.Shaped(c.Client) {
			clientKeys = append(clientKeys, string(event.HetuKey(hetu.Normalise(c.Client))))
		}
	}
	if limits(c.User) {
		users, err := known.findUsers(ctx, c.User)
		if err != nil {
			return nil, err
		}
		userKeys, r.Users = users.keys, users.people
	}
	r.filter = newFilter(c, clientKeys, userKeys, r.defaults)
	if doubted, err := indexDoubted.at(ctx, s, current); doubted || err != nil {
		r.filter.lookup = nil
	}
	return r, nil
}

// noticeMissingBatches counts the leaves. In a log of more than this many, that would slow every
// search, and is left to verification.
func (r *Reading) noticeMissingBatches(tx *Tx) error {
	const mostCounted = 500_000
	if tx.head.Tree.Size > mostCounted {
		return nil
	}
	// The version changes when anything but this process's writer has changed the database.
	var version int64
	err := tx.sql.QueryRowContext(tx.ctx, `PRAGMA data_version`).Scan(&version)
	if err != nil || version == tx.store.countedAt {
		return err
	}
	err = tx.sql.QueryRowContext(tx.ctx, `SELECT (SELECT count(*) FROM batch) < ?`, tx.head.Tree.Size).Scan(&r.incomplete)
	if err == nil && !r.incomplete {
		tx.store.countedAt = version
	}
	return err
}

// knownDamage is where the damage of each pass over the reading starts from.
func (r *Reading) knownDamage() (damage Damage) {
	if r.incomplete {
		damage.add([]event.Day{r.period.From, r.period.To})
	}
	return damage
}

// nameClient puts the client on the log entry where the reading is about one, so that looks at a
// client's log are found under that client.
func (r *Reading) nameClient(ctx context.Context, c Criteria, entry *event.Event) error {
	var client Alias
	switch {
	case len(r.People) == 1:
		client = r.People[0].Alias
	case len(r.People) == 0 && hetu.Valid(c.Client):
		client.Hetu = hetu.Normalise(c.Client)
	case len(c.Refs) == 1:
		for stored, err := range sealedBatches(ctx, r.store.readers, `position = ?`, c.Refs[0].Batch) {
			if err != nil {
				return err
			}
			// The other criteria may leave the row out.
			isInView := !r.hidden.has(stored.importID) && (r.source == 0 || r.source == stored.source)
			if b := r.store.keys.openBatch(stored); b != nil && isInView && len(r.filter.rows(stored.position, b)) == 1 {
				var e event.Event
				b.Event(c.Refs[0].Row, &e)
				client = aliasOf(&e)
			}
		}
	}
	// A client id means nothing outside its source, so only a hetu can carry the link.
	if client.Hetu != "" {
		entry.ClientHetu, entry.ClientFamilyName, entry.ClientGivenNames = client.Hetu, client.FamilyName, client.GivenNames
	}
	return nil
}

// narrowPeriod drops the days before and after the log, whose months would each be looked up.
func (r *Reading) narrowPeriod(ctx context.Context) error {
	var first, last int64
	err := r.store.readers.QueryRowContext(ctx,
		`SELECT coalesce((SELECT min(day) FROM batch), 0), coalesce((SELECT max(day) FROM batch), 0)`).Scan(&first, &last)
	r.period = event.Period{From: max(r.period.From, storedDay(first), event.FirstDay), To: min(r.period.To, storedDay(last), event.LastDay)}
	return explain(err)
}
