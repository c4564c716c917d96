package cli

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/user"

	"github.com/spf13/cobra"
	"golang.org/x/term"

	"omavalvonta/internal/access"
	"omavalvonta/internal/account"
	"omavalvonta/internal/errorlog"
	"omavalvonta/internal/fault"
	"omavalvonta/internal/version"
	"omavalvonta/store"
)

func configAt(dataFolder, keyFile string) store.Config {
	return store.Config{DataFolder: dataFolder, KeyFile: keyFile, Version: version.String(), Errors: errorlog.New(dataFolder)}
}

func (a *app) config() store.Config { return configAt(a.dataFolder, a.keyFile) }

// here is the machine and the operating system's account that run the command.
func here() access.Place {
	var place access.Place
	place.Device, _ = os.Hostname()
	if current, err := user.Current(); err == nil {
		place.OSUser = current.Username
	}
	return place
}

// withStore runs work that holding the key allows.
func (a *app) withStore(ctx context.Context, work func(*store.Store, access.Actor) error) error {
	s, err := store.Open(ctx, a.config())
	if err != nil {
		return err
	}
	return errors.Join(work(s, access.System(here())), s.Close())
}

func (a *app) asFlag(command *cobra.Command) *string {
	login := command.Flags().String("as", "", a.t("cli.flag.as"))
	require(command, "as")
	return login
}

// withLogin runs work as a person.
func (a *app) withLogin(ctx context.Context, login string, work func(*store.Store, access.Actor) error) error {
	return a.withStore(ctx, func(s *store.Store, system access.Actor) error {
		actor, err := a.logIn(ctx, s, login, system.Place)
		if err != nil {
			return err
		}
		return work(s, actor)
	})
}

// logIn makes the same check as the browser.
func (a *app) logIn(ctx context.Context, s *store.Store, login string, place access.Place) (access.Actor, error) {
	password, err := a.secret(passwordVariable, "login.password")
	if err != nil {
		return access.Actor{}, err
	}
	person, err := account.LogIn(ctx, s, login, password, place)
	if err == nil && person.AwaitsCode {
		person, err = a.finishLogIn(ctx, s, person, place)
	}
	if err != nil {
		return access.Actor{}, err
	}
	if person.MustChangePassword {
		return access.Actor{}, fault.New(fault.Forbidden, "cli.change_password_first")
	}
	if person.MustSetUpTOTP() {
		return access.Actor{}, fault.New(fault.Forbidden, "totp.set_up_first")
	}
	if last, _, err := s.LastVerification(ctx); err == nil && !last.Intact() {
		a.say("cli.warning", a.t("frame.damaged"))
	}
	return person.Actor(place), nil
}

func (a *app) finishLogIn(ctx context.Context, s *store.Store, waiting account.Account, place access.Place) (account.Account, error) {
	code, err := a.secret(totpVariable, "totp.code")
	if err != nil {
		return account.Account{}, err
	}
	return account.FinishLogIn(ctx, s, waiting, code, place)
}

const (
	passwordVariable = "OMAVALVONTA_PASSWORD"
	totpVariable     = "OMAVALVONTA_TOTP"
)

// secret is never a flag, which other users of the machine could see.
func (a *app) secret(variable, promptKey string) (string, error) {
	if value := os.Getenv(variable); value != "" {
		return value, nil
	}
	terminal := int(os.Stdin.Fd())
	if !term.IsTerminal(terminal) {
		return "", fault.New(fault.Invalid, "cli.no_terminal", variable)
	}
	fmt.Fprintf(a.stderr, "%s: ", a.t(promptKey))
	typed, err := term.ReadPassword(terminal)
	fmt.Fprintln(a.stderr)
	return string(typed), err
}

func (a *app) newPassword() (string, error) {
	password, err := a.secret(passwordVariable, "password.new")
	if err != nil {
		return "", err
	}
	again, err := a.secret(passwordVariable, "password.again")
	if err == nil && again != password {
		err = fault.New(fault.Invalid, "account.passwords_differ")
	}
	return password, err
}
