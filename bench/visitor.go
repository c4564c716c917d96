package main

import (
	"fmt"
	"io"
	"net/http"
	"net/http/cookiejar"
	"net/url"
	"regexp"
	"strings"
	"time"
)

// visitor uses the pages as a browser does, but fetches no assets.
type visitor struct {
	*server
	client *http.Client
}

// page is an answer after its redirects.
type page struct {
	path, body string
	// unfinished is set on a page of progress.
	unfinished bool
}

func (s *server) newVisitor() visitor {
	jar, _ := cookiejar.New(nil) // It fails only for options.
	return visitor{s, &http.Client{Jar: jar, Transport: &http.Transport{}}}
}

func (s *server) logIn() (visitor, error) {
	v := s.newVisitor()
	_, err := v.post("/login", url.Values{"login": {login}, "password": {password}})
	return v, err
}

func (v visitor) get(path string) (page, error) { return v.send(http.MethodGet, path, "", nil) }

func (v visitor) post(path string, form url.Values) (page, error) {
	return v.send(http.MethodPost, path, form.Encode(), http.Header{"Content-Type": {"application/x-www-form-urlencoded"}})
}

func (v visitor) send(method, path, body string, header http.Header) (page, error) {
	request, err := http.NewRequestWithContext(v.ctx, method, v.url+path, strings.NewReader(body))
	if err != nil {
		return page{}, err
	}
	if header != nil {
		request.Header = header
	}
	response, err := v.client.Do(request)
	if err != nil {
		return page{}, err
	}
	defer response.Body.Close()
	var answer strings.Builder
	if _, err = io.Copy(&answer, response.Body); response.StatusCode >= http.StatusMultipleChoices {
		err = fmt.Errorf("%s %s: status %d", method, path, response.StatusCode)
	}
	return page{response.Request.URL.RequestURI(), answer.String(), response.Header.Get("Refresh") != ""}, err
}

// found is the first page of a search.
type found struct {
	elapsed time.Duration
	hasRows bool
	// countPath is set if the page came without its count.
	countPath string
}

var lateCount = regexp.MustCompile(`data-summary="([^"]+)"`)

// search posts the form for the whole log, and waits for the result.
func (v visitor) search(form url.Values) (found, error) {
	form.Set("quick", "all")
	started := time.Now()
	result, err := v.post("/search", form)
	for err == nil && result.unfinished {
		result, err = v.get(result.path)
	}
	f := found{elapsed: time.Since(started), hasRows: strings.Contains(result.body, `name="shown"`)}
	if match := lateCount.FindStringSubmatch(result.body); match != nil {
		f.countPath = match[1]
	}
	if err == nil && !strings.Contains(result.body, "data-total") {
		err = fmt.Errorf("the search for %v led to %s", form, result.path)
	}
	return f, err
}
