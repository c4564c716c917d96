package atna

import (
	"cmp"
	"encoding/xml"
	"slices"
	"strconv"
	"strings"

	"omavalvonta/internal/event"
	"omavalvonta/internal/fault"
)

// maxDepth is far above the four levels that the schema has.
const maxDepth = 32

// message is what is read of an AuditMessage. The rest stays in the event's original.
type message struct {
	Event        identification `xml:"EventIdentification"`
	Participants []participant  `xml:"ActiveParticipant"`
	Source       auditSource    `xml:"AuditSourceIdentification"`
	Objects      []object       `xml:"ParticipantObjectIdentification"`
}

type identification struct {
	Action      value `xml:"EventActionCode,attr"`
	Time        value `xml:"EventDateTime,attr"`
	Outcome     value `xml:"EventOutcomeIndicator,attr"`
	OutcomeText value `xml:"EventOutcomeDescription"`
	ID          coded `xml:"EventID"`
	Types       codes `xml:"EventTypeCode"`
	Purposes    codes `xml:"PurposeOfUse"`
}

type participant struct {
	ID          value `xml:"UserID,attr"`
	Name        value `xml:"UserName,attr"`
	Requestor   value `xml:"UserIsRequestor,attr"`
	Type        value `xml:"UserTypeCode,attr"`
	AccessPoint value `xml:"NetworkAccessPointID,attr"`
	Roles       codes `xml:"RoleIDCode"`
}

type auditSource struct {
	ID   value `xml:"AuditSourceID,attr"`
	Site value `xml:"AuditEnterpriseSiteID,attr"`
}

type object struct {
	ID     value `xml:"ParticipantObjectID,attr"`
	Type   value `xml:"ParticipantObjectTypeCode,attr"`
	Role   value `xml:"ParticipantObjectTypeCodeRole,attr"`
	IDType coded `xml:"ParticipantObjectIDTypeCode"`
	Name   value `xml:"ParticipantObjectName"`
	Query  value `xml:"ParticipantObjectQuery"`
}

// value is text on one line, with no space around it.
type value string

// UnmarshalText tidies every attribute and element as it is read.
func (v *value) UnmarshalText(text []byte) error {
	*v = value(event.OneLine(string(text)))
	return nil
}

// coded has the attributes as DICOM spells them, and as RFC 3881 does.
type coded struct {
	DICOMCode  value `xml:"csd-code,attr"`
	DICOMLabel value `xml:"originalText,attr"`
	RFCCode    value `xml:"code,attr"`
	RFCLabel   value `xml:"displayName,attr"`
	System     value `xml:"codeSystem,attr"`
	SystemName value `xml:"codeSystemName,attr"`
}

func (c coded) code() string  { return string(cmp.Or(c.DICOMCode, c.RFCCode)) }
func (c coded) label() string { return string(cmp.Or(c.DICOMLabel, c.RFCLabel)) }
func (c coded) words() string { return cmp.Or(c.label(), c.code()) }

type codes []coded

func (c codes) find(wanted ...string) (coded, bool) {
	if i := slices.IndexFunc(c, func(one coded) bool { return slices.Contains(wanted, one.code()) }); i >= 0 {
		return c[i], true
	}
	return coded{}, false
}

func (c codes) has(wanted ...string) bool {
	_, found := c.find(wanted...)
	return found
}

// decode reads a message that starts on the given line. Go's parser knows only XML's five own
// entities and fetches nothing, so a declared entity is an error and is never expanded.
func decode(text string, firstLine int) (*message, *fault.Error) {
	tokens := &limitedTokens{decoder: xml.NewDecoder(strings.NewReader(text))}
	var m message
	err := xml.NewTokenDecoder(tokens).Decode(&m)
	if problem := fault.As(err); problem != nil {
		return nil, problem
	} else if err != nil {
		line, _ := tokens.decoder.InputPos()
		return nil, fault.New(fault.Invalid, "atna.broken", strconv.Itoa(firstLine+line-1))
	}
	return &m, nil
}

type limitedTokens struct {
	decoder *xml.Decoder
	depth   int
}

// Token refuses nesting past maxDepth.
func (l *limitedTokens) Token() (xml.Token, error) {
	token, err := l.decoder.RawToken()
	switch token.(type) {
	case xml.StartElement:
		if l.depth++; l.depth > maxDepth {
			return nil, fault.New(fault.TooLarge, "atna.too_deep", strconv.Itoa(maxDepth))
		}
	case xml.EndElement:
		l.depth--
	}
	return token, err
}
