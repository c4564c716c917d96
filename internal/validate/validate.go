// Package validate checks what people type against `validate` struct tags, and words each failure as
// a fault beside the field that the `form` tag names.
package validate

import (
	"errors"
	"reflect"
	"regexp"
	"sync"

	"github.com/go-playground/validator/v10"

	"omavalvonta/internal/fault"
)

var (
	loginPattern = regexp.MustCompile(`^[\p{Ll}0-9][\p{Ll}0-9._@-]*$`)
	// A line has no control characters, which could pose as layout in a letter or a terminal.
	linePattern = regexp.MustCompile(`^\PC*$`)
)

var checker = sync.OnceValue(func() *validator.Validate {
	v := validator.New(validator.WithRequiredStructEnabled())
	v.RegisterTagNameFunc(func(field reflect.StructField) string { return field.Tag.Get("form") })
	for tag, valid := range map[string]func(string) bool{
		"login": loginPattern.MatchString, "line": linePattern.MatchString, "business_id": IsBusinessID,
	} {
		// Registering fails only for an empty tag.
		_ = v.RegisterValidation(tag, func(field validator.FieldLevel) bool { return valid(field.Field().String()) })
	}
	return v
})

// Struct returns a fault for each field that fails, joined. Each rule has the text "invalid.<rule>".
func Struct[T any](value T) error {
	err := checker().Struct(value)
	failures, ok := errors.AsType[validator.ValidationErrors](err)
	if !ok {
		return err
	}
	faults := make([]error, len(failures))
	for i, failure := range failures {
		faults[i] = fault.InField(failure.Field(), "invalid."+failure.Tag(), failure.Param())
	}
	return errors.Join(faults...)
}
