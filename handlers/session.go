package handlers

import (
	"crypto/rand"
	"slices"
	"sync"
	"time"

	"github.com/pquerna/otp"

	"omavalvonta/internal/i18n"
)

// IdleLimit is how long a session lasts without use.
const IdleLimit = 15 * time.Minute

// Session is what the server remembers for one login, in memory only. Criteria live here so that no
// hetu or name is ever in an address. It is safe for concurrent use.
type Session struct {
	flash         slot[i18n.Message]
	firstPassword slot[firstPassword]
	recoveryCode  slot[string]
	newSecret     slot[newSecret]
	totpKey       slot[*otp.Key]
	backupCodes   slot[[]string]
	searches      shelf[*savedSearch]
	willClients   shelf[string]
	importDraft   slot[*importDraft]
	jobs          shelf[*pagedJob]
}

// slot holds one value or none.
type slot[T any] struct {
	mutex sync.Mutex
	value T
	full  bool
}

func (s *slot[T]) put(value T) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	s.value, s.full = value, true
}

func (s *slot[T]) peek() (value T, full bool) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	return s.value, s.full
}

func (s *slot[T]) take() (value T, full bool) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	value, s.value, full, s.full = s.value, value, s.full, false
	return value, full
}

// shelf holds the most recently used values under random ids.
type shelf[T any] struct {
	mutex sync.Mutex
	items []shelved[T]
}

type shelved[T any] struct {
	id    string
	value T
}

const shelfSize = 50

func (s *shelf[T]) add(value T) (id string) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	id = rand.Text()[:12]
	if s.items = append(s.items, shelved[T]{id, value}); len(s.items) > shelfSize {
		s.items = slices.Delete(s.items, 0, 1)
	}
	return id
}

func (s *shelf[T]) get(id string) (value T, found bool) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	i := slices.IndexFunc(s.items, func(item shelved[T]) bool { return item.id == id })
	if i < 0 {
		return value, false
	}
	item := s.items[i]
	s.items = append(slices.Delete(s.items, i, i+1), item)
	return item.value, true
}
