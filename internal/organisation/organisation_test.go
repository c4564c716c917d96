package organisation_test

import (
	"testing"

	"omavalvonta/internal/access"
	"omavalvonta/internal/fault"
	"omavalvonta/internal/organisation"
	"omavalvonta/internal/testsite"
)

func TestChange(t *testing.T) {
	site, ctx := testsite.New(t), t.Context()
	typed := organisation.Organisation{Name: " Apteekki Oy ", BusinessID: "FI01234562", Demo: true}
	if err := organisation.Change(ctx, site.Store, access.System(access.Place{}), typed); fault.CodeOf(err) != fault.Forbidden {
		t.Errorf("without the right: %v", err)
	}
	if err := organisation.Change(ctx, site.Store, site.Actor, organisation.Organisation{Name: "x"}); fault.CodeOf(err) != fault.Invalid {
		t.Errorf("without a Y-tunnus: %v", err)
	}
	if err := organisation.Change(ctx, site.Store, site.Actor, typed); err != nil {
		t.Fatal(err)
	}
	if got, err := organisation.Get(ctx, site.Store); err != nil || got != (organisation.Organisation{Name: "Apteekki Oy", BusinessID: "0123456-2"}) {
		t.Errorf("%+v, %v", got, err)
	}
	if entries := site.Own("organisation"); len(entries) != 2 || entries[1].Details != "organisation=Apteekki Oy; business_id=0123456-2" {
		t.Errorf("%+v", entries)
	}
}
