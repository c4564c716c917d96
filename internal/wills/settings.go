package wills

import (
	"context"
	"errors"
	"regexp"
	"strconv"

	"omavalvonta/internal/access"
	"omavalvonta/internal/event"
	"omavalvonta/internal/fault"
	"omavalvonta/store"
)

// Settings is what the organisation knows of the national texts. The program cannot fetch it.
type Settings struct {
	// TextVersion is that of the current informing text, such as 1.2.0.
	TextVersion string `json:"text_version,omitempty"`
	// RenewBefore, if set, is the day before which permits were given on an outdated form (LUO14).
	RenewBefore event.Day `json:"renew_before,omitempty"`
}

var settingsTable = store.NewTable[Settings]("will_settings")

var textVersion = regexp.MustCompile(`^(\d{1,4})\.(\d{1,4})(\.\d{1,4})?$`)

// parseTextVersion gives the major and minor parts. A patch calls for no new informing (INF7).
func parseTextVersion(text string) (parts [2]int, ok bool) {
	match := textVersion.FindStringSubmatch(text)
	if match == nil {
		return parts, false
	}
	parts[0], _ = strconv.Atoi(match[1])
	parts[1], _ = strconv.Atoi(match[2])
	return parts, true
}

func checkTextVersion(text string) error {
	if _, ok := parseTextVersion(text); !ok {
		return fault.InField("text_version", "will.bad_text_version")
	}
	return nil
}

// Settings returns them.
func (d Desk) Settings(ctx context.Context) (Settings, error) {
	settings, _, err := settingsTable.Get(ctx, d.Store, 1)
	return settings, err
}

// SetSettings replaces them, and logs it.
func (d Desk) SetSettings(ctx context.Context, settings Settings) error {
	err := d.Actor.Need(access.Wills)
	if err == nil && settings.TextVersion != "" {
		err = checkTextVersion(settings.TextVersion)
	}
	if err != nil {
		return err
	}
	facts := event.Facts("").With("version", settings.TextVersion)
	if settings.RenewBefore != 0 {
		facts = facts.With("renew_before", settings.RenewBefore.String())
	}
	return d.Store.Write(ctx, func(tx *store.Tx) error {
		return errors.Join(settingsTable.Put(tx, 1, settings), tx.Log(d.Actor.Entry(event.KindSettings, event.ActionAmend, "will_settings", facts)))
	})
}
