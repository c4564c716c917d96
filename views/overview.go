package views

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"time"

	"omavalvonta/internal/access"
	"omavalvonta/internal/attention"
	"omavalvonta/internal/detect"
	"omavalvonta/internal/event"
	"omavalvonta/internal/finding"
	"omavalvonta/internal/integrity"
	"omavalvonta/internal/lists"
	"omavalvonta/internal/monitoring"
	"omavalvonta/store"
)

// OverviewLengths are the numbers of days that the charts can show, the default first.
var OverviewLengths = []int{30, 90, 365}

// OverviewScreen is the home page.
type OverviewScreen struct {
	attention.Now
	Today event.Day
	// Failure says why something could not be read.
	Failure string

	Status finding.Status
	Length int
	Period event.Period
	Days   []detect.Figures

	Hindrance finding.Hindrance
	Lists     lists.Summary
	HasSigned bool
}

// firstStep is one of the things that a new installation needs.
type firstStep struct {
	Path, Link, Hint string
	Done             bool
}

// firstSteps is empty once all are done. The lists are optional, so a signed record settles them too.
func (s OverviewScreen) firstSteps(ctx context.Context) []firstStep {
	hasLog, hasLists := s.Sources.Sources > 0 || len(s.Days) > 0, s.Lists != lists.Summary{}
	hasArchive := slices.ContainsFunc(s.Archives, func(f integrity.Folder) bool { return f.Scheduled || !f.Archived.IsZero() })
	if frameOf(ctx).Demo || hasLog && hasArchive && (hasLists || s.HasSigned) {
		return nil
	}
	return []firstStep{
		{"/sources/import", "overview.import", "overview.first.import", hasLog},
		{"/sources/lists", "overview.first.lists_link", "overview.first.lists", hasLists},
		{"/integrity/archive", "overview.first.archive_link", "overview.first.archive", hasArchive},
	}
}

// tile is one subject of the home page: how it stands, and where to deal with it.
type tile struct {
	Key, Path string
	Tone      Tone
	// The first line is the main one.
	Lines []string
}

// add takes the gravest line first.
func (ti *tile) add(shown bool, tone Tone, line string) {
	if shown {
		if len(ti.Lines) == 0 {
			ti.Tone = tone
		}
		ti.Lines = append(ti.Lines, line)
	}
}

func (s OverviewScreen) tiles(ctx context.Context) (tiles []tile) {
	if may(ctx, access.Monitor) {
		tiles = append(tiles, s.findingTile(ctx))
	}
	if may(ctx, access.Release) {
		tiles = append(tiles, s.requestTile(ctx), s.noticeTile(ctx))
	}
	if may(ctx, access.Monitor) || may(ctx, access.Release) || may(ctx, access.Admin) {
		tiles = append(tiles, s.sourceTile(ctx))
	}
	if may(ctx, access.Monitor) || may(ctx, access.Admin) {
		tiles = append(tiles, s.integrityTile(ctx), s.archiveTile(ctx))
	}
	return tiles
}

func (s OverviewScreen) findingTile(ctx context.Context) tile {
	ti, f := tile{Key: "finding.title", Path: "/findings"}, s.Findings
	ti.add(f.Breaches > 0, Bad, t(ctx, "overview.breach", moment(f.NextDeadline)))
	ti.add(f.New > 0, Warn, counted(ctx, "overview.new_findings", f.New))
	ti.add(s.Hindrance != "", Warn, t(ctx, "hindrance.short"))
	ti.add(f.UnderReview > 0, Info, counted(ctx, "overview.under_review", f.UnderReview))
	ti.add(f.Checklists > f.Breaches, Info, counted(ctx, "overview.checklists", f.Checklists))
	if len(ti.Lines) == 0 && s.RecordDue {
		ti.Path = "/findings/records"
	}
	ti.add(s.RecordDue, Info, t(ctx, "overview.record_due", monitoring.LastMonth(s.Today).Finnish()))
	ti.add(s.Status.Behind, Neutral, t(ctx, "finding.analysing"))
	ti.add(len(ti.Lines) == 0, Good, t(ctx, "overview.no_findings"))
	return ti
}

func (s OverviewScreen) requestTile(ctx context.Context) tile {
	ti, r := tile{Key: "request.title", Path: "/requests"}, s.Requests
	ti.add(r.Late > 0, Bad, counted(ctx, "overview.requests_late", r.Late))
	ti.add(r.DueSoon > 0, Warn, counted(ctx, "overview.requests_soon", r.DueSoon))
	ti.add(r.Open > 0, Info, counted(ctx, "overview.requests_open", r.Open, r.Next.Finnish()))
	ti.add(r.Open == 0, Good, t(ctx, "overview.no_requests"))
	return ti
}

