package handlers

import (
	"bytes"

	"omavalvonta/internal/request"
	"omavalvonta/views"
)

// ListIssuedFiles shows all that has been issued.
func ListIssuedFiles(c *Call) error {
	files, err := c.desk().Files(c.ctx(), c.value("text"))
	if err != nil {
		return err
	}
	return c.render(views.IssuedFiles(c.postedListing(), files))
}

// ShowIssuedFile describes one.
func ShowIssuedFile(c *Call) error {
	file, err := c.desk().File(c.ctx(), c.pathID("id"))
	if err != nil {
		return err
	}
	return c.render(views.IssuedFile(file))
}

// DownloadIssuedFile sends it as it was issued.
func DownloadIssuedFile(c *Call) error {
	issued, err := c.desk().Download(c.ctx(), c.pathID("id"))
	if err != nil {
		return err
	}
	return c.downloadIssued(issued)
}

func (c *Call) downloadIssued(issued request.Issued) error {
	return c.download(issued.Name(), string(issued.Format), bytes.NewReader(issued.Content), int64(len(issued.Content)))
}

// ShowFileCheck asks for a file to check.
func ShowFileCheck(c *Call) error { return showFileCheck(c, views.Form{}) }

func showFileCheck(c *Call, form views.Form) error {
	return c.renderForm(form, views.CheckFile(form, false, nil))
}

// CheckIssuedFile tells whether the uploaded file was issued, and is unaltered.
func CheckIssuedFile(c *Call) error {
	received, err := c.receive()
	if err != nil {
		return c.retry(err, showFileCheck)
	}
	defer received.spool.Close()
	file, found, err := c.desk().Identify(c.ctx(), received.spool.Reader())
	switch {
	case err != nil:
		return err
	case !found:
		return c.render(views.CheckFile(views.Form{}, true, nil))
	}
	return c.render(views.CheckFile(views.Form{}, true, &file))
}
