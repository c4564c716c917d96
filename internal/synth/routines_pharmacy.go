package synth

func (s *script) pharmacyWork() {
	for _, v := range s.today.visits {
		if v.host.place != pharmacy {
			continue
		}
		st := s.then(step{at: v.start + s.IntN(4*minute), who: v.host, client: v.client, visit: v}, viewPrescriptions)
		st.at += s.between(minute, 4*minute)
		st = s.then(st, dispense, signDispensing)
		if s.chance(0.06) {
			s.then(st, requestRenewal)
		} else if s.chance(0.02) {
			s.then(st, giveSummary)
		}
	}
	s.errands(0.6, pharmacist, func(st step) { s.then(st, adviseByPhone) })
	s.errands(2, technician, func(st step) { s.then(st, viewAccount) })
}
