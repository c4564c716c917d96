// Package doctest reads documents back in tests, with readers that share no code with the writers: for a
// PDF, Poppler's tools.
package doctest

import (
	"archive/zip"
	"bytes"
	"html"
	"io/fs"
	"os"
	"os/exec"
	"strings"
	"testing"

	"omavalvonta/internal/document"
)

// PDF renders the document.
func PDF(t testing.TB, d document.Document) []byte {
	t.Helper()
	return Render(t, document.PDF, d)
}

// Render writes the document in a format.
func Render(t testing.TB, format document.Format, d document.Document) []byte {
	t.Helper()
	var file bytes.Buffer
	if err := document.Write(&file, format, d); err != nil {
		t.Fatalf("render %s: %v", format, err)
	}
	return file.Bytes()
}

// Contents is all that a file holds as text, its metadata and markup included.
func Contents(t testing.TB, format document.Format, file []byte) string {
	t.Helper()
	switch format {
	case document.PDF:
		return Text(t, file) + " " + Info(t, file)
	case document.HTML:
		return html.UnescapeString(string(file))
	}
	archive, err := zip.NewReader(bytes.NewReader(file), int64(len(file)))
	if err != nil {
		t.Fatal(err)
	}
	contents := archive.Comment
	for _, part := range archive.File {
		content, err := fs.ReadFile(archive, part.Name)
		if err != nil {
			t.Fatal(err)
		}
		contents += " " + part.Name + " " + html.UnescapeString(string(content))
	}
	return contents
}

// Pages is the text of each page in the order written, a table cell by cell. Every run of white space
// is one space, so that a phrase is found even where it wraps.
func Pages(t testing.TB, pdf []byte) []string {
	t.Helper()
	pages := strings.Split(strings.TrimSuffix(poppler(t, pdf, "pdftotext", "-raw", "-enc", "UTF-8", "-", "-"), "\f"), "\f")
	for i, page := range pages {
		pages[i] = strings.Join(strings.Fields(page), " ")
	}
	return pages
}

// Text is all the Pages together.
func Text(t testing.TB, pdf []byte) string {
	t.Helper()
	return strings.Join(Pages(t, pdf), " ")
}

// Info is the metadata and page size, as pdfinfo prints them.
func Info(t testing.TB, pdf []byte) string {
	t.Helper()
	return strings.Join(strings.Fields(poppler(t, pdf, "pdfinfo", "-enc", "UTF-8", "-")), " ")
}

// poppler skips the test where the tool is absent, except in CI. Any complaint about the file fails it.
func poppler(t testing.TB, pdf []byte, tool string, args ...string) string {
	t.Helper()
	if _, err := exec.LookPath(tool); err != nil && os.Getenv("CI") == "" {
		t.Skipf("%s is not installed; it comes with poppler-utils", tool)
	}
	var complaints bytes.Buffer
	command := exec.CommandContext(t.Context(), tool, args...)
	command.Stdin, command.Stderr = bytes.NewReader(pdf), &complaints
	output, err := command.Output()
	if err != nil || complaints.Len() > 0 {
		t.Fatalf("%s: %v %s", tool, err, &complaints)
	}
	return string(output)
}
