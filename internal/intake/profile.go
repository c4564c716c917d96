package intake

import (
	"cmp"
	"context"
	"errors"
	"strings"

	"omavalvonta/internal/access"
	"omavalvonta/internal/event"
	"omavalvonta/internal/logfile"
	"omavalvonta/store"
)

// profiles has the id of the source that each belongs to.
var profiles = store.NewTable[logfile.Profile]("import_profile")

// withProfile adds the source's saved profile, unless the options bring their own.
func withProfile(ctx context.Context, v store.View, source Source, options logfile.Options) (logfile.Options, error) {
	if options.Profile != nil || source.ID == 0 {
		return options, nil
	}
	profile, found, err := profiles.Get(ctx, v, source.ID)
	if found {
		options.Profile = &profile
	}
	return options, err
}

// ProfileOf returns the saved profile of the source of that name, or nil.
func ProfileOf(ctx context.Context, v store.View, name string) (*logfile.Profile, error) {
	source, err := sourceNamed(ctx, v, name)
	if err != nil {
		return nil, err
	}
	options, err := withProfile(ctx, v, source, logfile.Options{})
	return options.Profile, err
}

// saveProfile logs what each column was taken for. The translated values may be personal, and are only counted.
func saveProfile(tx *store.Tx, actor access.Actor, source Source, profile logfile.Profile) error {
	var columns []string
	for _, rule := range profile.Columns {
		columns = append(columns, rule.Header+" → "+cmp.Or(rule.Target, "–"))
	}
	facts := event.Facts("").With("source", source.Name).With("columns", strings.Join(columns, ", ")).
		WithCount("translations", len(profile.Values))
	entry := actor.Entry(event.KindSettings, event.ActionAmend, "import_profile_saved", facts)
	return errors.Join(profiles.Put(tx, source.ID, profile), tx.Log(entry))
}

// settingsOf is the profile in use, or an empty one, under what the options say outright.
func settingsOf(options logfile.Options) logfile.Profile {
	var profile logfile.Profile
	if options.Profile != nil {
		profile = *options.Profile
	}
	profile.DateOrder = cmp.Or(options.DateOrder, profile.DateOrder)
	profile.Encoding = cmp.Or(options.Encoding, profile.Encoding)
	profile.Sheet = cmp.Or(options.Sheet, profile.Sheet)
	return profile
}

// forText suits the options to text that has been decoded and taken out of its sheet.
func forText(options logfile.Options) logfile.Options {
	options.Encoding, options.Sheet = "", ""
	if options.Profile != nil {
		profile := *options.Profile
		profile.Encoding, profile.Sheet = "", ""
		options.Profile = &profile
	}
	return options
}
