package logfile

import (
	"slices"

	"omavalvonta/internal/event"
	"omavalvonta/internal/fault"
	"omavalvonta/internal/table"
)

// clientWatch looks for clients under a header that was not understood. The log cannot be edited,
// so events stored without them would be missing from their reports for good.
type clientWatch struct {
	usesClientData, sawHetu, sawClient bool
	// suspects are in the order in which they were first filled.
	suspects []*suspect
	byHeader map[string]*suspect
}

type suspect struct {
	header        string
	filled, hetus int
	// mayBeClient is a header such as Nimi.
	mayBeClient bool
}

func (w *clientWatch) see(e *event.Event, r *record) {
	if !e.Kind.UsesClientData() {
		return
	}
	w.usesClientData = true
	if w.sawHetu = w.sawHetu || e.ClientHetu != ""; w.sawHetu || r.layout.exported {
		return
	}
	w.sawClient = w.sawClient || e.ClientID != "" || e.ClientFamilyName != "" || e.ClientGivenNames != ""
	for i := range r.values {
		v := &r.values[i]
		isFreeText := v.role == roleField && v.field.Group == event.GroupWinHIT && !v.ownName && !r.layout.winHIT
		if v.text == "" || v.role != roleExtra && !isFreeText || isPlaceholder(v.text) {
			continue
		}
		if s := w.suspectFor(v.column, r.layout); s != nil {
			if s.filled++; holdsHetu(v.text) {
				s.hetus++
			}
		}
	}
}

// suspectFor is nil past the limit of columns, which JSON can exceed with keys that differ from row to row.
func (w *clientWatch) suspectFor(c *column, l *layout) *suspect {
	s := w.byHeader[c.header]
	if s == nil && len(w.suspects) < table.MaxColumns {
		s = &suspect{header: c.header, mayBeClient: !l.own && doubtfulClientHeaders[fold(c.name)] != "" && !l.has((*column).isClient)}
		if w.byHeader == nil {
			w.byHeader = map[string]*suspect{}
		}
		w.byHeader[c.header], w.suspects = s, append(w.suspects, s)
	}
	return s
}

func (w *clientWatch) refusal() error {
	if w.sawHetu {
		return nil
	}
	if i := slices.IndexFunc(w.suspects, func(s *suspect) bool { return 2*s.hetus > s.filled }); i >= 0 {
		return fault.New(fault.Invalid, "logfile.hetus_unmapped", named(w.suspects[i].header))
	}
	if i := slices.IndexFunc(w.suspects, func(s *suspect) bool { return s.mayBeClient }); i >= 0 && !w.sawClient {
		return fault.New(fault.Invalid, "logfile.clients_unmapped", named(w.suspects[i].header))
	}
	return nil
}
