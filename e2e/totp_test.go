package e2e

import (
	"strings"
	"testing"
	"time"

	"github.com/pquerna/otp/totp"
)

func TestTwoStepLogin(t *testing.T) {
	in := newInstallation(t)
	u := loggedIn(t, in.start("serve").url)
	u.press("Ylläpito")
	u.tick("Vaadi kaksivaiheinen", true)
	u.press("Tallenna")
	u.visit("/search")
	u.sees("Ylläpitäjä vaatii kaksivaiheisen")
	u.inspectInEachLanguage("totp-set-up")
	search := []string{"search", "--as", login, "--from", "2026-03-02", "--to", "2026-03-02"}
	commandIsRefused := func(reason string) {
		output, err := in.command(search...).CombinedOutput()
		if err == nil {
			t.Error("the command ran")
		}
		assertHas(t, "the refusal", string(output), reason)
	}
	commandIsRefused("Kirjaudu ensin selaimella")

	secret := strings.ReplaceAll(u.text(".secret"), " ", "")
	appCode := func(ahead time.Duration) string {
		code, err := totp.GenerateCode(secret, time.Now().Add(ahead))
		check(t, err)
		return code
	}
	first := appCode(0)
	u.fill("Kertakoodi", first)
	u.fill("Salasana", password)
	u.press("Ota käyttöön")
	u.counts(".secret div", 10)
	u.inspect("totp-recovery-codes")
	backup := u.text(".secret div:first-child")
	commandIsRefused("OMAVALVONTA_TOTP")
	withCode := in.command(search...)
	withCode.Env = append(withCode.Env, "OMAVALVONTA_TOTP="+u.text(".secret div:last-child"))
	check(t, withCode.Run())
	u.press("Koodit ovat tallessa")

	logInAgain := func() {
		u.unfold("Vieno Valvoja")
		u.press("Kirjaudu ulos")
		u.logIn(login, password)
	}
	give := func(code string) {
		u.fill("Kertakoodi", code)
		u.press("Kirjaudu")
	}
	logInAgain()
	for _, path := range []string{"/search", "/password", "/totp"} {
		u.visit(path)
		u.sees("Anna kertakoodi")
	}
	u.inspectInEachLanguage("totp-login")
	give(first)
	u.sees("väärä tai jo käytetty")
	u.inspect("totp-login-refused")
	give(appCode(30 * time.Second))
	u.press("Ylläpito")
	u.inspect("totp-accounts")

	logInAgain()
	give(backup)
	u.sees("Varakoodeja on jäljellä 8")
	u.unfold("Vieno Valvoja")
	u.press("Kaksivaiheinen kirjautuminen")
	u.inspectInEachLanguage("totp-in-use")
	in.assertNothingInClear(secret, backup)
}
