package finding

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"omavalvonta/internal/access"
	"omavalvonta/internal/account"
	"omavalvonta/internal/detect"
	"omavalvonta/internal/event"
	"omavalvonta/internal/fault"
	"omavalvonta/store"
)

// Desk is the findings as one person works on them. Everything needs the monitor right.
type Desk struct {
	Store *store.Store
	Actor access.Actor
}

func (d Desk) today() event.Day { return event.DayOf(d.Store.Now()) }

func (d Desk) stamp() access.Stamp { return d.Actor.Stamp(d.Store.Now()) }

// look checks the right and logs a look at records that were made from the log (L4).
func (d Desk) look(ctx context.Context, purpose store.Purpose, period event.Period) (*store.Reading, error) {
	return d.Store.Read(ctx, d.Actor, store.ReadRequest{Purpose: purpose, Criteria: store.Criteria{Period: period}})
}

// List gives the findings that touch the period, the weightiest first.
func (d Desk) List(ctx context.Context, period event.Period) ([]Finding, error) {
	if _, err := d.look(ctx, store.ToListFindings, period); err != nil {
		return nil, err
	}
	all, err := findingMemo.Get(ctx, d.Store)
	return ranked(all, func(f Finding) bool { return f.Period.Overlaps(period) }), err
}

func ranked(all []Finding, keep func(Finding) bool) []Finding {
	kept := slices.DeleteFunc(slices.Clone(all), func(f Finding) bool { return !keep(f) })
	slices.SortStableFunc(kept, func(a, b Finding) int { return cmp.Or(b.Score-a.Score, cmp.Compare(b.Period.To, a.Period.To)) })
	return kept
}

// EventIDs lists those of a finding that List gave. An event with no id of its own is named by its place in the log.
func (d Desk) EventIDs(ctx context.Context, f Finding) ([]string, error) {
	if err := d.Actor.Need(access.Monitor); err != nil {
		return nil, err
	}
	episode, _, err := evidence.Get(ctx, d.Store, f.ID)
	var ids []string
	for _, mark := range episode.Events() {
		ids = append(ids, cmp.Or(mark.ID, mark.Ref().String()))
	}
	return ids, err
}

// Case is a finding with all that its review needs.
type Case struct {
	Finding
	Lines []Line
	// Clients are those of the Lines, in the order of their first events.
	Clients []store.Person
	// Missing counts the events that the log no longer gives, as they are voided, destroyed or damaged.
	Missing int
	// Others are the same user's other findings, the latest first.
	Others []Finding
	// IsOwn is set if the finding is about the actor, and Barred if someone else must therefore decide it.
	IsOwn, Barred bool
	// Next is the weightiest other finding that no one has taken up, or 0.
	Next int64

	reading *store.Reading
}

// Line is an event as it is shown for review.
type Line struct {
	event.Event
	Explanation detect.Explanation
}

// Get opens a finding.
func (d Desk) Get(ctx context.Context, id int64) (Case, error) {
	return d.open(ctx, id, store.ToViewFinding)
}

func (d Desk) open(ctx context.Context, id int64, purpose store.Purpose) (c Case, err error) {
	if c.Finding, err = d.load(ctx, d.Store, id); err != nil {
		return Case{}, err
	}
	episode, _, err := evidence.Get(ctx, d.Store, id)
	if err != nil {
		return Case{}, err
	}
	if c.Lines, c.reading, err = d.read(ctx, purpose, c.facts(), c.User, episode.Events()); err != nil {
		return Case{}, err
	}
	if c.Clients, err = d.clientsOf(ctx, c.Lines); err != nil {
		return Case{}, err
	}
	c.Missing = max(0, c.Events-len(c.Lines))
	all, memoErr := findingMemo.Get(ctx, d.Store)
	c.Others = ranked(all, func(f Finding) bool { return f.User.Key == c.User.Key && f.ID != id && f.State != Lapsed })
	slices.SortStableFunc(c.Others, func(a, b Finding) int { return cmp.Compare(b.Period.To, a.Period.To) })
	if waiting := ranked(all, func(f Finding) bool { return f.State == New && f.ID != id }); len(waiting) > 0 {
		c.Next = waiting[0].ID
	}
	c.IsOwn, c.Barred, err = d.partiality(ctx, c.User)
	return c, errors.Join(memoErr, err)
}

