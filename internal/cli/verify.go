package cli

import (
	"context"
	"fmt"

	"github.com/spf13/cobra"

	"omavalvonta/internal/access"
	"omavalvonta/internal/integrity"
	"omavalvonta/store"
)

func (a *app) verifyCommand() *cobra.Command {
	return a.command("verify", func(ctx context.Context, _ []string) error {
		return a.withStore(ctx, func(s *store.Store, system access.Actor) error {
			show, done := a.progress(a.t("integrity.verifying"))
			result, err := s.Verify(ctx, system, func(checked, total int64) { show(float64(checked) / float64(max(total, 1))) })
			if done(); err != nil {
				return err
			}
			if !result.Witnessed {
				a.say("cli.warning", a.t("integrity.no_witness"))
			}
			if result.Intact() {
				fmt.Fprintln(a.stdout, a.t("integrity.intact", a.lang.N("common.events", int(result.Events))))
				return nil
			}
			for _, line := range integrity.Problems(a.lang, result) {
				fmt.Fprintln(a.stdout, line)
			}
			a.say("frame.damaged")
			return exitStatus(exitFailed)
		})
	})
}
