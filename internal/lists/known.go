package lists

import (
	"context"
	"slices"

	"omavalvonta/internal/event"
	"omavalvonta/internal/scrub"
	"omavalvonta/store"
)

// Known gathers for the scrubber every identifier in the log and the lists. The subject is the client
// whom the text is for, with any possible matches that were accepted as them.
func Known(ctx context.Context, s *store.Store, reading *store.Reading, subject ...store.Person) (scrub.Known, error) {
	identifiers, err := reading.Identifiers(ctx)
	if err != nil {
		return scrub.Known{}, err
	}
	staff, err := s.Staff(ctx)
	if err != nil {
		return scrub.Known{}, err
	}
	known := scrub.Known{Devices: identifiers.Devices}
	addStaff(&known, identifiers.Users, staff)

	var own []event.ClientKey
	for _, person := range subject {
		if own = append(own, person.Keys...); known.Subject.FamilyName+known.Subject.GivenNames == "" {
			known.Subject.FamilyName, known.Subject.GivenNames = person.FamilyName, person.GivenNames
		}
	}
	// A log has each client in several ways, which mostly differ in nothing that is used here.
	seen := make(map[[3]string]bool, identifiers.Aliases/2)
	known.OtherClients = make([]scrub.Person, 0, identifiers.Aliases/2)
	for alias := range identifiers.Clients {
		if slices.Contains(own, alias.Key()) {
			known.Subject.IDs = append(known.Subject.IDs, alias.ID)
		} else if other := [3]string{alias.FamilyName, alias.GivenNames, alias.ID}; !seen[other] {
			seen[other] = true
			known.OtherClients = append(known.OtherClients, scrub.Person{FamilyName: alias.FamilyName, GivenNames: alias.GivenNames, IDs: []string{alias.ID}})
		}
	}
	return known, nil
}

// addStaff hides a protected employee under every name that any source has given any of their ids.
func addStaff(known *scrub.Known, users []store.User, staff []store.Employee) {
	var hiddenIDs, hiddenNumbers []string
	for _, e := range staff {
		known.Logins, known.StaffHetus = append(known.Logins, e.IDs()...), append(known.StaffHetus, e.Hetu)
		if known.StaffNames = append(known.StaffNames, e.Name); e.HideName {
			hiddenIDs, hiddenNumbers = append(hiddenIDs, store.LinkedIDs(staff, e.IDs()...)...), append(hiddenNumbers, e.RegisterNumber, e.Hetu)
		}
	}
	for _, e := range staff {
		if slices.Contains(hiddenIDs, event.Fold(e.UserID)) {
			known.HiddenNames = append(known.HiddenNames, e.Name)
		}
	}
	isHiddenNumber := func(number string) bool { return number != "" && slices.Contains(hiddenNumbers, number) }
	for _, user := range users {
		known.Logins, known.StaffNames = append(known.Logins, user.ID, user.OSUser), append(known.StaffNames, user.Name)
		if slices.Contains(hiddenIDs, event.Fold(user.ID)) || isHiddenNumber(user.RegisterNumber) || isHiddenNumber(user.ID) {
			known.HiddenNames, known.Logins = append(known.HiddenNames, user.Name), append(known.Logins, user.RegisterNumber)
		}
	}
}
