package intake

import (
	"context"
	"errors"
	"slices"

	"omavalvonta/internal/access"
	"omavalvonta/internal/event"
	"omavalvonta/internal/fault"
	"omavalvonta/internal/logfile"
	"omavalvonta/store"
)

// Mapping says how the columns of a previewed file are known.
type Mapping uint8

// The states of a mapping.
const (
	// NoColumns is content that has nothing to map, such as audit messages.
	NoColumns Mapping = iota
	// Recognised columns need no profile.
	Recognised
	// Saved is the source's profile, which fits.
	Saved
	// Guessed is a layout that is new to the source.
	Guessed
	// Outdated is a guess, made because the source's profile no longer fits.
	Outdated
	// Edited is the user's own.
	Edited
)

// IsNew reports whether importing saves the mapping as the source's profile.
func (m Mapping) IsNew() bool { return m >= Guessed }

// Preview is what an import would do. It holds client data: call LogLook before showing it.
type Preview struct {
	Receipt
	Glimpse
	// Options imports exactly what was previewed.
	Options Options
	// Problem is what keeps the whole file out, or nil.
	Problem   *fault.Error
	NewSource bool
	// Earlier are the imports whose events this one may store again, as they were read another way.
	Earlier []Receipt
	// NeedsStaffList and NeedsClientList say that the file lacks names or hetus, and no list gives them.
	NeedsStaffList, NeedsClientList bool

	Mapping    Mapping
	Inspection logfile.Inspection
	// Profile holds the columns and settings as they were read.
	Profile logfile.Profile
}

// Importable reports whether there is an event to import.
func (p *Preview) Importable() bool { return p.Problem == nil && p.Stored+p.Duplicate > 0 }

// LacksActions reports whether the file's uses of client data would be stored with no word of what was done.
func (p *Preview) LacksActions() bool {
	return p.Mapping != NoColumns && p.WithClient > 0 && !p.hasAction
}

// IsMessages reports whether the file is of a standard that leaves nothing to set.
func (p *Preview) IsMessages() bool {
	return !slices.Contains([]string{"", "csv", "xlsx", "json", "jsonl"}, p.Format)
}

// LogLook checks the right and logs that the preview is being looked at (L4).
func (p *Preview) LogLook(ctx context.Context, s *store.Store, actor access.Actor) error {
	_, err := s.Read(ctx, actor, store.ReadRequest{
		Purpose: store.ToPreviewImport, Criteria: store.Criteria{Period: event.AllTime}, Details: p.fileFacts(),
	})
	return err
}

// dryRun makes a fault in the content the preview's Problem.
func (p *Preview) dryRun(do func(Options) (Result, error)) error {
	options := p.Options
	p.Glimpse = Glimpse{}
	options.DryRun, options.glimpse = true, &p.Glimpse
	result, err := do(options)
	p.Receipt = result.Receipt
	if p.Problem = fault.As(err); p.Problem == nil || p.Source == "" {
		return err
	}
	return nil
}

// CheckSource refuses a name that no source may have.
func CheckSource(ctx context.Context, v store.View, name string) error {
	_, err := sourceNamed(ctx, v, name)
	return err
}

// PreviewFile reads the whole file and stores nothing. A layout that neither the reader nor the
// source's profile knows is read by a guess, which the user may correct in options.Read.Profile.
func PreviewFile(ctx context.Context, s *store.Store, actor access.Actor, file File, options Options) (*Preview, error) {
	p := &Preview{Options: options}
	importFile := func(options Options) (Result, error) { return ImportFile(ctx, s, actor, file, options) }
	if err := p.dryRun(importFile); err != nil {
		return nil, err
	}
	source, err := sourceNamed(ctx, s, options.Source)
	if err != nil {
		return nil, err
	}
	if p.Options.Read, err = withProfile(ctx, s, source, options.Read); err != nil {
		return nil, err
	}
	p.NewSource, p.Profile = source.ID == 0, settingsOf(p.Options.Read)
	if !p.IsMessages() {
		if err := p.inspect(ctx, file, options.Read.Profile != nil); err != nil {
			return nil, err
		}
	}
	if p.Mapping == Guessed || p.Mapping == Outdated {
		if err := p.dryRun(importFile); err != nil {
			return nil, err
		}
	}
	p.Options.SaveProfile = p.Mapping.IsNew()
	return p, errors.Join(p.findEarlier(ctx, s), p.findMissingLists(ctx, s))
}

// inspect settles the mapping, from how the first dry run went.
func (p *Preview) inspect(ctx context.Context, file File, edited bool) error {
	inspection, err := logfile.Inspect(ctx, file.Content, p.Options.Read)
	if err != nil || len(inspection.Headers) == 0 {
		if fault.As(err) != nil {
			return nil //nolint:nilerr // The dry run has said what is wrong, if anything is.
		}
		return err
	}
	p.Inspection = inspection
	misfit, profiled := p.Problem != nil && p.Problem.Code == fault.Conflict, p.Options.Read.Profile != nil
	switch {
	case misfit && !edited:
		p.Mapping = Outdated
	case misfit || !profiled && !inspection.Known:
		p.Mapping = Guessed
	case edited:
		p.Mapping = Edited
	case profiled:
		p.Mapping = Saved
	default:
		p.Mapping = Recognised
	}
	p.Profile.Columns, p.Profile.Values = inspection.Guess.Columns, inspection.Guess.Values
	if p.Mapping == Guessed || p.Mapping == Outdated {
		p.Options.Read = logfile.Options{Profile: &p.Profile}
	}
	return nil
}

func (p *Preview) findEarlier(ctx context.Context, s *store.Store) error {
	latest, err := Receipts(ctx, s, receiptsSearched)
	for _, other := range latest {
		if p.Stored == 0 || other.Source != p.Source || other.Void != nil || other.Stored == 0 || other.Format == "" {
			continue
		}
		isSameFile := other.SHA256 == p.SHA256 && !other.Finished.IsZero()
		isReadOtherwise := !p.IsMessages() && (other.ReadBy != p.ReadBy || p.Mapping == Outdated)
		if isSameFile || isReadOtherwise && other.Period.Overlaps(p.Period) {
			p.Earlier = append(p.Earlier, other)
		}
	}
	return err
}

func (p *Preview) findMissingLists(ctx context.Context, s *store.Store) error {
	staff, staffErr := store.StaffList.Extent(ctx, s)
	clients, clientErr := store.ClientList.Extent(ctx, s)
	p.NeedsStaffList = p.WithClient > 0 && !p.hasUserName && staff.Records == 0
	p.NeedsClientList = p.hasClientID && !p.hasHetu && clients.Records == 0
	return errors.Join(staffErr, clientErr)
}
