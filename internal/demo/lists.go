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
		if err := importList(ctx, s, actor, lists.New(name), world.ListFile(name)); err != nil {
			return err
		}
	}
	return nil
}

func importList(ctx context.Context, s *store.Store, actor access.Actor, list intake.List, content string) error {
	file := intake.File{Name: "demo-" + list.Name() + ".csv", Content: io.NewSectionReader(strings.NewReader(content), 0, int64(len(content)))}
	_, err := intake.ImportList(ctx, s, actor, list, file, intake.Options{Source: synth.ClinicSource})
	return err
}
