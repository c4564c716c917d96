// Package fault is the error that may be shown to a user: a code and a translatable message that
// names the cause and the way out. Any other error is technical, and goes to the error log.
package fault

import (
	"errors"

	"omavalvonta/internal/i18n"
)

// Code is the class of a fault. The web layer maps it to a status, and the command line to an exit status.
type Code uint8

// The codes.
const (
	// Technical is the code of every error that is not a *Error.
	Technical Code = iota
	Invalid
	NotFound
	Forbidden
	Conflict
	TooLarge
	Damaged
	Unavailable
)

// Error is a fault that a user can act on.
type Error struct {
	Code    Code
	Message i18n.Message
	// Field is the form field or flag at fault, if there is one.
	Field string
}

// New makes a fault from a catalogue key and its arguments.
func New(code Code, key string, args ...string) *Error {
	return &Error{Code: code, Message: i18n.M(key, args...)}
}

// NoSuchPage is the fault of an address that leads nowhere.
func NoSuchPage() *Error { return New(NotFound, "failure.not_found") }

// InField makes a fault of code Invalid that belongs beside a form field.
func InField(field, key string, args ...string) *Error {
	return &Error{Code: Invalid, Message: i18n.M(key, args...), Field: field}
}

// Error gives the key alone. The arguments may be personal, and this text may reach the error log (L6).
func (e *Error) Error() string { return e.Message.Key }

// As finds the fault in an error's chain. It returns nil for a technical error.
func As(err error) *Error {
	found, _ := errors.AsType[*Error](err)
	return found
}

// CodeOf is the code of any error.
func CodeOf(err error) Code {
	if found := As(err); found != nil {
		return found.Code
	}
	return Technical
}

// All lists the faults in an error that may join several, such as those of one form.
func All(err error) []*Error {
	if joined, ok := err.(interface{ Unwrap() []error }); ok {
		var all []*Error
		for _, part := range joined.Unwrap() {
			all = append(all, All(part)...)
		}
		return all
	}
	if found := As(err); found != nil {
		return []*Error{found}
	}
	return nil
}
