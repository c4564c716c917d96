package store_test

import (
	"bytes"
	"cmp"
	"encoding"
	"encoding/json"
	"fmt"
	"maps"
	"reflect"
	"slices"
	"strings"
	"testing"

	"omavalvonta/internal/i18n"
	"omavalvonta/store"

	// The server imports every package that declares a class of record.
	_ "omavalvonta/web"
)

// valuesOf gives each value of a JSON text under its path.
func valuesOf(t *testing.T, text []byte) map[string]string {
	var (
		root   any
		values = map[string]string{}
		walk   func(path string, node any)
	)
	decoder := json.NewDecoder(bytes.NewReader(text))
	decoder.UseNumber()
	check(t, decoder.Decode(&root))
	walk = func(path string, node any) {
		switch node := node.(type) {
		case map[string]any:
			for name, child := range node {
				walk(path+"."+name, child)
			}
		case []any:
			for i, child := range node {
				walk(fmt.Sprintf("%s[%d]", path, i), child)
			}
		case nil:
		default:
			values[path] = fmt.Sprint(node)
		}
	}
	walk("", root)
	return values
}

// lostValues lists the paths whose value the later text lacks. It may have more.
func lostValues(t *testing.T, earlier, later []byte) (lost []string) {
	kept := valuesOf(t, later)
	for path, value := range valuesOf(t, earlier) {
		if kept[path] != value {
			lost = append(lost, path)
		}
	}
	return lost
}

func TestEveryFrozenRecordIsReadWithoutLoss(t *testing.T) {
	eachFrozen(t, func(f frozen) {
		s, _ := f.open()
		classes := map[string]bool{}
		for line := range strings.Lines(f.text("record-fields.txt")) {
			classes[line[:strings.IndexAny(line, ".[{ ")]] = true
		}
		for class := range classes {
			records, err := s.PlainRecords(f.Context(), class)
			check(f.T, err)
			if len(records) == 0 || store.RecordTypes()[class] == nil {
				f.Fatalf("%d records of the class %s, whose type is %v", len(records), class, store.RecordTypes()[class])
			}
			for _, stored := range records {
				value := reflect.New(store.RecordTypes()[class]).Interface()
				check(f.T, json.Unmarshal(stored, value))
				again, err := json.Marshal(value)
				check(f.T, err)
				if lost := lostValues(f.T, stored, again); len(lost) > 0 {
					f.Errorf("a record of the class %s loses %q", class, lost)
				}
				for path, key := range valuesOf(f.T, stored) {
					isMessage := strings.HasSuffix(path, ".key") && strings.Contains(key, ".")
					if _, known := i18n.Finnish.Lookup(key); isMessage && !known {
						f.Errorf("a record of the class %s has the message %s, which has no text", class, key)
					}
				}
			}
		}
	})
}

// fieldsOf names each JSON value that a type can hold, with its kind.
func fieldsOf(path string, t reflect.Type, within ...reflect.Type) (fields []string) {
	pointer := reflect.PointerTo(t)
	switch {
	case slices.Contains(within, t):
		return nil
	case pointer.Implements(reflect.TypeFor[json.Marshaler]()) || pointer.Implements(reflect.TypeFor[encoding.TextMarshaler]()):
		return []string{path + " text"}
	case t.Kind() == reflect.Pointer:
		return fieldsOf(path, t.Elem(), within...)
	case t.Kind() == reflect.Slice || t.Kind() == reflect.Array:
		return fieldsOf(path+"[]", t.Elem(), within...)
	case t.Kind() == reflect.Map:
		return fieldsOf(path+"{}", t.Elem(), within...)
	case t.Kind() != reflect.Struct:
		return []string{path + " " + t.Kind().String()}
	}
	for field := range t.Fields() {
		name, _, _ := strings.Cut(field.Tag.Get("json"), ",")
		if field.Anonymous && name == "" {
			fields = append(fields, fieldsOf(path, field.Type, append(within, t)...)...)
		} else if field.IsExported() && name != "-" {
			fields = append(fields, fieldsOf(path+"."+cmp.Or(name, field.Name), field.Type, append(within, t)...)...)
		}
	}
	return fields
}

func recordFields() (fields []string) {
	for _, class := range slices.Sorted(maps.Keys(store.RecordTypes())) {
		fields = append(fields, fieldsOf(class, store.RecordTypes()[class])...)
	}
	return fields
}

// The frozen records leave some fields empty, so the names are frozen too.
func TestNoFieldOfAFrozenFormatIsRenamedOrDropped(t *testing.T) {
	fields := recordFields()
	eachFrozen(t, func(f frozen) {
		for line := range strings.Lines(f.text("record-fields.txt")) {
			if field := strings.TrimSpace(line); !slices.Contains(fields, field) {
				f.Errorf("no record has %s any more", field)
			}
		}
	})
}
