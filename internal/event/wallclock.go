package event

import "time"

// FromWallClock reads a time that has no zone, given as if in UTC, as Helsinki's. The remark is empty
// unless the clocks changed then: the repeated hour is taken the first time, and the missing one as winter time.
func FromWallClock(wall time.Time) (instant time.Time, remark string) {
	inOffset := func(hours int) (instant time.Time, fits bool) {
		instant = wall.Add(-time.Duration(hours) * time.Hour).In(Helsinki)
		_, offset := instant.Zone()
		return instant, offset == hours*60*60
	}
	winter, isWinter := inOffset(2)
	summer, isSummer := inOffset(3)
	switch {
	case isSummer && isWinter:
		return summer, RemarkRepeatedHour
	case isSummer:
		return summer, ""
	case isWinter:
		return winter, ""
	}
	return winter, RemarkMissingHour
}
