package auditfile_test

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"omavalvonta/internal/event"
	"omavalvonta/internal/intake"
	"omavalvonta/internal/testsite"
	"omavalvonta/store"
)

const samples = "../../../shared/samples/public"

// expected is what a sample says. The user is "id/name", or "software:" and its name.
type expected struct {
	time, user, client string
	action             event.Code
	kind               event.Kind
}

const (
	balp, balpTime = "fhir-profiles/balp-AuditEvent-ex-audit", "2020-04-29T09:49:00Z"
	r4, r5         = "fhir-r4/AuditEvent-example", "fhir-r5/audit-event-example-"
	r5b            = "fhir-r5/auditevent-example"

	grahame, john, betty, charley = "95/Grahame Grieve", "/John Smith", "/Betty Jones", "/Charley Miller"
	server, machine               = "software:Device/ex-device", "software:myMachine.example.org"
	discloser                     = "SomeIdiot@nowhere/That guy everyone wishes would be caught"
	ex, cx, swiss                 = "ex-patient", "e3cdfc81a0d24bd", "761337610469261945"
	data, application             = event.KindData, event.KindApplication
)

var expectations = map[string][]expected{
	r4 + "-disclosure.json": {{"2013-09-22T00:08:00Z", discloser, "example", "5", data}},
	r4 + "-error.json":      {{"2017-09-07T23:42:24Z", grahame, "", "6", data}},
	r4 + "-login.json":      {{"2013-06-20T23:41:23Z", grahame, "", "", event.KindLogin}},
	r4 + "-logout.json":     {{"2013-06-20T23:46:41Z", grahame, "", "", event.KindLogout}},
	r4 + "-media.json":      {{"2015-08-27T23:42:24Z", grahame, cx, "13", data}},
	r4 + "-pixQuery.json":   {{"2015-08-26T23:42:24Z", grahame, cx, "1", data}},
	r4 + "-rest.json":       {{"2013-06-20T23:42:24Z", grahame, "example", "1", data}},
	r4 + "-search.json":     {{"2015-08-22T23:42:24Z", grahame, "", "1", data}},
	r4 + ".json":            {{"2012-10-25T11:04:27Z", "Grahame/", "", "", application}},

	r5 + "create-traceID.json":     {{"2019-12-04T11:59:28.646Z", "95/", "example", "6", data}},
	r5 + "login.json":              {{"2013-06-20T23:41:23Z", grahame, "", "", event.KindLogin}},
	r5 + "logout.json":             {{"2013-06-20T23:46:41Z", grahame, "", "", event.KindLogout}},
	r5 + "media.json":              {{"2015-08-27T23:42:24Z", grahame, cx, "13", data}},
	r5 + "pixQuery.json":           {{"2015-08-26T23:42:24Z", grahame, cx, "1", data}},
	r5 + "search.json":             {{"2015-08-22T23:42:24Z", grahame, "", "1", data}},
	r5 + "vread.json":              {{"2013-06-20T23:42:24Z", "95/", "example", "1", data}},
	r5b + "-advanced-create.json":  {{balpTime, betty, "example", "6", data}},
	r5b + "-breakglass-start.json": {{"2013-09-22T00:08:00Z", "f001/", "example", "", data}},
	r5b + "-consent-authz.json":    {{"2021-09-08T21:51:59.932Z", "Org1/", "example", "1", data}},
	r5b + "-disclosure.json":       {{"2013-09-22T00:08:00Z", discloser, "example", "5", data}},
	r5b + "-error.json":            {{"2017-09-07T23:42:24Z", grahame, "", "6", data}},
	r5b + ".json":                  {{"2012-10-25T11:04:27Z", "Grahame/", "", "", application}},

	balp + "AuthZconsent-deny.json":       {{"2021-12-27T09:49:00Z", "ex-practitioner/", ex, "", data}},
	balp + "AuthZconsent.json":            {{"2021-12-27T09:49:00Z", "ex-practitioner/", ex, "", data}},
	balp + "BasicCreate1.json":            {{balpTime, betty, ex, "6", data}},
	balp + "BasicCreate2.json":            {{balpTime, charley, ex, "6", data}},
	balp + "BasicCreateClient.json":       {{balpTime, john, ex, "6", data}},
	balp + "BasicCreateNoPatient.json":    {{balpTime, john, "", "6", data}},
	balp + "BasicCreateNoUser.json":       {{balpTime, server, ex, "6", data}},
	balp + "BasicCreateNoUserJob.json":    {{balpTime, server, ex, "6", data}},
	balp + "BasicCreateNoUserReport.json": {{balpTime, server, ex, "6", data}},
	balp + "BasicCreateServer.json":       {{balpTime, john, ex, "6", data}},
	balp + "BasicDelete2.json":            {{balpTime, charley, ex, "11", data}},
	balp + "BasicDeleteClient.json":       {{balpTime, john, ex, "11", data}},
	balp + "BasicDeleteInformant.json":    {{balpTime, betty, ex, "11", data}},
	balp + "BasicDeleteNoPatient.json":    {{"2020-04-06T09:49:00Z", john, "", "11", data}},
	balp + "BasicDeleteNoUser.json":       {{balpTime, machine, ex, "11", data}},
	balp + "BasicDeleteNoUserJob.json":    {{balpTime, machine, ex, "11", data}},
	balp + "BasicDeleteNoUserReport.json": {{balpTime, machine, ex, "11", data}},
	balp + "BasicDeleteServer.json":       {{balpTime, john, ex, "11", data}},
	balp + "BasicPatch.json":              {{balpTime, john, ex, "2", data}},
	balp + "BasicQueryGetClient.json":     {{balpTime, john, ex, "1", data}},
	balp + "BasicQueryGetNoPatient.json":  {{balpTime, john, "", "1", data}},
	balp + "BasicQueryGetServer.json":     {{balpTime, john, ex, "1", data}},
	balp + "BasicQueryPost.json":          {{balpTime, john, ex, "1", data}},
	balp + "BasicReadClient.json":         {{balpTime, john, ex, "1", data}},
	balp + "BasicReadNoPatient.json":      {{balpTime, john, "", "1", data}},
	balp + "BasicReadNoUser.json":         {{balpTime, server, ex, "1", data}},
	balp + "BasicReadOClient.json":        {{balpTime, "/JohnSmith", ex, "1", data}},
	balp + "BasicReadOServer.json":        {{balpTime, "35fb1058-7f36-415b-b862-677a37c95f35/JohnSmith", ex, "1", data}},
	balp + "BasicReadOServerMin.json":     {{balpTime, server, ex, "1", data}},
	balp + "BasicReadServer.json":         {{balpTime, john, ex, "1", data}},
	balp + "BasicUpdate1.json":            {{balpTime, betty, ex, "2", data}},
	balp + "BasicUpdate2.json":            {{balpTime, charley, ex, "2", data}},
	balp + "BasicUpdateNoPatient.json":    {{balpTime, server, "", "2", data}},
	balp + "BasicUpdateNoUser.json":       {{balpTime, server, ex, "2", data}},
	balp + "BasicUpdateNoUserJob.json":    {{balpTime, server, ex, "2", data}},
	balp + "BasicUpdateNoUserReport.json": {{balpTime, server, ex, "2", data}},

	balp + "Poke-SAML-Comp.json":     {{"2021-12-03T09:49:00Z", "05086900124/", "urn:uuid:d7391e5a-5493-11ec-bf63-0242ac130002", "1", data}},
	balp + "Poke-SAML-Min.json":      {{"2021-12-03T09:49:00Z", "05086900124/", "", "1", application}},
	balp + "Poke-SAML-Min2.json":     {{"2021-12-03T09:49:00Z", "JoeL/", "", "1", application}},
	balp + "Poke-SAML-QDI-Comp.json": {{"2021-12-03T09:49:00Z", "UID=kskagerb/", "500000000", "1", data}},
	balp + "Poke-SAML-QDI-Min.json":  {{"2021-12-03T09:49:00Z", "UID=kskagerb/", "", "1", application}},

	balp + "PrivacyDisclosure-measurereport.json":      {{balpTime, "Patient/ex-patient/", ex, "5", data}},
	balp + "PrivacyDisclosure-recipient-minCodes.json": {{balpTime, "Patient/ex-patient/", ex, "12", data}},
	balp + "PrivacyDisclosure-recipient.json":          {{balpTime, "Patient/ex-patient/", ex, "12", data}},
	balp + "PrivacyDisclosure-source.json":             {{balpTime, "Patient/ex-patient/", ex, "5", data}},
	balp + "PrivacyDisclosure-source2.json":            {{balpTime, "Patient/ex-patient/", ex, "5", data}},

	"fhir-profiles/ch-Bundle-ch-atc-iti-81-response-sample.json": {
		{"2020-09-22T08:47:00Z", "/Jakob Wieder-Gesund", swiss, "6", event.KindLogView},
		{"2020-10-09T07:47:00Z", "/Jakob Wieder-Gesund", swiss, "6", data},
		{"2020-10-10T16:29:00Z", "761322222222222222/Julia Helfe-Gern", swiss, "6", data},
	},
	"fhir-profiles/ch-atc-doc-search.xml":                         {{"2022-10-10T18:49:00Z", "7601000050717/Dr. med. Sabine Musterfrau", swiss, "1", data}},
	"fhir-profiles/no-AuditEvent-NOBasisAuditeventInstance1.json": {{"2024-03-19T06:45:00Z", "20086600138/August September", "05076600324", "1", data}},
}

