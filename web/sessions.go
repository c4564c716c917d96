package web

import (
	"context"
	"crypto/rand"
	"net/http"
	"sync"
	"time"

	"github.com/gorilla/sessions"

	"omavalvonta/handlers"
	"omavalvonta/internal/access"
	"omavalvonta/internal/account"
	"omavalvonta/internal/i18n"
)

const (
	languageCookie = "omavalvonta_lang"
	// longestSession ends even a session in constant use, after more than a working day.
	longestSession = 12 * time.Hour
	// codeWait is the time from the password to the code.
	codeWait = 5 * time.Minute
)

// session is one login. The cookie holds only its id, so forgetting it here ends it at once.
type session struct {
	accountID  int64
	generation int
	// awaitsCode marks one that opens nothing but the second step of logging in.
	awaitsCode bool
	// actor is who logged in, for the entry about an idle logout.
	actor             access.Actor
	started, lastUsed time.Time
	state             *handlers.Session
}

func (s *session) expired(now time.Time) bool {
	return now.Sub(s.lastUsed) >= handlers.IdleLimit || now.Sub(s.started) >= longestSession ||
		s.awaitsCode && now.Sub(s.started) >= codeWait
}

type registry struct {
	// cookieName has the port in it: browsers share cookies between the ports of a host.
	cookieName string
	cookies    *sessions.CookieStore
	attempts   throttle

	mutex sync.Mutex
	open  map[string]*session
}

func newRegistry(port string, secure bool) *registry {
	cookies := sessions.NewCookieStore([]byte(rand.Text() + rand.Text()))
	cookies.Options = &sessions.Options{Path: "/", HttpOnly: true, Secure: secure, SameSite: http.SameSiteStrictMode}
	return &registry{cookieName: "omavalvonta_session_" + port, cookies: cookies, open: map[string]*session{}}
}

// cookie gives an empty one where the browser's is missing or is from an earlier run.
func (r *registry) cookie(request *http.Request) (cookie *sessions.Session, id string) {
	cookie, _ = r.cookies.New(request, r.cookieName)
	id, _ = cookie.Values["id"].(string)
	return cookie, id
}

// use returns the session if it is still open, and counts this as its use.
func (r *registry) use(id string, now time.Time) *session {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	found := r.open[id]
	if found == nil || found.expired(now) {
		return nil
	}
	found.lastUsed = now
	return found
}

// replace forgets one session and, if next is not nil, opens that.
func (r *registry) replace(id string, next *session) (nextID string) {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	delete(r.open, id)
	if next != nil {
		nextID = rand.Text()
		r.open[nextID] = next
	}
	return nextID
}

func (r *registry) takeExpired(now time.Time) (expired []*session) {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	for id, found := range r.open {
		if found.expired(now) {
			expired = append(expired, found)
			delete(r.open, id)
		}
	}
	return expired
}

// resume reads the account anew for every request, so that a removed right or a closed account takes
// effect at once.
func (s *Server) resume(c *handlers.Call) error {
	_, id := s.sessions.cookie(c.R)
	found := s.sessions.use(id, c.Store.Now())
	if found == nil {
		return nil
	}
	a, err := account.ByID(c.R.Context(), c.Store, found.accountID)
	if err != nil {
		return err
	}
	if a.Disabled || a.Generation != found.generation {
		s.sessions.replace(id, nil)
		return nil
	}
	found.attach(c, a)
	return nil
}

// attach gives a call only the account, and no session or actor, while the code is awaited.
func (s *session) attach(c *handlers.Call, a account.Account) {
	a.AwaitsCode = s.awaitsCode
	c.Session, c.Account, c.Actor = nil, a, access.Actor{}
	if !s.awaitsCode {
		c.Session, c.Actor = s.state, a.Actor(c.Place)
	}
}

func (s *Server) toLogin(c *handlers.Call) error {
	path := "/login"
	if _, id := s.sessions.cookie(c.R); c.Account.AwaitsCode {
		path += "/code"
	} else if id != "" {
		path += "?ended=idle"
	}
	http.Redirect(c.W, c.R, path, http.StatusSeeOther)
	return nil
}

// SignIn implements handlers.Host.
func (s *Server) SignIn(c *handlers.Call, a account.Account) error {
	cookie, id := s.sessions.cookie(c.R)
	now := c.Store.Now()
	next := &session{
		accountID: a.ID, generation: a.Generation, awaitsCode: a.AwaitsCode,
		actor: a.Actor(c.Place), started: now, lastUsed: now, state: &handlers.Session{},
	}
	next.attach(c, a)
	cookie.Values["id"] = s.sessions.replace(id, next)
	return cookie.Save(c.R, c.W)
}

// SignOut implements handlers.Host.
func (s *Server) SignOut(c *handlers.Call) error {
	cookie, id := s.sessions.cookie(c.R)
	s.sessions.replace(id, nil)
	c.Session, c.Account, c.Actor = nil, account.Account{}, access.Actor{}
	cookie.Options.MaxAge = -1
	return cookie.Save(c.R, c.W)
}

// SetLanguage implements handlers.Host.
func (s *Server) SetLanguage(c *handlers.Call, lang i18n.Lang) {
	const year = 365 * 24 * 60 * 60
	http.SetCookie(c.W, &http.Cookie{
		Name: languageCookie, Value: string(lang), Path: "/", MaxAge: year,
		HttpOnly: true, Secure: s.sessions.cookies.Options.Secure, SameSite: http.SameSiteLaxMode,
	})
}

func (s *Server) endIdleSessions(ctx context.Context) error {
	installation := s.store.Load()
	for _, idle := range s.sessions.takeExpired(installation.Now()) {
		if idle.awaitsCode {
			continue
		}
		if err := account.LogOut(ctx, installation, idle.actor, true); err != nil {
			return err
		}
	}
	return nil
}
