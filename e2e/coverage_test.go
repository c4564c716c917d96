package e2e

import (
	"flag"
	"fmt"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"sync"

	"omavalvonta/internal/i18n"
)

// notScreens are the addresses that give a file, a fragment, data or a redirection.
var notScreens = strings.Fields(`/fhir/metadata /fhir/AuditEvent /fhir/Patient /healthz /health /static/{name} /admin /totp/qr
	/search/{id}/summary /search/{id}/events/{ref} /search/{id}/narrow /search/{id}/client-report
	/requests/{id}/preview /requests/files/{id}/download /requests/blank
	/findings/{id}/request /findings/records/{id}/pdf
	/disclosures/notices/{id}/pdf /disclosures/wills/{id}/summary /disclosures/wills/{id}/{document}/copy
	/sources/lists/template/{name} /sources/scorecard/{id} /integrity/certificate /integrity/retention/{id}`)

// sighting is a screen that was inspected.
type sighting struct {
	address string
	lang    i18n.Lang
}

var sightings struct {
	sync.Mutex
	all []sighting
}

func noteSighting(s sighting) {
	sightings.Lock()
	defer sightings.Unlock()
	sightings.all = append(sightings.all, s)
}

var getRoute = regexp.MustCompile(`"GET (/[^"]*)"`)

// routePatterns reads the server's source, which the tests otherwise know only as a program.
func routePatterns() (patterns []string, err error) {
	files, _ := filepath.Glob("../web/*.go")
	for _, file := range slices.DeleteFunc(files, func(name string) bool { return strings.HasSuffix(name, "_test.go") }) {
		source, err := os.ReadFile(file)
		if err != nil {
			return nil, err
		}
		for _, match := range getRoute.FindAllStringSubmatch(string(source), -1) {
			patterns = append(patterns, match[1])
		}
	}
	slices.Sort(patterns)
	return slices.Compact(patterns), nil
}

// needEveryScreenInspected fails a run of all the tests that left out a screen in any language.
func needEveryScreenInspected() error {
	if flag.Lookup("test.run").Value.String()+flag.Lookup("test.skip").Value.String() != "" {
		return nil
	}
	patterns, err := routePatterns()
	if err != nil {
		return err
	}
	routes, seen := http.NewServeMux(), map[sighting]bool{}
	for _, pattern := range patterns {
		routes.Handle(pattern, http.NotFoundHandler())
	}
	for _, s := range sightings.all {
		_, s.address = routes.Handler(httptest.NewRequest(http.MethodGet, s.address, nil))
		seen[s] = true
	}
	var missed []sighting
	for _, pattern := range patterns {
		for _, lang := range i18n.Langs {
			if screen := (sighting{pattern, lang}); !seen[screen] && !slices.Contains(notScreens, pattern) {
				missed = append(missed, screen)
			}
		}
	}
	if len(patterns) == 0 || len(missed) > 0 {
		return fmt.Errorf("of %d routes, no test inspected %v", len(patterns), missed)
	}
	return nil
}
