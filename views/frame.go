// Package views holds the pages as templ components over plain values. It has no queries and no rules.
package views

import (
	"context"
	"time"

	"omavalvonta/internal/access"
	"omavalvonta/internal/describe"
	"omavalvonta/internal/event"
	"omavalvonta/internal/i18n"
)

// Frame is what surrounds every page.
type Frame struct {
	Words        describe.Words
	Organisation string
	Demo         bool
	// User is zero before login.
	User access.Actor
	Tabs []Tab
	// Here is where the language buttons lead back to.
	Here      string
	IdleLimit time.Duration
	// Flash says how the last action went.
	Flash string
	// Verified is when the log was last verified, or zero.
	Verified time.Time
	Damaged  bool
	// ArchiveOverdue is set for those who can do something about it.
	ArchiveOverdue bool
}

// Tab is one entry of the main navigation, or of a screen's own.
type Tab struct {
	// Key is the catalogue key of its label.
	Key, Path string
	Current   bool
	// Waiting is the number of things there that need attention.
	Waiting int
}

type frameKey struct{}

// WithFrame gives the components their language and surroundings.
func WithFrame(ctx context.Context, frame Frame) context.Context {
	return context.WithValue(ctx, frameKey{}, frame)
}

func frameOf(ctx context.Context) Frame {
	frame, _ := ctx.Value(frameKey{}).(Frame)
	return frame
}

func words(ctx context.Context) describe.Words { return frameOf(ctx).Words }

func lang(ctx context.Context) i18n.Lang { return words(ctx).Lang }

func t(ctx context.Context, key string, args ...string) string { return lang(ctx).T(key, args...) }

func counted(ctx context.Context, key string, count int, args ...string) string {
	return lang(ctx).N(key, count, args...)
}

func number(ctx context.Context, count int) string { return lang(ctx).Number(count) }

func may(ctx context.Context, right access.Right) bool { return frameOf(ctx).User.Rights.Has(right) }

// moment and period give a dash for a zero value.
func moment(at time.Time) string {
	if at.IsZero() {
		return "–"
	}
	return event.Moment(at)
}

func period(p event.Period) string {
	if p == (event.Period{}) {
		return "–"
	}
	return p.Finnish()
}
