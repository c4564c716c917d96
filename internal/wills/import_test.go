package wills_test

import (
	"strings"
	"testing"

	"omavalvonta/internal/i18n"
	"omavalvonta/internal/testsite"
	"omavalvonta/internal/wills"
)

const header = "client_hetu,document,time,state,scope,target,emergency,data_from,data_to\n"

// rows gives each line the client, and pads it to the header's width.
func rows(code string, lines ...string) (file string) {
	for _, line := range lines {
		file += code + "," + line + strings.Repeat(",", 7-strings.Count(line, ",")) + "\n"
	}
	return header + file
}

func TestImportedHistoryThatBreaksARuleIsKeptWithAWarning(t *testing.T) {
	r := newRegister(t, adult)
	file := rows(adult,
		"permit_health,2024-01-01 10:00,given",
		"Kanta-informointi,1.2.2024",
		"ban_health,2024-03-01 10:00,given,register,3",
		"ban_health,2024-03-01 10:00,given,medicine,R1",
		"permit_health_to_social,2024-04-01 10:00,revoked",
		"ban_healthy,2024-05-01 10:00",
		"ban_health,2024-05-01 10:00,given,encounter",
		"ban_health,,given",
	)
	result := r.ImportList(wills.NewImport(), "klinikka", file)
	var warnings string
	for _, warning := range result.Warnings {
		warnings += warning.Key + strings.Join(warning.Args, ",") + " "
		if strings.Contains(i18n.Finnish.Say(warning), "will.") {
			t.Error(warning)
		}
	}
	if want := "will.kept.not_informed1,2 will.kept.nothing_to_revoke1,6 will.kept.register_alone1,4 will.kept.wrong_scope1,5 "; warnings != want || result.Stored != 5 || result.Rejected != 3 {
		t.Errorf("%+v, %s", result.Counts, warnings)
	}
	if h := r.history(); !h.Latest(wills.PermitHealth).InForce || len(h.Steps(wills.PermitHealth)[0].Breaks) != 1 {
		t.Errorf("%+v", h.Steps(wills.PermitHealth))
	}
	if again := r.ImportList(wills.NewImport(), "toinen", file); again.Stored != 0 || again.Duplicate != 5 || len(again.Warnings) > 0 {
		t.Errorf("the second time: %+v", again.Receipt)
	}
	if entries := r.Own("wills_imported"); len(entries) != 1 || entries[0].ClientHetu != adult {
		t.Errorf("logged: %+v", entries)
	}
}

func TestAMinorsImportedBanIsHiddenUnlessTheRowSaysOtherwise(t *testing.T) {
	r := newRegister(t, minor)
	r.ImportList(wills.NewImport(), "klinikka", "client_hetu,document,time,target,hidden_from_guardian\n"+
		minor+",ban_prescription,2026-01-01,R1,\n"+minor+",ban_prescription,2026-01-02,R2,false\n")
	if targets := r.history().At(wills.BanPrescription, testsite.Start).Targets; len(targets) != 2 || !targets[0].Hidden || targets[1].Hidden {
		t.Errorf("%+v", targets)
	}
}
