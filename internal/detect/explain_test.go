package detect

import (
	"testing"

	"omavalvonta/internal/event"
	"omavalvonta/store"
)

func TestEachAccessGetsItsExplanation(t *testing.T) {
	noon := at(0, "12.00")
	for _, c := range []struct {
		name   string
		before func(*scene)
		look   []change
		want   Explanation
	}{
		{"verified", nil, []change{isVerified}, Verified},
		{"an empty field is not verified", nil, []change{isUnknown}, Unexplained},
		{"own appointment", func(s *scene) { s.appointment(at(0, "14.00"), 1, "ANNA") }, nil, Appointment},
		{"a colleague's appointment", func(s *scene) { s.appointment(at(0, "9.00"), 1, "berit") }, nil, Appointment},
		{"preparing a colleague's Monday", func(s *scene) { s.appointment(at(3, "9.00"), 1, "berit") }, nil, Appointment},
		{"own appointment next week", func(s *scene) { s.appointment(at(7, "9.00"), 1, "anna") }, nil, Appointment},
		{"a colleague's appointment next week", func(s *scene) { s.appointment(at(7, "9.00"), 1, "berit") }, nil, Unexplained},
		{"another client's appointment", func(s *scene) { s.appointment(noon, 2, "anna") }, nil, Unexplained},
		{"a colleague's entry that day", func(s *scene) { s.look(at(0, "13.00"), 1, byBerit, isUnknown, writing) }, nil, Visit},
		{"dispensing", func(s *scene) { s.look(at(0, "12.03"), 1, isUnknown, writing) }, []change{isUnknown}, Visit},
		{"own visit a month ago", func(s *scene) { s.look(at(-30, "9.00"), 1, isVerified) }, nil, FollowUp},
		{"own visit two months ago", func(s *scene) { s.look(at(-60, "9.00"), 1, isVerified) }, nil, Unexplained},
		{"a colleague's visit last week", func(s *scene) { s.appointment(at(-7, "9.00"), 1, "berit") }, nil, FollowUp},
		{"a colleague's visit a month ago", func(s *scene) { s.appointment(at(-30, "9.00"), 1, "berit") }, nil, Unexplained},
		{"an earlier look is no visit", func(s *scene) { s.look(at(-1, "9.00"), 1) }, nil, Unexplained},
		{"booking staff", func(s *scene) { s.Staff = []store.Employee{{UserID: "anna", Booking: true}} }, []change{adminOnly}, Administrative},
		{"a secretary, by title and module", nil, []change{func(e *event.Event) { e.AdminOnly, e.Module, e.Profession = "", "Laskutus", "Sihteeri" }}, Administrative},
		{"a dentist in the client's card", nil, []change{adminOnly}, Unexplained},
		{"making a booking", nil, []change{func(e *event.Event) { e.Kind = event.KindAppointment }}, Administrative},
		{"software", nil, []change{func(e *event.Event) { e.UserID, e.UserName, e.Software = "", "", "Muistutukset" }}, Routine},
		{"a list of many", nil, []change{func(e *event.Event) { e.Modality = "2=Usean henkilön listaus" }}, Routine},
		{"special reason", nil, []change{withReason}, SpecialReason},
	} {
		t.Run(c.name, func(t *testing.T) {
			var s scene
			if c.before != nil {
				c.before(&s)
			}
			s.look(noon, 1, c.look...)
			day := s.analyse(event.Period{From: today, To: today}).Days[0]
			for _, e := range s.events {
				if got := day.Letters[e.Ref.Batch]; e.Time.Equal(noon) && got != string(rune(c.want)) {
					t.Errorf("got %q, want %q", got, c.want)
				}
			}
			if day.Accesses[c.want.Name()] == 0 {
				t.Errorf("not counted: %v", day.Accesses)
			}
		})
	}
}
