package fhir

import (
	"cmp"
	"encoding/xml"
	"strings"

	"omavalvonta/internal/event"
)

// xmlResource builds a resource's tree, and its text without indentation, comments or prefixes.
type xmlResource struct {
	scanner *xmlScanner
	tree    treeBuilder
	text    strings.Builder
}

var xmlEscapes = strings.NewReplacer("&", "&amp;", "<", "&lt;", ">", "&gt;", `"`, "&quot;", "\n", "&#xA;", "\r", "&#xD;", "\t", "&#x9;")

func (r *xmlResource) write(parts ...string) {
	for _, part := range parts {
		if r.text.Len() <= MaxResourceSize {
			r.text.WriteString(part)
		}
	}
}

func (r *xmlResource) element(element xml.StartElement, outerSpace string) error {
	name, space, start := element.Name.Local, cmp.Or(element.Name.Space, outerSpace), len(r.tree.open)
	if r.text.Len() > MaxResourceSize {
		return r.scanner.skip(element)
	}
	r.write("<", name)
	if space != outerSpace {
		r.write(` xmlns="`, xmlEscapes.Replace(space), `"`)
	}
	value := r.attributes(element)
	for isEmpty := true; ; {
		token, err := r.scanner.token()
		if err != nil {
			return err
		}
		switch inner := token.(type) {
		case xml.StartElement:
			r.endTag(&isEmpty)
			if err := r.element(inner, space); err != nil {
				return err
			}
		case xml.CharData:
			if words := event.OneLine(string(inner)); words != "" {
				r.endTag(&isEmpty)
				r.write(xmlEscapes.Replace(words))
				value = cmp.Or(value, words)
			}
		case xml.EndElement:
			if isEmpty {
				r.write("/>")
			} else {
				r.write("</", name, ">")
			}
			r.close(start, name, value)
			return nil
		}
	}
}

func (r *xmlResource) endTag(isEmpty *bool) {
	if *isEmpty {
		r.write(">")
	}
	*isEmpty = false
}

// attributes returns the element's value. The others, id and url, are members as in JSON.
func (r *xmlResource) attributes(element xml.StartElement) (value string) {
	for _, one := range element.Attr {
		if one.Name.Space != "" || one.Name.Local == "xmlns" {
			continue
		}
		r.write(" ", one.Name.Local, `="`, xmlEscapes.Replace(one.Value), `"`)
		if one.Name.Local == "value" {
			value = one.Value
		} else {
			r.tree.close(len(r.tree.open), one.Name.Local, one.Value)
		}
	}
	return value
}

// close gives a resource JSON's shape, with its type as a member and not as an element around it.
func (r *xmlResource) close(start int, name, value string) {
	if start == len(r.tree.open)-1 && name == "contained" {
		r.tree.open[start].name = name
		return
	}
	if isResourceType(name) {
		r.tree.close(len(r.tree.open), "resourceType", name)
	}
	r.tree.close(start, name, value)
}
