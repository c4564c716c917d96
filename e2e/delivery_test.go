package e2e

import (
	"fmt"
	"net"
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"
)

// soonSees loads the page until work in the background shows on it.
func (u *user) soonSees(text string) {
	u.t.Helper()
	for deadline := time.Now().Add(30 * time.Second); !strings.Contains(u.text("main"), text); time.Sleep(300 * time.Millisecond) {
		if time.Now().After(deadline) {
			u.t.Fatalf("the page never showed %q:\n%s", text, u.text("main"))
		}
		_, err := u.page.Reload()
		check(u.t, err)
	}
}

func deliveredEvent(user string) string {
	return `{"time":"2026-03-02T10:00:00+02:00","user_id":"` + user + `","client_hetu":"` + ainoHetu + `"}` + "\n"
}

func postEvent(t *testing.T, url, secret, user string, wanted int) {
	t.Helper()
	request, err := http.NewRequestWithContext(t.Context(), http.MethodPost, url+"/api/events", strings.NewReader(deliveredEvent(user)))
	check(t, err)
	request.Header.Set("Authorization", "Bearer "+secret)
	response, err := http.DefaultClient.Do(request)
	check(t, err)
	if check(t, response.Body.Close()); response.StatusCode != wanted {
		t.Errorf("status %d, want %d", response.StatusCode, wanted)
	}
}

func TestEventsArriveByThemselvesInThreeWays(t *testing.T) {
	in := newInstallation(t)
	running := in.start("serve")
	u := loggedIn(t, running.url)
	u.visit("/sources/delivery")
	u.inspect("delivery-empty")

	folder := filepath.Dir(writeFile(t, "loki.csv", "time;user_id;client_hetu\n2.3.2026 8.00;kansiosta;"+ainoHetu+"\n2.3.2026 8.05;kes"))
	check(t, os.WriteFile(filepath.Join(folder, "Virtanen "+ainoHetu+".pdf"), []byte("%PDF-1.7\n"), 0o600))
	check(t, os.WriteFile(filepath.Join(folder, "eilinen.jsonl"), []byte(deliveredEvent("eilen")), 0o600))
	u.press("Lisää kansio")
	u.inspectInEachLanguage("delivery-new-folder")
	u.fill("Lähde", "Hammas")
	u.fill("Kansio", filepath.Join(folder, "puuttuu"))
	u.press("Lisää kansio")
	u.seesIn("#path-error", "Kansiota ei löydy")
	u.inspect("delivery-no-such-folder")
	u.fill("Kansio", folder)
	u.press("Lisää kansio")
	for _, state := range []string{"Viimeinen rivi odottaa", "Ei tuotu", "Tuotu"} {
		u.soonSees(state)
	}
	assertLacks(t, "the folder's page", u.text("main"), ainoHetu)
	u.inspectInEachLanguage("delivery-folder")
	u.press("Lue uudelleen")
	u.sees("Tiedosto luetaan")

	u.visit("/sources/delivery")
	u.press("Luo lähetysavain")
	u.inspectInEachLanguage("delivery-new-token")
	u.fill("Lähde", "Apteekki")
	u.fill("Käyttökohde", "Reseptipalvelin")
	u.press("Luo lähetysavain")
	secret := u.text(".secret")
	u.inspect("delivery-secret")
	postEvent(t, running.url, secret, "rajapinnasta", http.StatusOK)
	u.visit("/sources/delivery/tokens/1")
	assertLacks(t, "the token's page", u.text("main"), secret)
	u.inspectInEachLanguage("delivery-token")
	u.press("Mitätöi avain")
	postEvent(t, running.url, secret, "mitätöidyllä", http.StatusUnauthorized)

	u.press("Syslog-asetukset")
	u.inspectInEachLanguage("delivery-syslog")
	u.tick("Vastaanota", true)
	u.fill("Lähde", "Röntgen")
	u.fill("Osoite ja portti", "127.0.0.1:0")
	u.fill("Varmenteen yksityinen avain", "salainen")
	u.press("Tallenna")
	u.seesIn("#certificate-error", "PEM")
	page, err := u.page.Content()
	check(t, err)
	assertLacks(t, "the form", page, "salainen")
	u.inspect("delivery-syslog-refused")
	u.press("Tallenna")
	u.soonSees("Vastaanottaa")
	connection, err := new(net.Dialer).DialContext(t.Context(), "tcp", u.text(`dt:text-is("Osoite") + dd`))
	check(t, err)
	_, err = fmt.Fprint(connection, "<85>1 2026-03-02T10:00:00Z pacs app - - - "+deliveredEvent("syslogista"))
	check(t, err)
	check(t, connection.Close())
	u.soonSees("käynnistyksen jälkeen\n1")
	u.inspectInEachLanguage("delivery")

	// What was acknowledged must outlive a crash.
	secret = strings.TrimSpace(in.run("token", "create", "--as", login, "--source", "Apteekki"))
	postEvent(t, running.url, secret, "viimeinen", http.StatusOK)
	check(t, running.process.Kill())
	running.stop()
	found := in.run("search", "--as", login, "--from", "2026-03-02", "--to", "2026-03-02", "--format", "jsonl")
	assertHas(t, "the log", found, "kansiosta", "eilen", "rajapinnasta", "syslogista", "viimeinen")
	assertLacks(t, "the log", found, `"kes"`, "mitätöidyllä")
	in.run("verify")
	in.assertNothingInClear(ainoHetu, "Virtanen", secret)
}
