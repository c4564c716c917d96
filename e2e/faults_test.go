package e2e

import (
	"fmt"
	"math/rand/v2"
	"net/http"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"sync"
	"testing"
	"time"
)

const killsPerKind = 25

// logFile has rows events on 20 days, from the given day back.
func logFile(t *testing.T, prefix string, rows int, newest time.Time) string {
	var text strings.Builder
	text.WriteString("event_id,time,user_id,client_id\n")
	for i := range rows {
		fmt.Fprintf(&text, "%s-%d,%s,u%d,c%d\n", prefix, i, newest.AddDate(0, 0, -i%20).Format(time.RFC3339), i%7, i%300)
	}
	return writeFile(t, prefix+".csv", text.String())
}

func (in *installation) exported(source string) string {
	in.t.Helper()
	return in.run("export", "--as", login, "--from", "2000-01-01", "--to", "2099-01-01", "--source", source, "--format", "jsonl")
}

func (in *installation) assertCount(source string, wanted int) {
	in.t.Helper()
	if found := strings.Count(in.exported(source), "\n"); found != wanted {
		in.t.Errorf("%s has %d events, wanted %d", source, found, wanted)
	}
}

// killRepeatedly times one whole run, and then kills runs at seeded points of that time.
func (in *installation) killRepeatedly(seed uint64, prepare func(round int) (args []string)) {
	in.t.Helper()
	args, random := prepare(0), rand.New(rand.NewPCG(seed, 0))
	started := time.Now()
	in.run(args...)
	whole := time.Since(started)
	for round := 1; round <= killsPerKind; round++ {
		args = prepare(round)
		command := in.command(args...)
		check(in.t, command.Start())
		time.Sleep(time.Duration(random.Float64() * float64(whole)))
		_ = command.Process.Kill()
		_ = command.Wait()
		in.run("verify")
		in.run(args...)
	}
}

func TestKilledImportsArchivesAndPurges(t *testing.T) {
	const rows = 600
	recent, expired := time.Now().AddDate(0, 0, -2), time.Now().AddDate(-13, 0, 0)
	in, folder := newInstallation(t), t.TempDir()
	in.killRepeatedly(1, func(round int) []string {
		return []string{"import", "--source", "a", logFile(t, fmt.Sprint("i", round), rows, recent)}
	})
	in.killRepeatedly(2, func(round int) []string {
		in.run("import", "--source", "a", logFile(t, fmt.Sprint("a", round), rows, recent))
		return []string{"archive", "--to", folder}
	})
	in.run("verify", "--archive", folder)
	in.killRepeatedly(3, func(round int) []string {
		in.run("import", "--source", "a", logFile(t, fmt.Sprint("p", round), rows, expired))
		return []string{"purge", "--as", login, "--yes"}
	})
	in.run("verify", "--archive", folder)
	in.data = filepath.Join(t.TempDir(), "restored")
	in.run("restore", "--from", folder)
	in.run("verify")
	in.assertCount("a", 2*(killsPerKind+1)*rows)
}

// deliver reports whether the event was acknowledged.
func deliver(t *testing.T, url, token string, number int) bool {
	body := fmt.Sprintf(`{"event_id":"e%d","time":"2026-03-02T08:00:00Z","user_id":"u"}`, number)
	request, err := http.NewRequestWithContext(t.Context(), http.MethodPost, url+"/api/events", strings.NewReader(body))
	check(t, err)
	request.Header.Set("Authorization", "Bearer "+token)
	response, err := http.DefaultClient.Do(request)
	return err == nil && response.Body.Close() == nil && response.StatusCode == http.StatusOK
}

func TestKilledIntakeKeepsEachAcknowledgedEventOnce(t *testing.T) {
	in, random := newInstallation(t), rand.New(rand.NewPCG(4, 0))
	token := strings.TrimSpace(in.run("token", "create", "--as", login, "--source", "live"))
	acknowledged := 0
	for range killsPerKind {
		s := in.start("serve")
		time.AfterFunc(time.Duration(random.IntN(80))*time.Millisecond, func() { _ = s.process.Kill() })
		// The event in hand at the kill is sent again in the next round.
		for deliver(t, s.url, token, acknowledged) {
			acknowledged++
		}
		s.stop()
		in.run("verify")
	}

	// The command line imports while the server takes in events.
	s, file := in.start("serve"), logFile(t, "beside", 20_000, time.Now().AddDate(0, 0, -2))
	var importing sync.WaitGroup
	var importErr error
	importing.Go(func() { importErr = in.command("import", "--source", "file", file).Run() })
	for last := acknowledged + 100; acknowledged < last; acknowledged++ {
		if !deliver(t, s.url, token, acknowledged) {
			t.Error("an event was refused")
		}
	}
	importing.Wait()
	check(t, importErr)
	in.run("verify")
	in.assertCount("live", acknowledged)
	in.assertCount("file", 20_000)
}

// A limit on the size of files makes writes fail as on a full disk, and needs no privileges.
func TestAnImportThatCannotWriteLosesNothing(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("needs ulimit")
	}
	in, file := newInstallation(t), logFile(t, "big", 60_000, time.Now().AddDate(0, 0, -2))
	limited := exec.CommandContext(t.Context(), "sh", "-c", `trap '' XFSZ; ulimit -f 600; exec "$0" "$@"`, binary, "import", "--source", "a", file)
	limited.Env = in.command().Env
	output, err := limited.CombinedOutput()
	if err == nil {
		t.Fatal("the import fitted")
	}
	assertHas(t, "the error", strings.ToLower(string(output)), "levy")
	in.run("verify")
	in.run("import", "--source", "a", file)
	in.assertCount("a", 60_000)
}

func TestAMissingOrWrongKeyIsNamed(t *testing.T) {
	in := newInstallation(t)
	right := in.key
	for _, in.key = range []string{filepath.Join(t.TempDir(), "missing.key"), newInstallation(t).key} {
		output, err := in.command("verify").CombinedOutput()
		if err == nil {
			t.Errorf("%s opened the log", in.key)
		}
		assertHas(t, "the error", string(output), in.key)
	}
	in.key = right
	in.run("verify")
}
