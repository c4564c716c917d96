package fhir

import (
	"cmp"
	"slices"
	"strings"

	"omavalvonta/internal/event"
)

// maxCodings bounds how many codes of one element are looked at.
const maxCodings = 32

type coding struct{ system, code, display string }

type codings []coding

// codings gathers the named children, whether each is a code, a Coding or a CodeableConcept.
func (n *node) codings(names ...string) codings {
	var all codings
	for element := range n.each(names...) {
		text, before := element.text("text"), len(all)
		for inner := range element.each("coding") {
			all = append(all, codingOf(inner, text))
		}
		if one := codingOf(element, text); len(all) == before && one.words() != "" {
			all = append(all, one)
		}
	}
	return all[:min(len(all), maxCodings)]
}

func codingOf(n *node, text string) coding {
	return coding{strings.TrimPrefix(n.text("system"), "urn:oid:"), cmp.Or(n.text("code"), n.text()), cmp.Or(n.text("display"), text)}
}

func (c coding) words() string { return cmp.Or(c.display, c.code) }

// isOf reports whether the code is of the list with that OID, in any of its versions.
func (c coding) isOf(oid string) bool {
	return c.code != "" && (c.system == oid || strings.HasPrefix(c.system, oid+"."))
}

// asLabel keeps a foreign list's code from being read as the national code of that number.
func (c coding) asLabel() event.Code {
	label := strings.ReplaceAll(c.words(), "=", ":")
	if number, _ := event.Code(label).Split(); number != "" {
		label = strings.TrimSpace(c.system + " #" + number)
	}
	return event.Code(strings.ReplaceAll(label, "=", ":"))
}

// asCode is a code only where it comes from the given national list.
func (c coding) asCode(oid string) event.Code {
	switch {
	case !c.isOf(oid):
		return c.asLabel()
	case c.display == "":
		return event.Code(c.code)
	}
	return event.Code(c.code + "=" + c.display)
}

func (c codings) first() coding {
	if len(c) == 0 {
		return coding{}
	}
	return c[0]
}

func (c codings) where(fits func(coding) bool) codings {
	var found codings
	for _, one := range c {
		if fits(one) {
			found = append(found, one)
		}
	}
	return found
}

func (c codings) of(oid string) codings {
	return c.where(func(one coding) bool { return one.isOf(oid) })
}

func (c codings) among(codes ...string) codings {
	return c.where(func(one coding) bool { return slices.Contains(codes, one.code) })
}

func (c codings) has(codes ...string) bool {
	return slices.ContainsFunc(c, func(one coding) bool { return slices.Contains(codes, one.code) })
}
