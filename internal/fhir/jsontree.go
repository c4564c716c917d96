package fhir

import (
	"encoding/json"
	"strings"

	"github.com/tidwall/gjson"
)

// compactJSON drops the white space of valid JSON, and spells each string in one way: programs differ
// in which characters they escape.
func compactJSON(text string) string {
	var out strings.Builder
	out.Grow(len(text))
	for i := 0; i < len(text); i++ {
		switch c := text[i]; {
		case c == '"':
			end, isPlain := i+1, true
			for ; text[end] != '"'; end++ {
				if text[end] == '\\' {
					end++
					isPlain = isPlain && text[end] != 'u' && text[end] != '/'
				}
			}
			if isPlain {
				out.WriteString(text[i : end+1])
			} else {
				out.WriteString(respell(text[i : end+1]))
			}
			i = end
		case c > ' ':
			out.WriteByte(c)
		}
	}
	return out.String()
}

func respell(quoted string) string {
	var out strings.Builder
	encoder := json.NewEncoder(&out)
	encoder.SetEscapeHTML(false)
	_ = encoder.Encode(gjson.Parse(quoted).Str) // Any string can be encoded.
	return strings.TrimSuffix(out.String(), "\n")
}

func jsonTree(text string) *node {
	var tree treeBuilder
	tree.addJSON("", gjson.Parse(text))
	return &tree.open[0]
}

// addJSON turns an array into repeated elements, as XML has them.
func (t *treeBuilder) addJSON(name string, value gjson.Result) {
	switch {
	case name == "div" || name == "meta":
	case value.IsArray():
		value.ForEach(func(_, item gjson.Result) bool {
			t.addJSON(name, item)
			return true
		})
	case value.IsObject():
		start := len(t.open)
		value.ForEach(func(key, member gjson.Result) bool {
			t.addJSON(key.Str, member)
			return true
		})
		t.close(start, name, "")
	case value.Type == gjson.String:
		t.close(len(t.open), name, value.Str)
	case value.Type != gjson.Null:
		t.close(len(t.open), name, value.Raw)
	}
}
