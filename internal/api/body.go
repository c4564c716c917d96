package api

import (
	"bytes"
	"compress/gzip"
	"io"
	"mime"
	"net/http"
	"slices"
	"strconv"
	"strings"
	"time"

	"golang.org/x/time/rate"
)

const (
	// maxBodySize holds for the body as sent and as unpacked.
	maxBodySize = 8 << 20
	// maxEvents counts a request's events and rejected rows.
	maxEvents = 10_000
	// Only a few bodies past smallBodySize are in memory at a time, and the rest wait.
	smallBodySize  = 64 << 10
	maxLargeInHand = 2
	maxInHand      = 512

	failureLoggedEvery = time.Minute
)

// limits are the bounds that involve time.
type limits struct {
	// rate is requests a second under one token.
	rate int
	// turn is the wait for room for a large body, and reading the time in which a body must arrive.
	turn, reading time.Duration
}

var standardLimits = limits{rate: 50_000, turn: 20 * time.Second, reading: time.Minute}

var (
	// The last three are what common clients send when they are told no type.
	jsonLinesTypes = []string{
		"application/x-ndjson", "application/ndjson", "application/jsonl", "application/x-jsonl", "application/jsonlines",
		"application/x-jsonlines", "application/json", "text/plain", "application/octet-stream", "application/x-www-form-urlencoded",
	}
	fhirTypes = []string{fhirJSON, fhirXML, "application/json", "application/xml", "text/xml", "application/json+fhir", "application/xml+fhir"}

	errBusy          = refuse(http.StatusTooManyRequests, "api.busy")
	errBroken        = refuse(http.StatusBadRequest, "api.broken_body")
	errTooLarge      = refuse(http.StatusRequestEntityTooLarge, "api.too_large", strconv.Itoa(maxBodySize>>20))
	errTooManyEvents = refuse(http.StatusRequestEntityTooLarge, "api.too_many_events", strconv.Itoa(maxEvents))
)

func (x *exchange) checkRate(tokenID int64) error {
	x.mutex.Lock()
	defer x.mutex.Unlock()
	if x.rates[tokenID] == nil {
		x.rates[tokenID] = rate.NewLimiter(rate.Limit(x.limits.rate), x.limits.rate)
	}
	if !x.rates[tokenID].AllowN(x.store.Now(), 1) {
		return errBusy
	}
	return nil
}

// checkType lets a body with no stated type be told by its content.
func (x *exchange) checkType(types []string) error {
	stated := x.r.Header.Get("Content-Type")
	if kind, _, _ := mime.ParseMediaType(stated); stated != "" && !slices.Contains(types, kind) {
		return refuse(http.StatusUnsupportedMediaType, "api.wrong_type", types[0])
	}
	return nil
}

// withBody holds the request's place until the body has been used.
func (x *exchange) withBody(use func([]byte) error) error {
	if x.r.ContentLength > maxBodySize {
		return errTooLarge
	}
	select {
	case x.inHand <- struct{}{}:
		defer func() { <-x.inHand }()
	default:
		return errBusy
	}
	// A writer with no connection has no deadline to set, and needs none.
	_ = http.NewResponseController(x.w).SetReadDeadline(time.Now().Add(x.limits.reading))
	sent := &io.LimitedReader{R: x.r.Body, N: maxBodySize + 1}
	content, err := x.unpack(sent)
	if err != nil {
		return err
	}
	var body bytes.Buffer
	body.Grow(int(min(max(x.r.ContentLength, 0), smallBodySize)) + bytes.MinRead)
	_, err = body.ReadFrom(io.LimitReader(content, smallBodySize))
	if err == nil && body.Len() == smallBodySize {
		select {
		case x.largeInHand <- struct{}{}:
			defer func() { <-x.largeInHand }()
		case <-time.After(x.limits.turn):
			return errBusy
		}
		_, err = body.ReadFrom(io.LimitReader(content, maxBodySize+1-smallBodySize))
	}
	switch {
	case body.Len() > maxBodySize || sent.N == 0:
		return errTooLarge
	case err != nil:
		return errBroken
	case body.Len() == 0:
		return refuse(http.StatusBadRequest, "api.empty")
	}
	return use(body.Bytes())
}

func (x *exchange) unpack(sent io.Reader) (io.Reader, error) {
	switch strings.ToLower(x.r.Header.Get("Content-Encoding")) {
	case "", "identity":
		return sent, nil
	case "gzip", "x-gzip":
		unpacked, err := gzip.NewReader(sent)
		if err != nil {
			return nil, errBroken
		}
		return unpacked, nil
	}
	x.w.Header().Set("Accept-Encoding", "gzip")
	return nil, refuse(http.StatusUnsupportedMediaType, "api.wrong_encoding")
}
