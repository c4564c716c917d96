package table

import (
	"bytes"
	"encoding/binary"
	"errors"
	"io"
	"regexp"
	"strings"

	"omavalvonta/internal/fault"
)

const headBytes = 4096

// ReadAt gives fewer bytes where the file ends first.
func ReadAt(file io.ReaderAt, offset, size int64) ([]byte, error) {
	buffer := make([]byte, size)
	n, err := file.ReadAt(buffer, offset)
	if errors.Is(err, io.EOF) {
		err = nil
	}
	return buffer[:n], err
}

// refuseBySignature names the formats that people bring by mistake, each with its way out.
func refuseBySignature(file io.ReaderAt, head []byte) error {
	switch start := string(head); {
	case strings.HasPrefix(start, "\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1"):
		if isEncryptedWorkbook(file, head) {
			return fault.New(fault.Invalid, "table.password")
		}
		return fault.New(fault.Invalid, "table.other_spreadsheet", ".xls")
	case strings.HasPrefix(start, "%PDF-"):
		return fault.New(fault.Invalid, "table.pdf")
	case strings.HasPrefix(start, "\x1f\x8b"), strings.HasPrefix(start, "7z\xbc\xaf"), strings.HasPrefix(start, "Rar!\x1a"):
		return fault.New(fault.Invalid, "table.archive")
	}
	return nil
}

// isEncryptedWorkbook looks for the streams of MS-OFFCRYPTO at the start of a compound file's
// directory. An .xls file has the same container.
func isEncryptedWorkbook(file io.ReaderAt, head []byte) bool {
	const sectorShiftAt, directorySectorAt, largestShift = 30, 48, 12
	if len(head) < directorySectorAt+4 {
		return false
	}
	sector := int64(binary.LittleEndian.Uint32(head[directorySectorAt:]))
	directory, _ := ReadAt(file, (sector+1)<<min(head[sectorShiftAt], largestShift), headBytes)
	names := bytes.ReplaceAll(directory, []byte{0}, nil)
	return bytes.Contains(names, []byte("Encrypt")) || bytes.Contains(names, []byte("DataSpaces"))
}

var markupStart = regexp.MustCompile(`^\s*<(\?xml|![dD-]|[A-Za-z][\w:]*(\s+[\w:-]+=|>\s*<))`)

// refuseByText refuses decoded text that cannot be a table.
func refuseByText(start string) error {
	start = strings.TrimRightFunc(start, isBlank)
	controls := 0
	for i := range len(start) {
		if start[i] < '\t' || start[i] > '\r' && start[i] < '\x1a' {
			controls++
		}
	}
	// Random bytes have one such character in twelve; text may have a stray one.
	switch {
	case controls > 1 && controls*30 > len(start):
		return fault.New(fault.Invalid, "table.not_a_table")
	case markupStart.MatchString(start):
		return fault.New(fault.Invalid, "table.markup")
	}
	return nil
}
