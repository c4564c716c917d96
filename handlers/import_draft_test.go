package handlers

import (
	"io"
	"runtime"
	"testing"
	"time"

	"omavalvonta/internal/seal"
)

func TestAnUploadIsFreedWhenReplacedDroppedOrItsSessionIsForgotten(t *testing.T) {
	session := &Session{}
	hold := func() (isFreed func() bool) {
		spool := seal.NewSpool(t.TempDir())
		if _, err := spool.Write(make([]byte, 1<<20)); err != nil {
			t.Fatal(err)
		}
		session.newImportDraft(upload{name: "loki.csv", spool: spool})
		return func() bool {
			runtime.GC()
			_, err := io.Copy(io.Discard, spool.Reader())
			return err != nil
		}
	}
	replaced, dropped := hold(), hold()
	if !replaced() || dropped() {
		t.Error("only the newer upload should be held")
	}
	if session.dropImportDraft(); !dropped() {
		t.Error("a dropped upload is held")
	}
	forgotten := hold()
	session = nil
	for deadline := time.Now().Add(10 * time.Second); !forgotten(); {
		if time.Now().After(deadline) {
			t.Fatal("an upload outlived its session")
		}
	}
}
