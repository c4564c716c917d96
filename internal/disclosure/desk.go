package disclosure

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"time"

	"omavalvonta/internal/access"
	"omavalvonta/internal/event"
	"omavalvonta/internal/fault"
	"omavalvonta/internal/wills"
	"omavalvonta/store"
)

// Desk is the disclosure register as one person uses it. Everything needs the release right.
type Desk struct {
	Store *store.Store
	Actor access.Actor
}

// The three tables share their ids. A notice is owned by its client's hetu.
var (
	notices = store.NewTable[Notice]("notice")
	filings = store.NewTable[access.Stamp]("notice_filed")
	// unfiled lets every page count them and open no personal data.
	unfiled = store.NewTable[waiting]("notice_unfiled")
)

type waiting struct {
	ID       int64     `json:"id"`
	Deadline time.Time `json:"deadline"`
}

func ownerOf(v store.View, code string) int64 { return store.NameID(v, "notice:"+code) }

func noticesOf(ctx context.Context, v store.View, client store.Person) (all []Notice, err error) {
	for _, code := range client.Hetus() {
		for n, err := range notices.Of(ctx, v, ownerOf(v, code)) {
			if err != nil {
				return nil, err
			}
			if n.Hetu == code {
				all = append(all, n)
			}
		}
	}
	return all, nil
}

// look checks the right and logs a look at the register, which is a log too (L4).
func (d Desk) look(ctx context.Context, purpose store.Purpose, details event.Facts, client ...event.ClientKey) error {
	_, err := d.Store.Read(ctx, d.Actor, store.ReadRequest{Purpose: purpose, Details: details, Criteria: store.Criteria{Period: event.AllTime, People: client}})
	return err
}

// Get gives a notice to be shown.
func (d Desk) Get(ctx context.Context, id int64) (Notice, error) {
	return d.open(ctx, id, store.ToViewNotice)
}

func (d Desk) open(ctx context.Context, id int64, purpose store.Purpose) (Notice, error) {
	n, err := d.load(ctx, d.Store, id)
	if err == nil {
		err = d.look(ctx, purpose, n.facts(), event.HetuKey(n.Hetu))
	}
	if err != nil {
		return Notice{}, err
	}
	return n, nil
}

func (d Desk) load(ctx context.Context, v store.View, id int64) (Notice, error) {
	if err := d.Actor.Need(access.Release); err != nil {
		return Notice{}, err
	}
	n, found, err := notices.Get(ctx, v, id)
	if err != nil || !found {
		return Notice{}, cmp.Or[error](err, fault.NoSuchPage())
	}
	n.Filed, _, err = filings.Get(ctx, v, id)
	return n, err
}

// Listed is how many filed notices List gives. A client's own are all found by hetu.
const Listed = 100

// List gives the notices not yet filed by deadline, and the latest filed ones. A hetu limits both to its client.
func (d Desk) List(ctx context.Context, typedHetu string) (open, filed []Notice, err error) {
	var (
		client store.Person
		ids    []int64
	)
	if typedHetu != "" {
		if client, err = wills.FindPerson(ctx, d.Store, typedHetu); err != nil {
			return nil, nil, err
		}
	}
	if err := d.look(ctx, store.ToListNotices, "", client.Keys...); err != nil {
		return nil, nil, err
	}
	if ids, err = d.listed(ctx, client); err != nil {
		return nil, nil, err
	}
	for _, id := range slices.Backward(ids) {
		n, err := d.load(ctx, d.Store, id)
		switch {
		case err != nil:
			return nil, nil, err
		case n.Filed.At.IsZero():
			open = append(open, n)
		default:
			filed = append(filed, n)
		}
	}
	slices.SortStableFunc(open, func(a, b Notice) int { return a.At.Compare(b.At) })
	return open, filed, nil
}

func (d Desk) listed(ctx context.Context, client store.Person) (ids []int64, err error) {
	var (
		some []Notice
		open []waiting
	)
	if len(client.Keys) > 0 {
		some, err = noticesOf(ctx, d.Store, client)
	} else if open, err = unfiled.All(ctx, d.Store); err == nil {
		some, err = notices.Latest(ctx, d.Store, Listed+len(open))
	}
	for _, n := range some {
		ids = append(ids, n.ID)
	}
	for _, w := range open {
		ids = append(ids, w.ID)
	}
	slices.Sort(ids)
	return slices.Compact(ids), err
}

// MarkFiled records that someone has entered the notice in Kanta, through a system that is connected to it.
func (d Desk) MarkFiled(ctx context.Context, id int64) error {
	return d.Store.Write(ctx, func(tx *store.Tx) error {
		n, err := d.load(tx.Context(), tx, id)
		if err != nil || !n.Filed.At.IsZero() {
			return err
		}
		return errors.Join(filings.Put(tx, id, d.Actor.Stamp(tx.Now())), unfiled.Delete(tx, id),
			tx.Log(d.Actor.Entry(event.KindApplication, event.ActionAmend, "notice_filed", n.facts())))
	})
}

// Summary counts the notices that are not marked as filed. It says nothing of any person.
type Summary struct {
	// Unfiled includes Late.
	Unfiled, Late int
}

// Summarise is cheap enough for every page.
func Summarise(ctx context.Context, s *store.Store) (Summary, error) {
	all, err := unfiled.All(ctx, s)
	summary := Summary{Unfiled: len(all)}
	for _, w := range all {
		if s.Now().After(w.Deadline) {
			summary.Late++
		}
	}
	return summary, err
}

// Expire deletes the notices of disclosures made twelve years ago.
func Expire(tx *store.Tx, expiry store.Expiry) error {
	gone, err := notices.DeleteWhere(tx, func(n Notice) bool { return expiry.Due(event.DayOf(n.At), event.HetuKey(n.Hetu)) })
	return errors.Join(err, filings.DeleteEach(tx, gone), unfiled.DeleteEach(tx, gone))
}
