package event

import (
	"strings"

	"golang.org/x/text/unicode/norm"
)

// ClientKey is the strongest client identifier on an event. A person is a set of such keys.
type ClientKey string

// UserKey is the strongest user identifier on an event.
type UserKey string

// ClientFields are the fields that ClientKey depends on.
var ClientFields = []*Field{
	FieldSource, FieldOriginalSource, FieldClientHetu, FieldClientID,
	FieldClientFamilyName, FieldClientGivenNames, FieldClientBirthDate,
}

// UserFields are the fields that UserKey depends on.
var UserFields = []*Field{FieldUserID, FieldUserName, FieldSoftware}

// HetuKey is the key of the events that carry the hetu, which must be normalised.
func HetuKey(hetu string) ClientKey { return ClientKey("h" + hetu) }

// ClientIDKey is the key of a source's events that carry its client id and no hetu.
func ClientIDKey(origin, clientID string) ClientKey {
	return ClientKey("i" + origin + itemSeparator + Fold(clientID))
}

// ClientKey is empty where the event has no client.
func (e *Event) ClientKey() ClientKey {
	switch {
	case e.ClientHetu != "":
		return HetuKey(e.ClientHetu)
	case e.ClientID != "":
		return ClientIDKey(e.Origin(), e.ClientID)
	case e.ClientFamilyName != "" || e.ClientGivenNames != "" || e.ClientBirthDate != "":
		return ClientKey("n" + e.Origin() + itemSeparator + Fold(e.ClientName()) + itemSeparator + e.ClientBirthDate)
	}
	return ""
}

// UserKey is empty where the event has no user, which an import does not accept.
func (e *Event) UserKey() UserKey {
	switch {
	case e.UserID != "":
		return UserKey("i" + Fold(e.UserID))
	case e.UserName != "":
		return UserKey("n" + Fold(e.UserName))
	case e.Software != "":
		return UserKey("s" + Fold(e.Software))
	}
	return ""
}

// Fold gives the form in which identifiers and names are compared. Some systems write ä as an a
// and a combining mark, which looks the same.
func Fold(text string) string { return strings.ToLower(norm.NFC.String(strings.TrimSpace(text))) }

// Identifiers returns the hetu or the folded client id that the key was made of. Both are empty for a
// client known by name alone.
func (k ClientKey) Identifiers() (hetu, clientID string) {
	if hetu, found := strings.CutPrefix(string(k), "h"); found {
		return hetu, ""
	}
	if strings.HasPrefix(string(k), "i") {
		_, clientID, _ = strings.Cut(string(k), itemSeparator)
	}
	return "", clientID
}
