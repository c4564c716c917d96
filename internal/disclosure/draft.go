package disclosure

import (
	"context"
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"errors"
	"slices"
	"time"

	"omavalvonta/internal/access"
	"omavalvonta/internal/event"
	"omavalvonta/internal/fault"
	"omavalvonta/internal/i18n"
	"omavalvonta/internal/wills"
	"omavalvonta/store"
)

// Draft is a notice that has been checked but not saved.
type Draft struct {
	Notice
	// ByWill is what the permit and bans say, even where another basis stands in their place.
	ByWill wills.Verdict
	// Doubtful has the bans that only a person can judge. It is empty without the wills right.
	Doubtful wills.State
	Updated  time.Time
	// Digest stands for the facts and the verdicts, so that no one saves what they have not seen.
	Digest string

	client store.Person
}

// Check says whether the permit and bans allow the disclosure. That tells of the client's wills, and is logged.
func (d Desk) Check(ctx context.Context, f Facts) (draft Draft, err error) {
	if err := d.Actor.Need(access.Release); err != nil {
		return draft, err
	}
	draft.client, err = wills.FindPerson(ctx, d.Store, f.Hetu)
	if err = errors.Join(err, f.check(d.Store.Now())); err != nil {
		return Draft{}, err
	}
	judge, judgeErr := NewJudge(ctx, d.Store)
	history, err := wills.HistoryOf(ctx, d.Store, draft.client.Hetus()...)
	if err = errors.Join(judgeErr, err); err != nil {
		return Draft{}, err
	}
	f.Hetu = draft.client.Hetu
	draft.Notice = Notice{Facts: f, ClientName: draft.client.FullName(), Verdict: judge.facts(f, history)}
	draft.ByWill, draft.Updated = history.Judge(judge.disclosure(f)), history.Updated()
	if d.Actor.Rights.Has(access.Wills) {
		draft.Doubtful = history.DoubtfulBans(judge.disclosure(f))
	} else if f.RuledOut {
		return Draft{}, d.Actor.Need(access.Wills)
	}
	seen, err := json.Marshal(draft)
	sum := sha256.Sum256(seen)
	draft.Digest = hex.EncodeToString(sum[:16])
	if err = errors.Join(err, d.Store.Log(ctx, wills.Use(d.Actor, draft.client, event.ActionAccess, "wills_checked", "will.title"))); err != nil {
		return Draft{}, err
	}
	return draft, nil
}

// Save finishes a draft of Check's. One that the will forbids is kept too, once that is confirmed: the
// register must say what happened.
func (d Desk) Save(ctx context.Context, draft Draft, confirmed bool) (id int64, err error) {
	if err := d.Actor.Need(access.Release); err != nil {
		return 0, err
	}
	if draft.Verdict.Outcome() == wills.Forbidden && !confirmed {
		return 0, fault.InField("confirmed", "notice.confirm_first")
	}
	n := draft.Notice
	err = d.Store.Write(ctx, func(tx *store.Tx) error {
		earlier, err := noticesOf(tx.Context(), tx, draft.client)
		if err != nil {
			return err
		}
		if i := slices.IndexFunc(earlier, n.repeats); i >= 0 {
			return fault.New(fault.Conflict, "notice.made_already", earlier[i].Number())
		}
		if n.ID, err = notices.NextID(tx); err != nil {
			return err
		}
		n.Recorded = d.Actor.Stamp(tx.Now())
		made := n.marked(wills.Use(d.Actor, draft.client, event.ActionOriginate, "notice_made", "notice.one_name"))
		if n.LoggedRecipient == "" {
			err = tx.LogAt(d.disclosureEntry(n, made), n.At)
		}
		day := event.DayOf(n.At)
		return errors.Join(err, notices.PutOwned(tx, n.ID, ownerOf(tx, n.Hetu), n), unfiled.Put(tx, n.ID, waiting{n.ID, n.Deadline()}),
			tx.Touch(event.Period{From: day, To: day}), tx.Log(made))
	})
	return n.ID, err
}

// repeats catches a second press of the button, and a second notice of one event.
func (n Notice) repeats(other Notice) bool {
	if !n.At.Equal(other.At) {
		return false
	}
	other.At = n.At
	return n.Facts == other.Facts || n.LoggedRecipient != "" && n.LoggedRecipient == other.LoggedRecipient
}

func (n Notice) marked(entry event.Event) event.Event {
	entry.Details, entry.Purpose = string(n.facts()), event.Code(n.Purpose)
	if n.Hidden {
		entry.HiddenFromGuardian = event.True
	}
	if n.Withheld {
		entry.SpecialContent = event.True
	}
	return entry
}

// disclosureEntry puts the disclosure itself in the log, and so on the client's report for its day.
func (d Desk) disclosureEntry(n Notice, entry event.Event) event.Event {
	entry.Action, entry.Function, entry.AdminOnly, entry.Modality = event.ActionDisclose, "disclosed", event.Unknown, ""
	entry.Description, entry.DataIDs, entry.Encounter, entry.Register = n.Data, event.ListOf(n.ItemList()...), n.Encounter, event.Code(n.Register)
	entry.RecipientName, entry.ControllerName = n.Recipient, n.Controller
	if n.To == wills.ToClient {
		entry.RecipientName = i18n.Finnish.T("notice.sector.client")
	} else {
		entry.OtherControllerID, entry.OtherControllerName = n.RecipientID, n.Recipient
	}
	if n.DataFrom != 0 {
		entry.DataFrom = n.DataFrom.String()
	}
	if n.DataTo != 0 {
		entry.DataTo = n.DataTo.String()
	}
	if !event.SameName(n.Discloser, d.Actor.Name) && n.Discloser != d.Actor.Name {
		entry.UserID, entry.UserName, entry.IP, entry.Device, entry.OSUser = "", n.Discloser, "", "", ""
	}
	return entry
}
