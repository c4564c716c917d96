package notify

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"omavalvonta/internal/access"
	"omavalvonta/internal/fault"
)

func faultFields(err error) string {
	var fields []string
	for _, found := range fault.All(err) {
		fields = append(fields, found.Field)
	}
	return strings.Join(slices.Compact(fields), " ")
}

func TestBadSettingsAreRefusedByField(t *testing.T) {
	r := newRig(t)
	good := r.settings
	var eleven []string
	for i := range maxRecipients + 1 {
		eleven = append(eleven, fmt.Sprintf("v%d@klinikka.example", i))
	}
	for _, c := range []struct {
		fields string
		change func(*Settings)
	}{
		{"server sender recipients", func(s *Settings) { s.Server, s.Sender, s.Recipients = "", "", []string{" ; "} }},
		{"server", func(s *Settings) { s.Server = "smtp.klinikka.example:587" }},
		{"port", func(s *Settings) { s.Port = "65536" }},
		{"security message_lang", func(s *Settings) { s.Security, s.Lang = "maybe", "de" }},
		{"smtp_login", func(s *Settings) { s.Login = "posti" }},
		{"smtp_password", func(s *Settings) { s.Security, s.Login = StartTLS, "posti" }},
		{"smtp_login smtp_password", func(s *Settings) { s.Security, s.Password = StartTLS, "secret" }},
		{"sender", func(s *Settings) { s.Sender += "\r\nBcc: x@muu.example" }},
		{"sender", func(s *Settings) { s.Sender += ", x@muu.example" }},
		{"recipients", func(s *Settings) { s.Recipients = []string{`"a> b"@klinikka.example`} }},
		{"recipients", func(s *Settings) { s.Recipients = []string{`"a..b"@klinikka.example`} }},
		{"recipients", func(s *Settings) { s.Recipients = []string{"väinö@klinikka.example"} }},
		{"recipients", func(s *Settings) { s.Recipients = eleven }},
		{"link", func(s *Settings) { s.Link = "javascript:alert(1)" }},
		{"link", func(s *Settings) { s.Link = "https://user:secret@klinikka.example" }},
	} {
		r.settings = good
		c.change(&r.settings)
		if got := faultFields(r.save()); got != c.fields {
			t.Errorf("%+v: faults in %q, wanted %q", r.settings, got, c.fields)
		}
	}
	if len(r.Own("email_settings")) != 1 {
		t.Error("refused settings were logged as saved")
	}
}

func TestAddressesAsPeoplePasteThem(t *testing.T) {
	got, err := parseRecipients("Väinö Öhman <a@k.example>; \"Valvoja, Vieno\" <b@k.example>;\r\n c@k.example, A@k.example,\r\n")
	if err != nil || !slices.Equal(got, []string{"a@k.example", "b@k.example", "c@k.example"}) {
		t.Error(got, err)
	}
}

func FuzzRecipients(f *testing.F) {
	f.Add("Vieno <a@k.example>; b@k.example\r\nBcc: c@k.example, \"d e\"@k.example")
	f.Add("a@k.example, B <b@k.example>")
	f.Fuzz(func(t *testing.T, text string) {
		addresses, _ := parseRecipients(text)
		again, err := parseRecipients(strings.Join(addresses, "\n"))
		if err != nil || !slices.Equal(again, addresses) || strings.ContainsAny(strings.Join(addresses, ""), "\r\n\x00 <>,:\"") {
			t.Errorf("%q, then %q, %v", addresses, again, err)
		}
	})
}

func TestThePasswordStaysWithItsServer(t *testing.T) {
	const password = "hyvin salainen"
	r := newRig(t)
	saved := func() string {
		settings, err := Load(t.Context(), r.Store)
		check(t, err)
		return settings.Password
	}
	r.settings.Security, r.settings.Login = StartTLS, "posti"
	base := r.settings
	for name, c := range map[string]struct {
		change       func(*Settings)
		faults, left string
	}{
		"unchanged":       {func(*Settings) {}, "", password},
		"off":             {func(s *Settings) { s.Enabled = false }, "", password},
		"new server":      {func(s *Settings) { s.Server = "muu.example" }, "smtp_password", password},
		"new port":        {func(s *Settings) { s.Port = "2525" }, "smtp_password", password},
		"new server, off": {func(s *Settings) { s.Server, s.Enabled = "muu.example", false }, "", ""},
		"no encryption":   {func(s *Settings) { s.Security, s.Login = Unencrypted, "" }, "", ""},
	} {
		r.settings = base
		r.settings.Password = password
		check(t, r.save())
		r.settings = base
		c.change(&r.settings)
		if got := faultFields(r.save()); got != c.faults || saved() != c.left {
			t.Errorf("%s: faults in %q, password %q", name, got, saved())
		}
	}
	log := fmt.Sprint(r.Own("email_settings"))
	if strings.Contains(log, password) || !strings.Contains(log, "email_password_changed=true") || !strings.Contains(log, recipient) {
		t.Error(log)
	}
}

func TestOnlyAnAdministrator(t *testing.T) {
	r := newRig(t)
	r.Actor.Rights = access.Rights{access.Monitor, access.Release, access.Wills}
	for _, err := range []error{r.save(), SendTest(t.Context(), r.Store, r.Actor)} {
		if fault.CodeOf(err) != fault.Forbidden {
			t.Error(err)
		}
	}
	r.received(0)
}
