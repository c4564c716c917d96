package detect

import (
	"slices"

	"omavalvonta/internal/event"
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
	// Hours counts people's accesses by the hour of the day.
	Hours          [24]int `json:"hours"`
	SpecialReasons int     `json:"special_reasons"`
	FailedLogins   int     `json:"failed_logins"`
	Inputs         Inputs  `json:"inputs"`
	// Disclosures counts those to others by the outcome of their check.
	Disclosures map[string]int `json:"disclosures,omitempty"`
}

// Add adds another day.
func (f *Figures) Add(other Figures) {
	if f.Accesses == nil {
		f.Accesses, f.Disclosures = map[string]int{}, map[string]int{}
	}
	f.Events, f.SpecialReasons, f.FailedLogins = f.Events+other.Events, f.SpecialReasons+other.SpecialReasons, f.FailedLogins+other.FailedLogins
	for name, count := range other.Accesses {
		f.Accesses[name] += count
	}
	for outcome, count := range other.Disclosures {
		f.Disclosures[outcome] += count
	}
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
		day           = Day{Figures: Figures{Day: rows[0].day, Accesses: map[string]int{}}, Letters: map[int64]string{}}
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
