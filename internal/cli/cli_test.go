package cli_test

import (
	"database/sql"
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"

	"omavalvonta/internal/cli"
)

func TestMain(m *testing.M) {
	testscript.Main(m, map[string]func(){"omavalvonta": func() { os.Exit(cli.Main()) }})
}

func TestScripts(t *testing.T) {
	testscript.Run(t, testscript.Params{
		Dir: "testdata",
		Setup: func(env *testscript.Env) error {
			env.Setenv("OMAVALVONTA_DATA", filepath.Join(env.WorkDir, "data"))
			env.Setenv("OMAVALVONTA_KEY", filepath.Join(env.WorkDir, "keys", "key"))
			env.Setenv("OMAVALVONTA_PASSWORD", "kolme kovaa kiveä")
			env.Setenv("OMAVALVONTA_LANG", "en")
			env.Setenv("TZ", "UTC")
			return nil
		},
		Cmds: map[string]func(*testscript.TestScript, bool, []string){
			"install": func(ts *testscript.TestScript, _ bool, _ []string) {
				ts.Check(ts.Exec("omavalvonta", "init", "--organisation", "Klinikka Oy", "--business-id", "1234567-1", "--user", "vieno", "--name", "Vieno Valvoja"))
			},
			// exits STATUS ARGS... runs the program and checks its exit status.
			"exits": func(ts *testscript.TestScript, _ bool, args []string) {
				status := 0
				if exit, failed := errors.AsType[*exec.ExitError](ts.Exec("omavalvonta", args[1:]...)); failed {
					status = exit.ExitCode()
				}
				if strconv.Itoa(status) != args[0] {
					ts.Fatalf("exit status %d, want %s", status, args[0])
				}
			},
			// capture NAME PATTERN keeps the pattern's first match in the last output.
			"capture": func(ts *testscript.TestScript, _ bool, args []string) {
				ts.Setenv(args[0], regexp.MustCompile(args[1]).FindString(ts.ReadFile("stdout")))
			},
			// corrupt overwrites the first imported batch.
			"corrupt": func(ts *testscript.TestScript, _ bool, _ []string) {
				db, err := sql.Open("sqlite", filepath.Join(ts.Getenv("OMAVALVONTA_DATA"), "omavalvonta.db"))
				ts.Check(err)
				defer db.Close()
				_, err = db.Exec(`DROP TRIGGER content_is_never_changed;
					UPDATE batch_content SET sealed = zeroblob(99) WHERE position = (SELECT min(position) FROM batch WHERE import > 0)`)
				ts.Check(err)
			},
		},
	})
}
