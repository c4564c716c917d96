package event

// ComesOfAge is the eighteenth birthday of someone born on the day.
func (d Day) ComesOfAge() Day { return d.AddMonths(18 * 12) }
