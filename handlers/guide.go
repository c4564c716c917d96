package handlers

import (
	"omavalvonta/docs"
	"omavalvonta/views"
)

// ShowGuide needs no login, since it also says what to do about a forgotten password.
func ShowGuide(c *Call) error {
	chapters, err := docs.Guide()
	if err != nil {
		return err
	}
	return c.render(views.Guide(chapters))
}
