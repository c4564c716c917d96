package atna

import (
	"cmp"
	"net/netip"
	"slices"
	"strings"

	"omavalvonta/internal/event"
)

// DICOM's participant roles (CID 402), which say what part someone had in a transfer and not who they are.
const (
	roleApplication      = "110150"
	roleLauncher         = "110151"
	roleDestination      = "110152"
	roleSource           = "110153"
	roleDestinationMedia = "110154"
	roleSourceMedia      = "110155"
)

var transferRoles = []string{roleApplication, roleLauncher, roleDestination, roleSource, roleDestinationMedia, roleSourceMedia}

// The values of UserTypeCode, which some archives add.
const (
	typePerson      = "1"
	typeApplication = "2"
)

// isRequestor takes a missing attribute as true, as RFC 3881 does.
func (p participant) isRequestor() bool {
	return !strings.EqualFold(string(p.Requestor), "false") && p.Requestor != "0"
}

// id is empty for what senders write where the schema requires an id and they have none.
func (p participant) id() string {
	id := string(p.ID)
	if slices.Contains([]string{"unknown", "-", "null"}, strings.ToLower(id)) || strings.HasSuffix(id, "/addressing/anonymous") {
		return ""
	}
	return id
}

// name is empty for XUA's "alias<user@issuer>", which is a login that a client must not see.
func (p participant) name() string {
	if strings.Contains(string(p.Name), "<") && strings.HasSuffix(string(p.Name), ">") {
		return ""
	}
	return string(p.Name)
}

// isAddress reports whether an id is a URL, a path, an IP address or a Windows computer's account.
func isAddress(id string) bool {
	_, err := netip.ParseAddr(id)
	return err == nil || strings.Contains(id, "://") || strings.HasPrefix(id, "/") || strings.HasSuffix(id, "$")
}

// isUser leans towards a person, since one taken for software would escape supervision.
func (p participant) isUser() bool {
	inTransfer := p.Roles.has(roleSource, roleDestination)
	switch id := p.id(); {
	case id == "" && p.name() == "", p.Type == typeApplication:
		return false
	case inTransfer && !p.isRequestor():
		return false // The other end, such as the recipient of an export.
	case p.Type == typePerson:
		return true
	case p.Roles.has(roleApplication, roleDestinationMedia, roleSourceMedia), strings.HasSuffix(id, "$"):
		return false
	case inTransfer && p.name() == "":
		// HL7 version 2 names a system as "facility|application".
		return !isAddress(id) && !strings.Contains(id, "|")
	}
	return true
}

// user prefers a requestor. DICOM allows only one, so beside a system a person may be marked as none.
func (m *message) user() (user participant, found bool) {
	best := 0
	for _, p := range m.Participants {
		rank := 1
		if p.isRequestor() {
			rank += 4
		}
		if !p.Roles.has(roleSource, roleDestination) {
			rank += 2
		}
		if p.name() != "" {
			rank++
		}
		if p.isUser() && rank > best {
			user, best = p, rank
		}
	}
	return user, best > 0
}

// setUser says who acted and from where, and returns what it had no field for.
func (m *message) setUser(e *event.Event, namesClient bool) []event.Extra {
	var requestor, application participant
	for _, p := range slices.Backward(m.Participants) {
		if p.isRequestor() && !p.isUser() {
			requestor = p
		} else if p.Roles.has(roleApplication) {
			application = p
		}
	}
	user, isPerson := m.user()
	e.UserID, e.UserName = user.id(), user.name()
	var roles []string
	for _, role := range user.Roles {
		if !slices.Contains(transferRoles, role.code()) {
			roles = append(roles, role.words())
		}
	}
	e.Roles = event.ListOf(roles...)

	place := string(cmp.Or(user.AccessPoint, requestor.AccessPoint, application.AccessPoint))
	if _, err := netip.ParseAddr(place); err == nil {
		e.IP = place
	} else {
		e.Device = place
	}

	machine, reporter := cmp.Or(requestor.id(), requestor.name()), string(m.Source.ID)
	switch {
	case isPerson:
		e.Software = reporter
	case namesClient && isAddress(machine):
		// A client's report names the software, but must show no device or address (LRY9.3).
		e.Software = cmp.Or(reporter, machine)
	default:
		e.Software = cmp.Or(machine, reporter, application.id())
	}
	extras := []event.Extra{{Name: "RequestingSystem", Value: machine}, {Name: "AuditSourceID", Value: reporter}}
	return slices.DeleteFunc(extras, func(extra event.Extra) bool { return extra.Value == e.Software })
}
