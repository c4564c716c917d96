package watch

import (
	"context"
	"fmt"
	"log/slog"
	"runtime/debug"
	"slices"
	"sync"
	"time"

	"omavalvonta/internal/access"
	"omavalvonta/internal/event"
	"omavalvonta/internal/fault"
	"omavalvonta/internal/i18n"
	"omavalvonta/store"
)

const (
	pollEvery = 2 * time.Second
	// A folder rests for this many times as long as listing it took, which spares a slow share.
	restFactor = 10
)

// Service watches every folder.
type Service struct {
	store  *store.Store
	errors *slog.Logger
	// importing admits one import at a time, to bound memory and temporary files.
	importing sync.Mutex
	passes    sync.WaitGroup

	mutex    sync.Mutex
	watchers map[int64]*watcher
}

// NewService makes a service that does nothing until Run.
func NewService(s *store.Store, errors *slog.Logger) *Service {
	return &Service{store: s, errors: errors, watchers: map[int64]*watcher{}}
}

// Run follows the folders until ctx ends. An import that is cut short then is made again at the next start.
func (s *Service) Run(ctx context.Context) {
	defer s.passes.Wait()
	for ticks, wasFailing := time.Tick(pollEvery), false; ; {
		err := s.poll(ctx)
		if err != nil && !wasFailing && ctx.Err() == nil {
			s.errors.Error("reading the watched folders", "error", err)
		}
		wasFailing = err != nil
		select {
		case <-ticks:
		case <-ctx.Done():
			return
		}
	}
}

// poll starts a pass over each folder that has none under way, so that a share that does not answer
// holds up no other.
func (s *Service) poll(ctx context.Context) error {
	watched, err := Folders(ctx, s.store)
	if err != nil {
		return err
	}
	s.mutex.Lock()
	defer s.mutex.Unlock()
	current := map[int64]*watcher{}
	for _, folder := range watched {
		w := s.watchers[folder.ID]
		if w == nil {
			w = &watcher{Service: s, folder: folder, seen: map[int64]*sighting{}, requested: map[int64]bool{}}
		}
		if current[folder.ID] = w; !w.busy {
			w.busy = true
			s.passes.Go(func() { w.runPass(ctx) })
		}
	}
	s.watchers = current
	return nil
}

// Status is a folder as it was last seen.
func (s *Service) Status(folderID int64) Status {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	w := s.watchers[folderID]
	if w == nil {
		return Status{}
	}
	status := w.status
	status.Files = slices.Clone(status.Files)
	for i, file := range status.Files {
		if w.requested[file.ID] {
			status.Files[i].State, status.Files[i].Problem = Waiting, i18n.Message{}
		}
	}
	return status
}

// ReadAgain has a file imported in the next pass, to its very end and even if it has been before.
func (s *Service) ReadAgain(ctx context.Context, actor access.Actor, folderID, fileID int64) error {
	if err := actor.Need(access.Admin); err != nil {
		return err
	}
	folder, err := FolderByID(ctx, s.store, folderID)
	if err != nil {
		return err
	}
	listed := s.Status(folderID).Files
	i := slices.IndexFunc(listed, func(file File) bool { return file.ID == fileID })
	if i < 0 {
		return fault.New(fault.NotFound, "watch.no_such_file")
	}
	entry := actor.Entry(event.KindApplication, event.ActionReceive, "folder_read_again", folder.facts().With("file", listed[i].Name))
	if err := s.store.Log(ctx, entry); err != nil {
		return err
	}
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if w := s.watchers[folderID]; w != nil {
		w.requested[fileID] = true
	}
	return nil
}

// runPass survives a file that makes a reader panic. It logs the type and not the value, which may be personal.
func (w *watcher) runPass(ctx context.Context) {
	var err error
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("panic of type %T: %s", cause, debug.Stack())
		}
		w.mutex.Lock()
		defer w.mutex.Unlock()
		w.busy = false
		if err != nil && ctx.Err() == nil {
			problem := w.problemOf(err, w.status.Problem)
			w.status = Status{Checked: w.store.Now(), Problem: problem}
		}
	}()
	err = w.pass(ctx)
}

// problemOf words an error. A technical one goes to the error log when it first appears (L6).
func (s *Service) problemOf(err error, before i18n.Message) i18n.Message {
	if found := fault.As(err); found != nil {
		return found.Message
	}
	problem := i18n.M("watch.technical")
	if before.Key != problem.Key {
		s.errors.Error("watching a folder", "error", err)
	}
	return problem
}
