package synth

func (s *script) pharmacyWork() {
	for _, v := range s.today.visits {
		if v.host.place != pharmacy {
			continue
		}
		st := step{at: v.start, who: v.host, client: v.client, visit: v}
		if !v.doses {
			s.atCounter(st)
			continue
		}
		st.act = viewPrescriptions
		s.add(st)
		st.act, st.at = dispenseDoses, v.end-s.between(3, 12)
		s.add(st)
	}
	s.errands(2, technician, func(st step) { s.then(st, viewAccount) })
}

func (s *script) atCounter(st step) {
	st.at += s.IntN(4 * minute)
	if s.chance(0.12) {
		st = s.glance(st, len(pharmacy.reading))
	} else {
		st = s.then(st, viewPrescriptions)
	}
	st.at += s.between(minute, 4*minute)
	st = s.then(st, dispense, signDispensing)
	if s.chance(0.06) {
		s.then(st, requestRenewal)
	} else if s.chance(0.02) {
		s.then(st, giveSummary)
	}
}

// enquiries are customers who leave with nothing: out of stock, too early, too dear, or only asking.
func (s *script) enquiries() {
	enquire := func(st step) {
		st.verified = s.chance(0.75)
		if st = s.glance(st, 3); s.chance(0.2) {
			s.then(st, requestRenewal)
		}
	}
	s.errands(s.w.counterUse, pharmacist, enquire)
	s.errands(s.w.counterUse, headChemist, enquire)
}
