package atna

import (
	"cmp"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"
)

const samples = "../../../shared/samples/public/atna"

// The values are read from the files' text. A user in brackets is software, and the action is LKT1.2's code.
var expected = map[string]struct{ time, user, clients, action string }{
	"cara-iti-47-atna-raw.txt":    {"2025-04-18T09:04:59.904290264Z", "[IPF]", "", "1"},
	"cara-iti-47-atna.xml":        {"2022-08-22T08:38:45.904290264Z", "[IPF]", "", "1"},
	"ipf-atna-record-1.xml":       {"2001-12-17T09:30:47+02:00", "smitty@readingroom.hospital.org", "ptid12345", "6"},
	"ipf-atna-record-2.xml":       {"2025-01-21T11:05:39.3842263+01:00", "7601002860123", "PATIENT1", "12"},
	"ipf-audit-message-iti55.xml": {"2025-02-25T17:03:42.163Z", "[IheSpringBootTest]", "", "1"},
	"ipf-pdq.xml":                 {"2020-03-19T12:16:37.320Z", "[MESA_DEPARTMENT|MESA_PD_CONSUMER]", "24 78246 27 78106", "1"},
	"ipf-pdqm.xml":                {"2020-03-19T14:25:02.926Z", "[/app-gateway/fhir/Patient]", "", "1"},
	"ipf-pdqmread.xml":            {"2020-03-19T14:26:55.601Z", "[app-gateway]", "IHERED-2340", "1"},
	"ipf-pdqv3.xml": {
		"2020-03-19T14:17:28.705Z", "[EHR_2019]", "IHERED-2340 IHEGREEN-2340 IHEBLUE-2340 IHEBLUE-2342 IHEFACILITY-2340 IHEFACILITY-2342", "1",
	},
	"ipf-pixfeed.xml":            {"2020-03-19T12:24:34.434Z", "[PKL|SAP-ISH]", "7627199", "6"},
	"ipf-pixfeedmerge.xml":       {"2019-03-19T13:48:59.399Z", "[NIST|NIST_SENDER]", "MW-10001", "11"},
	"ipf-pixfeedmergesource.xml": {"2020-03-19T14:12:24.933Z", "[BLA|IHE_SYS_IHERED]", "IHERED-2340", "2"},
	"ipf-pixfeedsource.xml":      {"2020-03-19T13:59:32.253Z", "[BLA|IHE_SYS_IHERED]", "IHERED-2342", "2"},
	"ipf-pixm.xml":               {"2020-03-19T14:33:48.493Z", "[app-gateway]", "IHEBLUE-2340", "1"},
	"ipf-pixquery.xml":           {"2020-03-19T12:34:06.367Z", "[MESA_DEPARTMENT|MESA_PIX_CLIENT]", "27 78106", "1"},
	"ipf-pixupdatesource.xml":    {"2020-03-19T13:59:32.521Z", "[BLA|IHE_SYS_IHERED]", "IHERED-2342 IHEBLUE-2342 IHEFACILITY-2342", "1"},
	"ipf-pixv3feed.xml":          {"2020-03-19T13:40:14.259Z", "[EHR_2019]", "JW-824-v3", "6"},
	"ipf-pixv3query.xml":         {"2020-03-19T13:44:48.924Z", "[EHR_2019]", "JW-824-v3", "1"},
	"ipf-pixv3sourcefeed.xml":    {"2020-04-08T15:44:24.580Z", "[EHR_2017]", "PIX", "6"},
	"ipf-start.xml":              {"2020-03-09T10:17:39.575Z", "[WDF-LAP-1237$]", "", ""},
	"ipf-stop.xml":               {"2020-03-09T10:35:15.937Z", "[WDF-LAP-1237$]", "", ""},
	"ipf-xcpd.xml":               {"2020-03-19T14:38:04.293Z", "[EHR_2019]", "IHERED-1040", "1"},
	"ipf-xpidsource.xml":         {"2020-03-19T13:59:32.298Z", "[BLA|IHE_SYS_IHERED]", "IHEGREEN-2340 IHEGREEN-2342 IHERED-2340 IHERED-2342", "2"},

	"openatna-create-patient-record.xml": {"2009-10-22T12:23:45.530+01:00", "[ENTERPRISE_SYS_NAME|SYS_NAME]", "101", "6"},
}

func TestPublicSamples(t *testing.T) {
	files, err := os.ReadDir(samples)
	if err != nil {
		t.Skip("the public ATNA samples are not in " + samples)
	}
	if len(files) != len(expected) {
		t.Errorf("%d files, but %d are expected", len(files), len(expected))
	}
	for name, want := range expected {
		content, err := os.ReadFile(filepath.Join(samples, name))
		if err != nil {
			t.Fatal(err)
		}
		got := read(t, string(content))
		if !Detect(string(content)) || len(got.events) == 0 || len(got.rejected) > 0 {
			t.Errorf("%s: not read: %+v", name, got.rejected)
		}
		var clients []string
		for _, e := range got.events {
			clients = append(clients, e.ClientID)
			user := cmp.Or(e.UserID, "["+e.Software+"]")
			if instant, _ := time.Parse(time.RFC3339, want.time); !e.Time.Equal(instant) || user != want.user || string(e.Action) != want.action {
				t.Errorf("%s: %v, %s, %s; wanted %v", name, e.Time, user, e.Action, want)
			}
		}
		if strings.Join(clients, " ") != want.clients {
			t.Errorf("%s: clients %q", name, clients)
		}
	}
}
