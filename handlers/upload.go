package handlers

import (
	"errors"
	"io"
	"net/url"
	"strconv"

	"omavalvonta/internal/fault"
	"omavalvonta/internal/seal"
)

const (
	maxUploadSize   = 8 << 30
	maxUploadFields = 50
	maxFieldSize    = 4 << 10
)

// upload is a received file. Its holder closes the spool.
type upload struct {
	name  string
	spool *seal.Spool
}

// receive streams the field "file" into a spool, and puts the other fields in PostForm. The standard
// library would write the file to the disk in clear.
func (c *Call) receive() (upload, error) {
	c.R.PostForm = url.Values{}
	file := upload{spool: c.Store.NewSpool()}
	if err := c.receiveParts(&file); err != nil {
		_ = file.spool.Close()
		return upload{}, err
	}
	return file, nil
}

func (c *Call) receiveParts(file *upload) error {
	tooLarge := fault.InField("file", "upload.too_large", strconv.Itoa(maxUploadSize>>30))
	broken := fault.InField("file", "upload.broken")
	if c.R.ContentLength > maxUploadSize {
		return tooLarge
	}
	parts, err := c.R.MultipartReader()
	if err != nil {
		return broken
	}
	for range maxUploadFields {
		part, err := parts.NextPart()
		switch {
		case errors.Is(err, io.EOF) && file.name == "":
			return fault.InField("file", "upload.no_file")
		case errors.Is(err, io.EOF):
			return nil
		case err != nil:
			return broken
		case part.FormName() == "file" && file.name == "":
			file.name = part.FileName()
			size, err := io.Copy(file.spool, io.LimitReader(part, maxUploadSize+1))
			if size > maxUploadSize {
				return tooLarge
			}
			if err != nil {
				return broken
			}
		default:
			value, err := io.ReadAll(io.LimitReader(part, maxFieldSize))
			if err != nil {
				return broken
			}
			c.R.PostForm.Add(part.FormName(), string(value))
		}
	}
	return broken
}
