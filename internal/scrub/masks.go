package scrub

import "strings"

// masks are the phrases that the issuer of a report has chosen, folded.
type masks []string

func newMasks(phrases []string) masks {
	var m masks
	for _, phrase := range phrases {
		// A text may have lost its hetus by the time it is searched.
		for _, form := range []string{normalise(phrase), parse(phrase).value} {
			if strings.Trim(form, Mark+" ") != "" {
				m = append(m, fold(form))
			}
		}
	}
	return m
}

func (m masks) find(value string) []span {
	if len(m) == 0 {
		return nil
	}
	var found []span
	f := foldText(value)
	for _, phrase := range m {
		for at := 0; ; at++ {
			next := strings.Index(f.value[at:], phrase)
			if next < 0 {
				break
			}
			at += next
			found = append(found, span{f.offsets[at], f.offsets[at+len(phrase)]})
		}
	}
	return found
}

// Mask removes the issuer's phrases and nothing else. A text that has none is returned as it is.
func (s *Scrubber) Mask(raw string) string {
	if len(s.masks) == 0 {
		return raw
	}
	value := normalise(raw)
	if found := s.masks.find(value); len(found) > 0 {
		return replaced(value, found)
	}
	return raw
}