// sampleFiles gives the content of each file by its path under the samples' folder.
func sampleFiles(t *testing.T, pattern string) map[string]string {
	t.Helper()
	paths, _ := filepath.Glob(filepath.Join(samples, pattern, "*"))
	if len(paths) == 0 {
		t.Skip("the public samples are not in " + samples)
	}
	files := map[string]string{}
	for _, path := range paths {
		content, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		files[filepath.Base(filepath.Dir(path))+"/"+filepath.Base(path)] = string(content)
	}
	return files
}

func importText(t *testing.T, site *testsite.Site, source, content string) intake.Counts {
	t.Helper()
	result, err := intake.ImportFile(t.Context(), site.Store, site.Actor, testsite.File("loki", content), intake.Options{Source: source})
	if err != nil {
		t.Fatalf("%s: %v: %.80q", source, err, content)
	}
	return result.Counts
}

func TestEveryFHIRSampleIsStoredAsItsFileSays(t *testing.T) {
	files, site := sampleFiles(t, "fhir-*"), testsite.New(t)
	for name, content := range files {
		importText(t, site, name, content)
	}
	stored := map[string][]expected{}
	for _, e := range site.All(store.Criteria{}) {
		user := e.UserID + "/" + e.UserName
		if user == "/" {
			user = "software:" + e.Software
		}
		stored[e.Source] = append(stored[e.Source], expected{e.Time.UTC().Format(time.RFC3339Nano), user, e.ClientID, e.Action, e.Kind})
	}
	for name := range files {
		if want := expectations[name]; want == nil || !slices.Equal(stored[name], want) {
			t.Errorf("%s\n got %v\nwant %v", name, stored[name], want)
		}
	}
}

func TestAllSamplesAreAccountedForOnce(t *testing.T) {
	files, site := sampleFiles(t, "*"), testsite.New(t)
	var rounds [2]intake.Counts
	for round := range rounds {
		for name, content := range files {
			counts := importText(t, site, "samples", content)
			messages := max(len(expectations[name]), strings.Count(content, "</AuditMessage>"))
			if counts.Read < max(messages, 1) || counts.Rejected > 0 {
				t.Errorf("%s has %d messages, and gave %+v", name, messages, counts)
			}
			rounds[round].Add(counts)
		}
	}
	stored := slices.DeleteFunc(site.All(store.Criteria{}), func(e event.Event) bool { return e.IsOwn() })
	distinct := map[string]bool{}
	for _, e := range stored {
		distinct[fmt.Sprint(e.Original, e.ClientKey())] = true
	}
	first, second := rounds[0], rounds[1]
	t.Logf("%d files: %+v", len(files), rounds)
	if first.Stored != len(stored) || len(distinct) != len(stored) || first.Duplicate != 0 || second.Stored != 0 || second.Duplicate != first.Read {
		t.Errorf("%d events, %d distinct, from %+v", len(stored), len(distinct), rounds)
	}
}
