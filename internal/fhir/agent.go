package fhir

import (
	"cmp"
	"net/netip"
	"regexp"
	"slices"
	"strings"
)

// DICOM's roles in a transfer, which say what part someone had and not who they are.
const (
	roleApplication      = "110150"
	roleLauncher         = "110151"
	roleDestination      = "110152"
	roleSource           = "110153"
	roleDestinationMedia = "110154"
	roleSourceMedia      = "110155"
)

var (
	transferRoles = []string{roleApplication, roleLauncher, roleDestination, roleSource, roleDestinationMedia, roleSourceMedia}
	humanTypes    = []string{"humanuser", "UserOauthAgent", "UserSamlAgent"}
	// Programs, media, servers and organisations.
	otherTypes = []string{
		roleApplication, roleDestinationMedia, roleSourceMedia, "authserver", "datacollector", "dataprocessor", "DEV", "GRP", "homeCommunityId",
	}
	humanResources = []string{practitioner, practitionerRole, patient, "RelatedPerson", "Person"}

	hostName = regexp.MustCompile(`^[\w-]+(\.[\w-]+){2,}(:\d+)?$`)
)

// agent is someone or something that took part.
type agent struct {
	element       *node
	who           target
	name, network string
	// types has the roles too, since older senders mix the two.
	types       codings
	isRequestor bool
}

func (a *audit) agentOf(element *node) agent {
	found := agent{
		element: element, who: a.resolve(element.at("who")), types: element.codings("type", "role"),
		isRequestor: strings.EqualFold(element.text("requestor"), "true") || element.text("requestor") == "1",
	}
	found.name = cmp.Or(element.text("name"), found.who.display, found.who.name)
	found.network = cmp.Or(element.text("network", "address"), element.text("networkString"), element.text("networkUri"),
		a.resolve(element.at("networkReference")).label())
	found.network = strings.TrimPrefix(strings.TrimPrefix(found.network, "urn:ipv6:"), "urn:ipv4:")
	return found
}

func (g *agent) label() string {
	return cmp.Or(g.name, g.who.label(), g.who.hetu, g.who.registerNumber, g.element.text("altId"))
}

// ipAddress is empty for any other address.
func ipAddress(text string) string {
	if withPort, err := netip.ParseAddrPort(text); err == nil {
		return withPort.Addr().String()
	}
	if _, err := netip.ParseAddr(text); err == nil {
		return text
	}
	return ""
}

// isAddress reports whether a name is a URL, an OID, a host, an IP address or a Windows computer's account.
func isAddress(name string) bool {
	return strings.Contains(name, "://") || strings.HasPrefix(name, "urn:oid:") || strings.HasSuffix(name, "$") ||
		hostName.MatchString(name) || ipAddress(name) != ""
}

// saysHuman is whether the resource itself says so.
func (g *agent) saysHuman() bool {
	return slices.Contains(humanResources, g.who.resourceType) || g.who.resourceType == "" && g.types.has(humanTypes...)
}

// isHuman leans towards a person, since one taken for software would escape supervision.
func (g *agent) isHuman() bool {
	label := g.label()
	switch {
	case g.saysHuman():
		return true
	case label == "" || g.who.resourceType != "" || g.types.has(otherTypes...):
		return false
	case g.types.has(roleSource, roleDestination):
		// HL7 version 2 names a system as "facility|application".
		return g.isRequestor && !isAddress(label) && !strings.Contains(label, "|")
	case g.isRequestor:
		return true
	}
	return !isAddress(label) && !g.types.has("PROV", "custodian")
}

// isRecipient is whether the agent was given what was handed out.
func (g *agent) isRecipient() bool {
	return g.types.has(roleDestination, roleDestinationMedia) || !g.isRequestor && g.types.has("IRCP")
}

// rank says how likely the agent is to be the user. It is 0 for one who cannot be.
func (g *agent) rank(handsOut bool) int {
	isBystander := g.who.resourceType == patient || g.types.has("PAT") || handsOut && g.isRecipient()
	if !g.isHuman() || isBystander && !g.isRequestor {
		return 0
	}
	rank := 0
	// The signs, the strongest first. A token's bearer may be an agent with no id beside one who has it.
	for _, sign := range []bool{g.label() != "", g.isRequestor, g.saysHuman(), !g.types.has(roleSource, roleDestination), true} {
		if rank *= 2; sign {
			rank++
		}
	}
	return rank
}
