package token

import (
	"context"
	"errors"
	"sync"
	"sync/atomic"
	"time"

	"golang.org/x/time/rate"

	"omavalvonta/internal/access"
	"omavalvonta/internal/event"
	"omavalvonta/internal/fault"
	"omavalvonta/store"
)

const (
	// trustedFor is how long a token is admitted without asking the database. Revoke waits it out.
	trustedFor    = 50 * time.Millisecond
	useNotedEvery = time.Minute
	// The log cannot be pruned, so a sender that keeps trying must not fill it.
	refusalsLoggedAtOnce = 5
	refusalLoggedEvery   = 10 * time.Minute
)

// ErrRefused is the same for a missing, an unknown and a revoked token.
var ErrRefused = fault.New(fault.Forbidden, "token.refused")

// Gate checks the tokens of requests. It is safe for concurrent use.
type Gate struct {
	store  *store.Store
	byHash store.Memo[Token, map[string]Token]
	recent atomic.Pointer[recentTokens]

	mutex sync.Mutex
	noted map[int64]time.Time
	// refusals is by token, with 0 for all unknown ones, so that noise does not hide a revoked token's use.
	refusals map[int64]*refusals
}

type recentTokens struct {
	byHash map[string]Token
	// asked is on the monotonic clock, and from before the database was.
	asked time.Time
}

type refusals struct {
	logging *rate.Limiter
	// unlogged counts those since the last entry.
	unlogged int
}

// NewGate makes a gate that follows the tokens as any process changes them.
func NewGate(s *store.Store) *Gate {
	g := &Gate{store: s, noted: map[int64]time.Time{}, refusals: map[int64]*refusals{}}
	g.byHash.Table, g.byHash.Build = tokens, func(all []Token) map[string]Token {
		byHash := make(map[string]Token, len(all))
		for _, t := range all {
			byHash[t.Hash] = t
		}
		return byHash
	}
	return g
}

// Admit returns the token of a secret, or ErrRefused. Timing can reveal only a hash, which is no use.
func (g *Gate) Admit(ctx context.Context, secret string, from access.Place) (Token, error) {
	t, known, err := g.find(ctx, hashOf(secret))
	if err != nil {
		return Token{}, err
	}
	if !known || t.IsRevoked() {
		return Token{}, errors.Join(ErrRefused, g.logRefusal(context.WithoutCancel(ctx), t, from))
	}
	return t, g.noteUse(ctx, t.ID)
}

func (g *Gate) find(ctx context.Context, hash string) (t Token, known bool, err error) {
	if recent := g.recent.Load(); recent != nil && time.Since(recent.asked) < trustedFor {
		if t, known = recent.byHash[hash]; known {
			return t, true, nil
		}
	}
	asked := time.Now()
	byHash, err := g.byHash.Get(ctx, g.store)
	if err != nil {
		return Token{}, false, err
	}
	g.recent.Store(&recentTokens{byHash, asked})
	t, known = byHash[hash]
	return t, known, nil
}

func (g *Gate) noteUse(ctx context.Context, id int64) error {
	now := g.store.Now()
	g.mutex.Lock()
	due := now.Sub(g.noted[id]).Abs() >= useNotedEvery
	if due {
		g.noted[id] = now
	}
	g.mutex.Unlock()
	if !due {
		return nil
	}
	return g.store.Write(ctx, func(tx *store.Tx) error { return lastUses.Put(tx, id, now) })
}

// logRefusal never logs the secret, which may be a mistyped real one (L7).
func (g *Gate) logRefusal(ctx context.Context, t Token, from access.Place) error {
	attempts := g.countRefusal(t.ID)
	if attempts == 0 {
		return nil
	}
	var facts event.Facts
	if t.IsRevoked() {
		facts = t.facts()
	}
	entry := access.System(from).Entry(event.KindApplication, event.ActionReceive, "token_refused", facts.WithCount("attempts", attempts))
	entry.Outcome = event.OutcomeFailure
	return g.store.Log(ctx, entry)
}

// countRefusal returns how many attempts an entry now stands for, or 0 if none is due.
func (g *Gate) countRefusal(id int64) (attempts int) {
	g.mutex.Lock()
	defer g.mutex.Unlock()
	if g.refusals[id] == nil {
		g.refusals[id] = &refusals{logging: rate.NewLimiter(rate.Every(refusalLoggedEvery), refusalsLoggedAtOnce)}
	}
	r := g.refusals[id]
	if r.unlogged++; r.logging.AllowN(g.store.Now(), 1) {
		attempts, r.unlogged = r.unlogged, 0
	}
	return attempts
}
