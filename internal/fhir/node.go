package fhir

import (
	"iter"
	"slices"
	"unicode/utf8"

	"omavalvonta/internal/event"
	"omavalvonta/internal/hetu"
	"omavalvonta/internal/table"
)

// maxText is how many bytes of one value an event shows. The original has all of it.
const maxText = 2000

// node is an element of a resource, from JSON or XML. R4 and R5 differ in what may repeat, so any
// element may. A nil node is an absent element.
type node struct {
	name, value string
	children    []node
}

// treeBuilder holds the elements whose parent has not ended yet.
type treeBuilder struct{ open []node }

// close adds an element whose children are those added since start.
func (t *treeBuilder) close(start int, name, value string) {
	t.open = append(t.open[:start], node{name, value, slices.Clone(t.open[start:])})
}

// at follows a path, taking the first of each repeated element.
func (n *node) at(path ...string) *node {
	if n == nil || len(path) == 0 {
		return n
	}
	for i := range n.children {
		if n.children[i].name == path[0] {
			return n.children[i].at(path[1:]...)
		}
	}
	return nil
}

// each yields the children that have one of the names.
func (n *node) each(names ...string) iter.Seq[*node] {
	return func(yield func(*node) bool) {
		for i := 0; n != nil && i < len(n.children); i++ {
			if slices.Contains(names, n.children[i].name) && !yield(&n.children[i]) {
				return
			}
		}
	}
}

// text is the value at a path, on one line.
func (n *node) text(path ...string) string {
	if n = n.at(path...); n == nil {
		return ""
	}
	return shorten(event.OneLine(table.Clean(n.value)))
}

func shorten(text string) string {
	if len(text) <= maxText {
		return text
	}
	return hetu.EndCut(cutAt(text, maxText))
}

// cutAt keeps whole characters within a number of bytes.
func cutAt(text string, size int) string {
	for size > 0 && size < len(text) && !utf8.RuneStart(text[size]) {
		size--
	}
	return text[:min(size, len(text))]
}
