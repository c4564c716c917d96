package notify

import (
	"errors"
	"net/mail"
	"net/netip"
	"net/url"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"omavalvonta/internal/fault"
	"omavalvonta/internal/validate"
)

const (
	maxRecipients    = 10
	maxAddressLength = 254
	// maxRecipientText leaves room for a name beside each address.
	maxRecipientText = 4000
)

var (
	hostPattern = regexp.MustCompile(`^[a-z0-9_-]+(\.[a-z0-9_-]+)*\.?$`)
	// An address of these characters needs no quoting in a header or a command, and can end neither.
	addressPattern = regexp.MustCompile(`^[A-Za-z0-9._%+'&=#-]+@[A-Za-z0-9.-]+$`)
)

// tidied returns the settings in their stored form, with a fault for each field that is filled in wrongly.
func (s Settings) tidied() (Settings, error) {
	s.Server = strings.ToLower(s.Server)
	for _, text := range []*string{&s.Server, &s.Port, &s.Login, &s.Sender, &s.Link} {
		*text = strings.TrimSpace(*text)
	}
	faults := []error{validate.Struct(s)}
	refuse := func(field, key string) { faults = append(faults, fault.InField(field, key)) }

	if ip, err := netip.ParseAddr(s.Server); s.Server != "" && !hostPattern.MatchString(s.Server) && (err != nil || ip.Zone() != "") {
		refuse("server", "notify.invalid.server")
	}
	if port, err := strconv.ParseUint(s.Port, 10, 16); s.Port != "" && (err != nil || port == 0) {
		refuse("port", "notify.invalid.port")
	}
	switch {
	case s.Security == Unencrypted && s.Login+s.Password != "":
		refuse("smtp_login", "notify.invalid.login_in_clear")
	case s.Login == "" && s.Password != "":
		refuse("smtp_login", "invalid.required")
	}
	if s.Link != "" && !isPlainLink(s.Link) {
		refuse("link", "notify.invalid.link")
	}
	if senders, err := parseAddresses("sender", s.Sender); err != nil {
		faults = append(faults, err)
	} else if len(senders) > 1 {
		refuse("sender", "notify.invalid.one_sender")
	} else {
		s.Sender = strings.Join(senders, "")
	}
	if recipients, err := parseRecipients(strings.Join(s.Recipients, "\n")); err != nil {
		faults = append(faults, err)
	} else {
		s.Recipients = recipients
	}
	return s, errors.Join(faults...)
}

// missing has a fault for each empty field that sending needs.
func (s Settings) missing() error {
	var faults []error
	need := func(field string, given bool) {
		if !given {
			faults = append(faults, fault.InField(field, "invalid.required"))
		}
	}
	need("server", s.Server != "")
	need("sender", s.Sender != "")
	need("recipients", len(s.Recipients) > 0)
	if s.Login != "" && s.Password == "" && s.Security != Unencrypted {
		faults = append(faults, fault.InField("smtp_password", "notify.invalid.password_needed"))
	}
	return errors.Join(faults...)
}

func isPlainLink(text string) bool {
	link, err := url.Parse(text)
	return err == nil && (link.Scheme == "http" || link.Scheme == "https") && link.Hostname() != "" &&
		link.User == nil && !strings.ContainsAny(text, "?# ")
}

func parseRecipients(text string) ([]string, error) {
	if len(text) > maxRecipientText {
		return nil, fault.InField("recipients", "invalid.max", strconv.Itoa(maxRecipientText))
	}
	recipients, err := parseAddresses("recipients", text)
	if len(recipients) > maxRecipients {
		return nil, fault.InField("recipients", "notify.invalid.too_many", strconv.Itoa(maxRecipients))
	}
	return recipients, err
}

// parseAddresses reads a list as mail programs copy it, and leaves out the names and any repeats.
func parseAddresses(field, text string) (addresses []string, err error) {
	for part := range strings.FieldsFuncSeq(text, func(r rune) bool { return r == '\n' || r == ';' }) {
		if part = strings.Trim(strings.TrimSpace(part), ","); part == "" {
			continue
		}
		list, err := mail.ParseAddressList(part)
		if err != nil || slices.ContainsFunc(list, isUnusual) {
			return nil, fault.InField(field, "notify.invalid.address", excerpt(part))
		}
		for _, one := range list {
			if !slices.ContainsFunc(addresses, func(known string) bool { return strings.EqualFold(known, one.Address) }) {
				addresses = append(addresses, one.Address)
			}
		}
	}
	return addresses, nil
}

func isUnusual(a *mail.Address) bool {
	return len(a.Address) > maxAddressLength || !addressPattern.MatchString(a.Address) || !parsesBare(a.Address)
}

// parsesBare is false for an address that only its quotes made valid, such as "a..b"@example.fi.
func parsesBare(address string) bool {
	_, err := mail.ParseAddress(address)
	return err == nil
}
