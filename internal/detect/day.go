package detect

import (
	"slices"

	"omavalvonta/internal/event"
	"omavalvonta/internal/i18n"
)

// Day is what became of one day's events.
type Day struct {
	Figures
	// Letters has, for each batch, the Explanation of each row, and a space for one that is no access.
	Letters map[int64]string
}

// Figures counts the sources' events of a day, or of a period. It says nothing of any person (LL3).
type Figures struct {
	Day    event.Day `json:"day"`
	Events int       `json:"events"`
	// Accesses counts those to a client's data by the Name of their explanation.
	Accesses map[string]int `json:"accesses"`
	// Unweighed counts the unexplained ones of which no_relationship could say nothing, as too little else is explained.
	Unweighed int `json:"unweighed,omitempty"`
	// Hours counts people's accesses by the hour of the day.
	Hours          [24]int          `json:"hours"`
	SpecialReasons int              `json:"special_reasons"`
	FailedLogins   int              `json:"failed_logins"`
	Inputs         Inputs           `json:"inputs"`
	Disclosures    DisclosureCounts `json:"disclosures,omitzero"`
}

// DisclosureCounts counts the disclosures to others by the outcome of their check.
type DisclosureCounts struct {
	Allowed      int `json:"allowed,omitempty"`
	NotCheckable int `json:"not_checkable,omitempty"`
	Forbidden    int `json:"forbidden,omitempty"`
}

// Add adds another day.
func (f *Figures) Add(other Figures) {
	if f.Accesses == nil {
		f.Accesses = map[string]int{}
	}
	f.Events, f.SpecialReasons, f.FailedLogins = f.Events+other.Events, f.SpecialReasons+other.SpecialReasons, f.FailedLogins+other.FailedLogins
	for name, count := range other.Accesses {
		f.Accesses[name] += count
	}
	f.Unweighed += other.Unweighed
	f.Disclosures.Allowed += other.Disclosures.Allowed
	f.Disclosures.NotCheckable += other.Disclosures.NotCheckable
	f.Disclosures.Forbidden += other.Disclosures.Forbidden
	for hour, count := range other.Hours {
		f.Hours[hour] += count
	}
	for _, input := range other.Inputs {
		f.Inputs.Add(input, true)
	}
}

// AllAccesses is the number of accesses to clients' data.
func (f Figures) AllAccesses() (total int) {
	for _, count := range f.Accesses {
		total += count
	}
	return total
}

// Explained is the number of accesses that have a reason.
func (f Figures) Explained() int { return f.AllAccesses() - f.Accesses[Unexplained.Name()] }

// Share writes a count as a part of all accesses. It is rounded, but never to all or to none.
func (f Figures) Share(lang i18n.Lang, count int) string {
	const whole = 1000
	all := max(f.AllAccesses(), 1)
	share := (2*whole*count + all) / (2 * all)
	if 0 < count && count < all {
		share = min(max(share, 1), whole-1)
	}
	return lang.Percent(share, whole)
}

// HasLogins reports whether the log has any, without which no count of failed ones means anything.
func (f Figures) HasLogins() bool { return slices.Contains(f.Inputs, LoginEvents) }

func (a *analysis) days() (days []Day) {
	rows := within(a.rows, a.judged.From, a.judged.To, func(r row) event.Day { return r.day })
	for len(rows) > 0 {
		ofDay := within(rows, rows[0].day, rows[0].day, func(r row) event.Day { return r.day })
		if day := a.dayOf(ofDay); day.Events > 0 {
			days = append(days, day)
		}
		rows = rows[len(ofDay):]
	}
	return days
}

func (a *analysis) dayOf(rows []row) Day {
	var (
		day           = Day{Figures: Figures{Day: rows[0].day, Accesses: map[string]int{}, Unweighed: a.unweighed[rows[0].day]}, Letters: map[int64]string{}}
		letters       = map[int64][]byte{}
		counts        [256]int
		seen          traits
		named, placed bool
	)
	for i := range rows {
		r := &rows[i]
		if r.traits.has(own) && !r.traits.has(access) {
			continue
		}
		day.Events++
		if seen |= r.traits; r.traits.has(loginFailed) {
			day.FailedLogins++
		}
		if r.why == NotAnAccess {
			continue
		}
		if counts[r.why]++; r.traits.has(reasoned) {
			day.SpecialReasons++
		}
		if r.why != Routine {
			day.Hours[r.minute/60]++
			named, placed = named || a.users[r.user].Name != "" && len(a.clients[r.client].familyName) > 0, placed || r.device != 0
		}
		ofBatch := letters[r.batch]
		for len(ofBatch) <= int(r.line) {
			ofBatch = append(ofBatch, ' ')
		}
		ofBatch[r.line], letters[r.batch] = byte(r.why), ofBatch
	}
	for batch, ofBatch := range letters {
		day.Letters[batch] = string(ofBatch)
	}
	for _, why := range Explanations {
		if counts[why] > 0 {
			day.Accesses[why.Name()] = counts[why]
		}
	}
	for input, shownBy := range map[Input]traits{
		RelationshipField: verified | denied, ActionField: writes, ReasonField: reasoned, ProtectedField: protected,
		RestrictionField: restricted, LoginEvents: loginSucceeded | loginFailed,
	} {
		day.Inputs.Add(input, seen&shownBy != 0)
	}
	day.Inputs.Add(NameFields, named)
	day.Inputs.Add(DeviceField, placed)
	slices.Sort(day.Inputs)
	return day
}
