// Package token holds the bearer tokens with which a source's system may add events, and do nothing else.
package token

import (
	"context"
	"crypto/rand"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"strings"
	"time"

	"omavalvonta/internal/access"
	"omavalvonta/internal/event"
	"omavalvonta/internal/fault"
	"omavalvonta/internal/intake"
	"omavalvonta/internal/validate"
	"omavalvonta/store"
)

const (
	// prefix lets a person or a scanner recognise a secret that has strayed.
	prefix       = "omv_"
	endingLength = 4
)

// Token is what is kept of one. Its secret is not.
type Token struct {
	ID     int64  `json:"id"`
	Source string `json:"source"`
	// Label says where the token is in use.
	Label string `json:"label,omitempty" form:"label" validate:"max=100,line"`
	Hash  string `json:"hash"`
	// Ending is the secret's last characters, by which to match it with a sender's settings.
	Ending  string    `json:"ending"`
	Created time.Time `json:"created"`
	By      string    `json:"by"`
	Revoked time.Time `json:"revoked,omitzero"`
	// LastUsed is set by List and ByID. It may be up to a minute behind.
	LastUsed time.Time `json:"-"`
}

// IsRevoked reports whether the token has been taken out of use.
func (t Token) IsRevoked() bool { return !t.Revoked.IsZero() }

var (
	tokens = store.NewTable[Token]("token")
	// lastUses is apart from the tokens, so that noting a use leaves their cache valid.
	lastUses = store.NewTable[time.Time]("token_use")
)

// hashOf needs no salt or stretching, since a secret is 128 random bits or more.
func hashOf(secret string) string {
	sum := sha256.Sum256([]byte(secret))
	return hex.EncodeToString(sum[:])
}

// Create makes a token, and the source if it is new. The secret cannot be had again.
func Create(ctx context.Context, s *store.Store, actor access.Actor, sourceName, label string) (t Token, secret string, err error) {
	if err := actor.Need(access.Admin); err != nil {
		return Token{}, "", err
	}
	secret = prefix + rand.Text()
	t = Token{Label: strings.TrimSpace(label), Hash: hashOf(secret), Ending: secret[len(secret)-endingLength:], Created: s.Now(), By: actor.Name}
	if err := errors.Join(intake.CheckSource(ctx, s, sourceName), validate.Struct(t)); err != nil {
		return Token{}, "", err
	}
	source, err := intake.EnsureSource(ctx, s, actor, sourceName)
	if err != nil {
		return Token{}, "", err
	}
	t.Source = source.Name
	err = s.Write(ctx, func(tx *store.Tx) (err error) {
		if t.ID, err = tokens.NextID(tx); err != nil {
			return err
		}
		return errors.Join(tokens.Put(tx, t.ID, t), tx.Log(actor.Entry(event.KindRights, event.ActionOriginate, "token_created", t.facts())))
	})
	if err != nil {
		return Token{}, "", err
	}
	return t, secret, nil
}

// Revoke ends a token for good. Once it returns, no process admits the token. Doing so again changes nothing.
func Revoke(ctx context.Context, s *store.Store, actor access.Actor, id int64) error {
	if err := actor.Need(access.Admin); err != nil {
		return err
	}
	defer time.Sleep(trustedFor)
	return s.Write(ctx, func(tx *store.Tx) error {
		t, err := ByID(tx.Context(), tx, actor, id)
		if err != nil || t.IsRevoked() {
			return err
		}
		t.Revoked = tx.Now()
		return errors.Join(tokens.Put(tx, id, t), tx.Log(actor.Entry(event.KindRights, event.ActionDeprecate, "token_revoked", t.facts())))
	})
}

// List returns every token, revoked ones too, the oldest first.
func List(ctx context.Context, v store.View, actor access.Actor) ([]Token, error) {
	if err := actor.Need(access.Admin); err != nil {
		return nil, err
	}
	all, err := tokens.All(ctx, v)
	for i := 0; i < len(all) && err == nil; i++ {
		all[i].LastUsed, _, err = lastUses.Get(ctx, v, all[i].ID)
	}
	return all, err
}

// ByID returns one token.
func ByID(ctx context.Context, v store.View, actor access.Actor, id int64) (Token, error) {
	all, err := List(ctx, v, actor)
	if err != nil {
		return Token{}, err
	}
	for _, t := range all {
		if t.ID == id {
			return t, nil
		}
	}
	return Token{}, fault.New(fault.NotFound, "token.no_such")
}

func (t Token) facts() event.Facts {
	return event.Facts("").WithCount("token", int(t.ID)).With("source", t.Source).With("name", t.Label)
}
