package store

import (
	"encoding/binary"
	"fmt"
	"iter"
	"maps"
	"slices"
	"time"

	"github.com/klauspost/compress/s2"

	"omavalvonta/internal/event"
	"omavalvonta/internal/hetu"
	"omavalvonta/internal/seal"
	"omavalvonta/store/batch"
)

const (
	// stageMemory is how many bytes of rows wait in memory before all go to the spool.
	stageMemory = 16 << 20
	// stageBlock is the size at which one day's rows go there on their own.
	stageBlock = 1 << 20
	// A day that the file has moved on from goes there too, if it has this much.
	stageSmallBlock = 64 << 10
	// maxEventSize is far above what a file's row may hold, and far below what a batch can be opened with.
	maxEventSize = 32 << 20
)

// Stage gathers one source's events by day before any is stored. A file in any order therefore gives
// full batches, and one that turns out unreadable halfway leaves nothing in the log.
type Stage struct {
	store  *Store
	source string
	spool  *seal.Spool

	days     map[event.Day]*stagedDay
	buffered int
	events   int

	// Rows mostly come in time order, so the last day is the likely next one.
	current                  *stagedDay
	currentStart, currentEnd time.Time
	scratch                  []byte
	// spare is the buffer that was spilled last. Growing a new one for each day is slow.
	spare []byte
}

// stagedDay holds rows, each behind its length.
type stagedDay struct {
	spooled []spooledBlock
	buffer  []byte
	events  int
}

type spooledBlock struct {
	offset int64
	size   int
}

// NewStage starts a stage for a source. The caller closes it.
func (s *Store) NewStage(source string) *Stage {
	return &Stage{store: s, source: source, spool: s.NewSpool(), days: map[event.Day]*stagedDay{}}
}

// Close discards the stage.
func (st *Stage) Close() error { return st.spool.Close() }

// Len is the number of events added.
func (st *Stage) Len() int { return st.events }

// Period runs from the first staged day to the last. It is zero for an empty stage.
func (st *Stage) Period() event.Period {
	days := st.sortedDays()
	if len(days) == 0 {
		return event.Period{}
	}
	return event.Period{From: days[0], To: days[len(days)-1]}
}

func (st *Stage) sortedDays() []event.Day { return slices.Sorted(maps.Keys(st.days)) }

// Add stages a copy of the event, after setting its source and its default kind and normalising its hetu.
func (st *Stage) Add(e *event.Event) error {
	if st.current == nil || e.Time.Before(st.currentStart) || !e.Time.Before(st.currentEnd) {
		if err := st.turnTo(e.Time); err != nil {
			return err
		}
	}
	e.Source, e.ClientHetu = st.source, hetu.Normalise(e.ClientHetu)
	if e.Kind == "" {
		e.Kind = event.KindData
	}
	st.scratch = batch.AppendRow(st.scratch[:0], e)
	if len(st.scratch) > maxEventSize {
		return fmt.Errorf("an event of %d bytes cannot be stored", len(st.scratch))
	}
	day := st.current
	st.buffered -= cap(day.buffer)
	if day.buffer == nil {
		day.buffer, st.spare = st.spare, nil
	}
	day.buffer = append(binary.LittleEndian.AppendUint32(day.buffer, uint32(len(st.scratch))), st.scratch...)
	day.events++
	st.events++
	st.buffered += cap(day.buffer)

	if len(day.buffer) >= stageBlock {
		return st.spill(day)
	}
	if st.buffered >= stageMemory {
		for _, day := range st.days {
			if err := st.spill(day); err != nil {
				return err
			}
		}
	}
	return nil
}

func (st *Stage) turnTo(instant time.Time) error {
	if !Storable(instant) {
		return fmt.Errorf("event time in year %d cannot be stored", instant.Year())
	}
	if st.current != nil && len(st.current.buffer) >= stageSmallBlock {
		if err := st.spill(st.current); err != nil {
			return err
		}
	}
	day := event.DayOf(instant)
	if st.days[day] == nil {
		st.days[day] = &stagedDay{}
	}
	st.current, st.currentStart, st.currentEnd = st.days[day], day.Start(), (day + 1).Start()
	return nil
}

// Storable reports whether the log can hold an event of that time.
func Storable(instant time.Time) bool {
	return !instant.Before(event.FirstDay.Start()) && instant.Before((event.LastDay + 1).Start())
}

func (st *Stage) spill(day *stagedDay) error {
	if len(day.buffer) == 0 {
		return nil
	}
	st.scratch = s2.Encode(st.scratch[:cap(st.scratch)], day.buffer)
	day.spooled = append(day.spooled, spooledBlock{offset: st.spool.Size(), size: len(st.scratch)})
	st.buffered -= cap(day.buffer)
	day.buffer, st.spare = nil, day.buffer[:0]
	_, err := st.spool.Write(st.scratch)
	return explain(err)
}

// rows yields a day's rows in the order in which they were added.
func (st *Stage) rows(day event.Day) iter.Seq2[batch.Row, error] {
	return func(yield func(batch.Row, error) bool) {
		each := func(block string) bool {
			for block != "" {
				end := 4 + int(binary.LittleEndian.Uint32([]byte(block[:4])))
				if !yield(batch.Row(block[4:end]), nil) {
					return false
				}
				block = block[end:]
			}
			return true
		}
		var packed, plain []byte
		for _, block := range st.days[day].spooled {
			packed = slices.Grow(packed[:0], block.size)[:block.size]
			_, err := st.spool.ReadAt(packed, block.offset)
			if err == nil {
				plain, err = s2.Decode(plain[:cap(plain)], packed)
			}
			if err != nil {
				yield("", err)
				return
			}
			if !each(string(plain)) {
				return
			}
		}
		each(string(st.days[day].buffer))
	}
}
