package web

import (
	"context"
	"maps"
	"net/netip"
	"sync"
	"time"

	"omavalvonta/handlers"
	"omavalvonta/internal/access"
	"omavalvonta/internal/event"
)

// An address may fail so many times in a window, which starts at its first failure. An account's own
// lock does not stop someone who tries one password on many logins, or guesses recovery codes.
const (
	maxFailures   = 20
	failureWindow = 15 * time.Minute
)

type failures struct {
	count  int
	until  time.Time
	logged bool
}

// throttle counts failed attempts by client address, in memory. The zero value is ready for use.
type throttle struct {
	mutex     sync.Mutex
	byAddress map[netip.Prefix]*failures
}

// clientOf takes an IPv6 network as one client, since a machine may use any address in it.
func clientOf(ip string) netip.Prefix {
	address, _ := netip.ParseAddr(ip)
	prefix, _ := address.Prefix(min(address.BitLen(), 64))
	return prefix
}

// charge counts an attempt as failed before it is made, so that attempts sent at once cannot pass the
// limit. Past the limit it gives the time to wait, and whether this is the first refusal.
func (t *throttle) charge(client netip.Prefix, now time.Time) (wait time.Duration, first bool) {
	t.mutex.Lock()
	defer t.mutex.Unlock()
	if t.byAddress == nil {
		t.byAddress = map[netip.Prefix]*failures{}
	}
	maps.DeleteFunc(t.byAddress, func(_ netip.Prefix, f *failures) bool { return f.count == 0 || !now.Before(f.until) })
	f := t.byAddress[client]
	if f == nil {
		f = &failures{until: now.Add(failureWindow)}
		t.byAddress[client] = f
	}
	if f.count < maxFailures {
		f.count++
		return 0, false
	}
	first, f.logged = !f.logged, true
	return f.until.Sub(now), first
}

// refund takes back one attempt only: logging in to one's own account must not buy more guesses.
func (t *throttle) refund(client netip.Prefix) {
	t.mutex.Lock()
	defer t.mutex.Unlock()
	if f := t.byAddress[client]; f != nil && f.count > 0 {
		f.count--
	}
}

// serve runs the handler of a form that takes a secret, and that redirects unless the attempt fails.
// A refusal looks at no account. Only the first is logged, so that a flood cannot fill the log.
func (t *throttle) serve(c *handlers.Call, handler handlers.Handler) error {
	client := clientOf(c.Place.IP)
	wait, first := t.charge(client, c.Store.Now())
	if first {
		entry := access.System(c.Place).Entry(event.KindLogin, "", "login_throttled", "")
		entry.Outcome = event.OutcomeFailure
		if err := c.Store.Log(context.WithoutCancel(c.R.Context()), entry); err != nil {
			return err
		}
	}
	if wait > 0 {
		return c.ShowThrottled(wait)
	}
	err := handler(c)
	if c.W.Header().Get("Location") != "" {
		t.refund(client)
	}
	return err
}