// read gives the marked events. Those that are no longer in their place are looked for by user and time.
func (d Desk) read(ctx context.Context, purpose store.Purpose, details event.Facts, user detect.User, marks []detect.Mark) ([]Line, *store.Reading, error) {
	if len(marks) == 0 {
		return nil, nil, fault.New(fault.Damaged, "store.records_damaged", evidence.Class)
	}
	criteria := store.Criteria{Period: periodOf(marks)}
	only, err := d.onlyClient(ctx, marks)
	if err != nil {
		return nil, nil, err
	}
	criteria.People = only
	wanted := map[int64]bool{}
	for _, mark := range marks {
		criteria.Refs, wanted[mark.Nanos] = append(criteria.Refs, mark.Ref()), true
	}
	gather := func() (events []event.Event, reading *store.Reading, err error) {
		if reading, err = d.Store.Read(ctx, d.Actor, store.ReadRequest{Purpose: purpose, Criteria: criteria, Details: details}); err != nil {
			return nil, nil, err
		}
		for e, err := range store.IntactOnly(reading.Events(ctx, store.OldestFirst)) {
			if err != nil {
				return nil, nil, err
			}
			if wanted[e.Time.UnixNano()] {
				events = append(events, *e)
			}
		}
		return events, reading, nil
	}
	events, reading, err := gather()
	if err == nil && len(events) < len(marks) && user.Key != "" {
		criteria.Refs, criteria.People, criteria.User = nil, nil, user.Identifier()
		events, reading, err = gather()
	}
	if err != nil {
		return nil, nil, err
	}
	lines, err := explained(ctx, d.Store, events)
	return lines, reading, err
}

// onlyClient names the client whose events all of these are, which puts the reading under that client in the log.
func (d Desk) onlyClient(ctx context.Context, marks []detect.Mark) ([]event.ClientKey, error) {
	if marks[0].Client == "" {
		return nil, nil
	}
	person, err := d.Store.Person(ctx, marks[0].Client)
	if err != nil || slices.ContainsFunc(marks, func(m detect.Mark) bool { return !slices.Contains(person.Keys, m.Client) }) {
		return nil, err
	}
	return person.Keys, nil
}

func (d Desk) clientsOf(ctx context.Context, lines []Line) (people []store.Person, err error) {
	seen := map[event.ClientKey]bool{"": true}
	for i := range lines {
		if key := lines[i].ClientKey(); !seen[key] {
			person, err := d.Store.Person(ctx, key)
			if err != nil {
				return nil, err
			}
			for _, linked := range person.Keys {
				seen[linked] = true
			}
			people = append(people, person)
		}
	}
	return people, nil
}

func explained(ctx context.Context, s *store.Store, events []event.Event) ([]Line, error) {
	explanations, err := Explain(ctx, s, events...)
	lines := make([]Line, len(events))
	for i := range events {
		lines[i] = Line{Event: events[i], Explanation: explanations[i]}
	}
	return lines, err
}

func (d Desk) load(ctx context.Context, v store.View, id int64) (Finding, error) {
	if err := d.Actor.Need(access.Monitor); err != nil {
		return Finding{}, err
	}
	f, found, err := findings.Get(ctx, v, id)
	if err == nil && !found {
		err = fault.New(fault.NotFound, "finding.not_found")
	}
	return f, err
}

// partiality says whether the user is the actor, and whether someone else could then review them. An
// account is known as a source's user by its login, the staff list's links or its name.
func (d Desk) partiality(ctx context.Context, user detect.User) (isOwn, barred bool, err error) {
	staff, staffErr := d.Store.Staff(ctx)
	accounts, accountErr := account.List(ctx, d.Store)
	ids, names := store.LinkedIDs(staff, event.Fold(user.ID)), []string{user.Name}
	for _, e := range staff {
		if slices.Contains(ids, event.Fold(e.UserID)) {
			names = append(names, e.Name)
		}
	}
	isUser := func(login, name string) bool {
		return slices.Contains(ids, event.Fold(login)) || slices.ContainsFunc(names, func(known string) bool { return event.SameName(known, name) })
	}
	isOwn = isUser(d.Actor.Login, d.Actor.Name)
	barred = isOwn && slices.ContainsFunc(accounts, func(a account.Account) bool {
		return !a.Disabled && a.Rights.Has(access.Monitor) && !isUser(a.Login, a.Name)
	})
	return isOwn, barred, errors.Join(staffErr, accountErr)
}

var errBarred = fault.New(fault.Forbidden, "finding.barred")
