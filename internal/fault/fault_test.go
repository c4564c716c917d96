package fault

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"testing"
)

func TestFaultsAreFoundInChains(t *testing.T) {
	first, second := InField("client", "invalid.day", "120375-912X"), New(Conflict, "store.exists")
	err := errors.Join(io.EOF, fmt.Errorf("wrapped: %w", first), errors.Join(second))
	if !slices.Equal(All(err), []*Error{first, second}) || CodeOf(err) != Invalid || CodeOf(io.EOF) != Technical || All(nil) != nil {
		t.Errorf("got %v with the code %v", All(err), CodeOf(err))
	}
	if first.Error() != "invalid.day" {
		t.Errorf("the error's text has more than its key: %v", first)
	}
}
