package cli

import (
	"context"
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"omavalvonta/internal/access"
	"omavalvonta/internal/account"
	"omavalvonta/internal/event"
	"omavalvonta/internal/fault"
	"omavalvonta/internal/seal"
	"omavalvonta/internal/setup"
	"omavalvonta/store"
)

func (a *app) initCommand() *cobra.Command {
	var form setup.Form
	command := a.command("init --organisation NAME --business-id ID --user LOGIN --name NAME", func(ctx context.Context, _ []string) (err error) {
		config := a.config()
		if _, err := form.Organisation.Checked(); err != nil {
			return usage(err)
		}
		if err := config.CanCreate(); err != nil {
			return err
		}
		if form.Password, err = a.newPassword(); err != nil {
			return err
		}
		made, err := setup.Create(ctx, config, form, here())
		if err != nil {
			return err
		}
		a.say("cli.initialised", config.DataFolder, config.KeyFile)
		fmt.Fprintf(a.stdout, "%s: %s\n", a.t("recover.code"), made.RecoveryCode)
		a.say("setup.code_warning")
		a.say("setup.code_advice")
		return made.Store.Close()
	})
	flags := command.Flags()
	flags.StringVar(&form.Organisation.Name, "organisation", "", a.t("organisation.name"))
	flags.StringVar(&form.Organisation.BusinessID, "business-id", "", a.t("organisation.business_id"))
	flags.StringVar(&form.Organisation.ContactName, "contact-name", "", a.t("organisation.contact_name"))
	flags.StringVar(&form.Organisation.ContactDetails, "contact-details", "", a.t("organisation.contact_details"))
	flags.StringVar(&form.Login, "user", "", a.t("cli.flag.first_user"))
	flags.StringVar(&form.Name, "name", "", a.t("cli.flag.first_name"))
	require(command, "organisation", "business-id", "user", "name")
	return command
}

func (a *app) recoverAccountCommand() *cobra.Command {
	var login string
	command := a.command("recover-account --user LOGIN", func(ctx context.Context, _ []string) error {
		return a.withStore(ctx, func(s *store.Store, system access.Actor) error {
			key, err := seal.LoadKey(a.keyFile)
			if err != nil {
				return err
			}
			password, err := a.newPassword()
			if err != nil {
				return err
			}
			if err := account.Recover(ctx, s, key, login, password, system.Place); err != nil {
				return err
			}
			a.say("login.ended.recovered")
			return nil
		})
	})
	command.Flags().StringVar(&login, "user", "", a.t("recover.login"))
	require(command, "user")
	return command
}

func (a *app) keyFromRecoveryCode() (*seal.Key, error) {
	code, err := a.secret("OMAVALVONTA_RECOVERY_CODE", "recover.code")
	if err != nil {
		return nil, err
	}
	key, err := seal.ParseRecoveryCode(code)
	if found := fault.As(err); found != nil {
		found.Field = "" // It is not a flag.
	}
	return key, err
}

// The code is tried on the data first, so that another installation's is not saved.
func (a *app) recoverKeyCommand() *cobra.Command {
	return a.command("recover-key", func(ctx context.Context, _ []string) error {
		key, err := a.keyFromRecoveryCode()
		if err != nil {
			return err
		}
		s, err := store.OpenWithKey(ctx, a.config(), key)
		if fault.CodeOf(err) == fault.Invalid {
			return fault.New(fault.Invalid, "account.wrong_recovery_code")
		}
		if err != nil {
			return err
		}
		if err = key.Save(a.keyFile); err == nil {
			a.say("cli.key_recovered", a.keyFile)
			err = s.Log(ctx, access.System(here()).Entry(event.KindSettings, event.ActionOriginate, "key_recovered", ""))
		}
		return errors.Join(err, s.Close())
	})
}
