package cli

import (
	"context"
	"fmt"
	"strconv"

	"github.com/spf13/cobra"

	"omavalvonta/internal/access"
	"omavalvonta/internal/event"
	"omavalvonta/internal/fault"
	"omavalvonta/internal/integrity"
	"omavalvonta/store"
	"omavalvonta/store/archive"
)

// storeProgress is progress for work that counts.
func (a *app) storeProgress(labelKey string) (progress store.Progress, done func()) {
	show, done := a.progress(a.t(labelKey))
	return func(done, total int64) { show(float64(done) / float64(max(total, 1))) }, done
}

func (a *app) printLines(lines ...string) {
	for _, line := range lines {
		fmt.Fprintln(a.stdout, line)
	}
}

func (a *app) verifyCommand() *cobra.Command {
	var folder, publicKey string
	command := a.command("verify [--archive DIR [--public-key KEY]]", func(ctx context.Context, _ []string) error {
		if publicKey != "" {
			return a.checkArchive(ctx, folder, publicKey)
		}
		return a.withStore(ctx, func(s *store.Store, system access.Actor) error {
			intact, err := a.verify(ctx, s, system)
			if err == nil && folder != "" {
				progress, done := a.storeProgress("integrity.comparing")
				var comparison store.Comparison
				comparison, err = s.CompareArchive(ctx, folder, progress)
				if done(); err == nil {
					a.printLines(integrity.Comparison(a.lang, comparison)...)
				}
				intact = intact && comparison.Differences.Intact()
			}
			if err == nil && !intact {
				return exitStatus(exitFailed)
			}
			return err
		})
	})
	command.Flags().StringVar(&folder, "archive", "", a.t("cli.flag.archive"))
	command.Flags().StringVar(&publicKey, "public-key", "", a.t("cli.flag.public_key"))
	return command
}

func (a *app) verify(ctx context.Context, s *store.Store, system access.Actor) (intact bool, err error) {
	progress, done := a.storeProgress("integrity.verifying")
	result, err := s.Verify(ctx, system, progress)
	if done(); err != nil {
		return false, err
	}
	if !result.Witnessed {
		a.say("cli.warning", a.t("integrity.no_witness"))
	}
	if result.Intact() {
		a.printLines(a.t("integrity.intact", a.lang.N("common.events", int(result.Events))))
	} else {
		a.printLines(integrity.Problems(a.lang, result)...)
		a.say("integrity.failed")
	}
	return result.Intact(), nil
}

// checkArchive needs neither the key nor the data folder.
func (a *app) checkArchive(ctx context.Context, folder, publicKey string) error {
	if folder == "" {
		return usage(fault.InField("archive", "invalid.required"))
	}
	m, err := archive.Check(ctx, folder, publicKey, nil)
	if err == nil {
		a.printLines(a.t("integrity.archive_intact", event.Moment(m.Created)))
	}
	return err
}

// Repairing needs only the key, as the accounts may be what is damaged.
func (a *app) repairCommand() *cobra.Command {
	var reason, folder string
	command := a.command("repair --reason TEXT [--archive DIR]", func(ctx context.Context, _ []string) error {
		return a.withStore(ctx, func(s *store.Store, system access.Actor) error {
			if folders, err := integrity.ArchiveFolders(ctx, s); err == nil && folder == "" {
				folder = folders.Latest().Path
			}
			if folder == "none" {
				folder = ""
			}
			progress, done := a.storeProgress("integrity.repairing")
			result, err := integrity.Repair(ctx, s, system, reason, folder, progress)
			if done(); err != nil {
				return err
			}
			if a.printLines(integrity.Problems(a.lang, result.Before)...); !result.After.Intact() {
				return fault.New(fault.Damaged, "integrity.not_repaired")
			}
			a.printLines(a.t("integrity.repaired", strconv.Itoa(result.Recovered), strconv.Itoa(result.Lost)))
			return nil
		})
	})
	command.Flags().StringVar(&reason, "reason", "", a.t("integrity.repair_reason"))
	command.Flags().StringVar(&folder, "archive", "", a.t("cli.flag.repair_archive"))
	require(command, "reason")
	return command
}
