// Package notify says by e-mail, through the user's own SMTP server, that something waits in the
// program. A message is made from the organisation's name and counts, so it cannot hold personal data.
package notify

import (
	"cmp"
	"context"
	"errors"
	"net"
	"slices"
	"strings"

	"omavalvonta/internal/access"
	"omavalvonta/internal/event"
	"omavalvonta/internal/fault"
	"omavalvonta/internal/i18n"
	"omavalvonta/store"
)

// Security is how the connection is protected. Each has the label "notify.security.<name>".
type Security string

// The kinds of protection. Neither kind of TLS falls back to a plain connection.
const (
	StartTLS    Security = "starttls"
	ImplicitTLS Security = "tls"
	Unencrypted Security = "none"
)

// Securities lists them, the usual one first.
var Securities = []Security{StartTLS, ImplicitTLS, Unencrypted}

var usualPorts = map[Security]string{StartTLS: "587", ImplicitTLS: "465", Unencrypted: "25"}

// Settings say through which server to send, and to whom. The zero value is off.
type Settings struct {
	Enabled bool   `json:"enabled"`
	Server  string `json:"server" form:"server" validate:"max=253"`
	// Port is empty for the usual port of the Security.
	Port     string   `json:"port"`
	Security Security `json:"security" form:"security" validate:"oneof=starttls tls none"`
	Login    string   `json:"login" form:"smtp_login" validate:"max=254,line"`
	Password string   `json:"password" form:"smtp_password" validate:"max=500,line"`
	Sender   string   `json:"sender" form:"sender" validate:"max=400"`
	// Recipients are saved one address to an item. Save also takes items that list several.
	Recipients []string  `json:"recipients"`
	Lang       i18n.Lang `json:"lang" form:"message_lang" validate:"oneof=fi sv en"`
	// Link is the address at which the program is opened.
	Link string `json:"link" form:"link" validate:"max=200,line"`
}

var settingsRecords = store.NewTable[Settings]("email")

const onlyID = 1

// Load returns the settings, the password included: a page must not show it.
func Load(ctx context.Context, v store.View) (Settings, error) {
	settings, _, err := settingsRecords.Get(ctx, v, onlyID)
	return settings, err
}

func (s Settings) address() string {
	return net.JoinHostPort(s.Server, cmp.Or(s.Port, usualPorts[s.Security]))
}

// Save checks, logs (L5) and stores the settings. Those that are off may be incomplete. An empty
// password keeps the saved one, unless the server or port changes: that would hand it to someone else.
func Save(ctx context.Context, s *store.Store, actor access.Actor, typed Settings) error {
	if err := actor.Need(access.Admin); err != nil {
		return err
	}
	var newReaders bool
	err := s.Write(ctx, func(tx *store.Tx) error {
		saved, err := Load(tx.Context(), tx)
		if err != nil {
			return err
		}
		settings, err := typed.tidied()
		if typed.Password == "" && settings.Login != "" && settings.address() == saved.address() {
			settings.Password = saved.Password
		}
		if settings.Enabled {
			err = errors.Join(err, settings.missing())
		}
		if err != nil && typed.Password != "" {
			// The form comes back without it, and the old one would be kept unnoticed.
			err = errors.Join(err, fault.InField("smtp_password", "notify.invalid.password_again"))
		}
		if err != nil {
			return err
		}
		newReaders = !saved.Enabled || !slices.Equal(saved.Recipients, settings.Recipients)
		facts := settings.facts().WithFlag("email_password_changed", settings.Password != saved.Password)
		if err := tx.Log(actor.Entry(event.KindSettings, event.ActionAmend, "email_settings", facts)); err != nil {
			return err
		}
		return settingsRecords.Put(tx, onlyID, settings)
	})
	if err != nil {
		return err
	}
	return updateStatus(ctx, s, func(status *Status) {
		status.Retrying = false
		if newReaders {
			status.Told = Waiting{}
		}
	})
}

func (s Settings) facts() event.Facts {
	return event.Facts("").WithFlag("enabled", s.Enabled).WithFlag("disabled", !s.Enabled).
		With("email_server", s.Server).With("email_port", s.Port).With("email_security", string(s.Security)).
		With("account", s.Login).With("email_sender", s.Sender).With("email_recipients", strings.Join(s.Recipients, ", ")).
		With("email_lang", string(s.Lang)).With("address", s.Link)
}
