package demo

import (
	"context"
	"io"
	"strings"

	"omavalvonta/internal/access"
	"omavalvonta/internal/intake"
	"omavalvonta/internal/lists"
	"omavalvonta/internal/synth"
	"omavalvonta/store"
)

// addLists goes through the same import as a clinic's own files.
func addLists(ctx context.Context, s *store.Store, actor access.Actor, world *synth.World) error {
	for _, name := range lists.Names {
		content := world.ListFile(name)
		file := intake.File{Name: "demo-" + name + ".csv", Content: io.NewSectionReader(strings.NewReader(content), 0, int64(len(content)))}
		if _, err := intake.ImportList(ctx, s, actor, lists.New(name), file, intake.Options{Source: synth.ClinicSource}); err != nil {
			return err
		}
	}
	return nil
}
