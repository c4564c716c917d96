package i18n

import (
	"embed"
	"fmt"
	"strings"
	"sync"

	"github.com/pelletier/go-toml/v2"
)

//go:embed catalogues/*.toml
var files embed.FS

type translations struct{ fi, sv, en string }

// The catalogues are part of the binary, so a fault in one is a programming error.
var catalogue = sync.OnceValue(func() map[string]translations {
	texts, err := load()
	if err != nil {
		panic(err)
	}
	return texts
})

// table is a decoded TOML table, whose values are strings or further tables.
type table = map[string]any

func load() (map[string]translations, error) {
	entries, err := files.ReadDir("catalogues")
	if err != nil {
		return nil, err
	}
	texts := map[string]translations{}
	for _, entry := range entries {
		content, err := files.ReadFile("catalogues/" + entry.Name())
		if err != nil {
			return nil, err
		}
		var root table
		if err = toml.Unmarshal(content, &root); err == nil {
			err = flatten(texts, nil, root)
		}
		if err != nil {
			return nil, fmt.Errorf("catalogue %s: %w", entry.Name(), err)
		}
	}
	return texts, nil
}

func flatten(texts map[string]translations, path []string, node table) error {
	key := strings.Join(path, ".")
	if fi, isText := node["fi"].(string); isText {
		sv, _ := node["sv"].(string)
		en, _ := node["en"].(string)
		if _, taken := texts[key]; taken || fi == "" || sv == "" || en == "" || len(node) != len(Langs) {
			return fmt.Errorf("%s must be defined once, with exactly fi, sv and en", key)
		}
		texts[key] = translations{fi: fi, sv: sv, en: en}
		return nil
	}
	for name, value := range node {
		child, isTable := value.(table)
		if !isTable {
			return fmt.Errorf("%s has no Finnish text", key)
		}
		if err := flatten(texts, append(path, name), child); err != nil {
			return err
		}
	}
	return nil
}
