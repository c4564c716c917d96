// Package slicing has the few helpers that the standard package slices lacks.
package slicing

import (
	"slices"
	"strings"
)

// Where returns a new slice of the values that keep picks.
func Where[T any](values []T, keep func(T) bool) (kept []T) {
	for _, value := range values {
		if keep(value) {
			kept = append(kept, value)
		}
	}
	return kept
}

// ContainsAll reports whether each wanted value is among the values.
func ContainsAll[T comparable](values, wanted []T) bool {
	return !slices.ContainsFunc(wanted, func(value T) bool { return !slices.Contains(values, value) })
}

// JoinBy joins the text of each value.
func JoinBy[T any](separator string, values []T, text func(T) string) string {
	texts := make([]string, len(values))
	for i, value := range values {
		texts[i] = text(value)
	}
	return strings.Join(texts, separator)
}

// JoinFilled joins the parts that are not empty.
func JoinFilled(separator string, parts ...string) string {
	return strings.Join(Where(parts, func(part string) bool { return part != "" }), separator)
}
