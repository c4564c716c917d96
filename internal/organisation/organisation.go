// Package organisation holds the details of the clinic or pharmacy that keeps the log.
package organisation

import (
	"context"
	"strings"

	"omavalvonta/internal/access"
	"omavalvonta/internal/document"
	"omavalvonta/internal/event"
	"omavalvonta/internal/i18n"
	"omavalvonta/internal/validate"
	"omavalvonta/store"
)

// Organisation is the controller, as reports name it (LRY13, LRY14).
type Organisation struct {
	Name           string `json:"name" form:"organisation" validate:"required,max=200,line"`
	BusinessID     string `json:"business_id" form:"business_id" validate:"required,business_id"`
	ContactName    string `json:"contact_name" form:"contact_name" validate:"max=200,line"`
	ContactDetails string `json:"contact_details" form:"contact_details" validate:"max=400,line"`
	// Demo marks every page and report as made of invented data.
	Demo bool `json:"demo,omitempty"`
}

var records = store.NewTable[Organisation]("organisation")

const onlyID = 1

// Checked returns the details tidied, with a fault for each that is wrong.
func (o Organisation) Checked() (Organisation, error) {
	o.Name, o.BusinessID = strings.TrimSpace(o.Name), validate.NormaliseBusinessID(o.BusinessID)
	o.ContactName, o.ContactDetails = strings.TrimSpace(o.ContactName), strings.TrimSpace(o.ContactDetails)
	return o, validate.Struct(o)
}

// Get returns the organisation.
func Get(ctx context.Context, v store.View) (Organisation, error) {
	o, _, err := records.Get(ctx, v, onlyID)
	return o, err
}

// Put stores checked details and logs them (L5).
func Put(tx *store.Tx, actor access.Actor, o Organisation) error {
	facts := event.Facts("").With("organisation", o.Name).With("business_id", o.BusinessID).
		With("contact", strings.TrimSpace(o.ContactName+" "+o.ContactDetails))
	if err := tx.Log(actor.Entry(event.KindSettings, event.ActionAmend, "organisation", facts)); err != nil {
		return err
	}
	return records.Put(tx, onlyID, o)
}

// Change is an administrator's edit.
func Change(ctx context.Context, s *store.Store, actor access.Actor, o Organisation) error {
	if err := actor.Need(access.Admin); err != nil {
		return err
	}
	o, err := o.Checked()
	if err != nil {
		return err
	}
	return s.Write(ctx, func(tx *store.Tx) error {
		current, err := Get(tx.Context(), tx)
		if err != nil {
			return err
		}
		o.Demo = current.Demo
		return Put(tx, actor, o)
	})
}

// Letterhead is the organisation as the sender of a document.
func (o Organisation) Letterhead(lang i18n.Lang) document.Letterhead {
	return document.Letterhead{Name: o.Name, Details: lang.T("report.business_id", o.BusinessID)}
}