func (s OverviewScreen) noticeTile(ctx context.Context) tile {
	ti, n := tile{Key: "notice.title", Path: "/disclosures"}, s.Notices
	ti.add(n.Late > 0, Bad, counted(ctx, "overview.notices_late", n.Late))
	if len(ti.Lines) == 0 && s.Findings.AgainstWill > 0 && may(ctx, access.Monitor) {
		ti.Path = "/findings"
	}
	ti.add(s.Findings.AgainstWill > 0, Warn, counted(ctx, "overview.against_will", s.Findings.AgainstWill))
	ti.add(n.Unfiled > n.Late, Warn, counted(ctx, "overview.notices_unfiled", n.Unfiled))
	ti.add(n.Unfiled == 0, Good, t(ctx, "overview.no_notices"))
	return ti
}

func (s OverviewScreen) sourceTile(ctx context.Context) tile {
	ti := tile{Key: "sources.title", Path: "/sources"}
	for _, source := range s.Sources.Troubled {
		ti.add(true, Warn, source.Name+": "+strings.ToLower(t(ctx, "health.problem."+string(source.Problems[0]))))
	}
	ti.add(s.Sources.Sources == 0, Warn, t(ctx, "overview.no_sources"))
	ti.add(len(ti.Lines) == 0, Good, counted(ctx, "overview.sources_fine", s.Sources.Sources))
	ti.add(!s.Sources.Last.IsZero(), Neutral, t(ctx, "overview.last_event", moment(s.Sources.Last)))
	return ti
}

func (s OverviewScreen) integrityTile(ctx context.Context) tile {
	ti, v := tile{Key: "integrity.title", Path: "/integrity"}, s.Verification
	ti.add(!v.Intact(), Bad, t(ctx, "overview.damaged"))
	if v.Intact() && s.PurgeWaits {
		ti.Path = "/integrity/retention"
	}
	ti.add(s.PurgeWaits, Warn, t(ctx, "overview.purge_waits"))
	ti.add(v.At.IsZero(), Neutral, t(ctx, "overview.unverified"))
	ti.add(v.Intact() && !v.At.IsZero(), Good, t(ctx, "overview.intact"))
	ti.add(!v.At.IsZero(), Neutral, t(ctx, "overview.verified", moment(v.At)))
	return ti
}

func (s OverviewScreen) archiveTile(ctx context.Context) tile {
	ti, latest := tile{Key: "overview.archive", Path: "/integrity/archive"}, s.Archives.Latest()
	ti.add(latest.Archived.IsZero(), Warn, t(ctx, "overview.no_archive"))
	ti.add(!latest.Archived.IsZero() && frameOf(ctx).ArchiveOverdue, Warn, t(ctx, "integrity.overdue_short"))
	ti.add(latest.Problem.Key != "", Warn, t(ctx, "overview.archive_failed"))
	ti.add(latest.SameDisk && !frameOf(ctx).Demo, Warn, t(ctx, "integrity.same_disk_short"))
	ti.add(len(ti.Lines) == 0, Good, t(ctx, "overview.archive_fine"))
	ti.add(!latest.Archived.IsZero(), Neutral, t(ctx, "overview.archived", moment(latest.Archived)))
	return ti
}

func (s OverviewScreen) lengthTabs() []Tab {
	entries := make([]Tab, len(OverviewLengths))
	for i, days := range OverviewLengths {
		entries[i] = Tab{Key: "overview.days." + fmt.Sprint(days), Path: fmt.Sprintf("/?days=%d", days), Current: days == s.Length}
	}
	return entries
}

func (s OverviewScreen) chart(measure func(detect.Figures) int) dayChart {
	counts := make([]store.DayCount, len(s.Days))
	for i, day := range s.Days {
		counts[i] = store.DayCount{Day: day.Day, Events: measure(day)}
	}
	return newDayChart(s.Period, counts)
}

// weekChart is accesses by weekday, from Monday, and hour.
type weekChart struct {
	Counts  [7][24]int
	Highest int
}

func (s OverviewScreen) week() (chart weekChart) {
	for _, day := range s.Days {
		row := &chart.Counts[(day.Day.Weekday()+7-time.Monday)%7]
		for hour, count := range day.Hours {
			row[hour] += count
			chart.Highest = max(chart.Highest, row[hour])
		}
	}
	return chart
}

// shade keeps a single access at night visible beside thousands by day.
func (c weekChart) shade(count int) string {
	const shades = 4
	if count == 0 {
		return "shade-0"
	}
	return fmt.Sprintf("shade-%d", 1+min(shades-1, count*shades/c.Highest))
}
