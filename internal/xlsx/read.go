package xlsx

import (
	"archive/zip"
	"errors"
	"io"
	"path"
	"strconv"
	"strings"

	"omavalvonta/internal/fault"
)

// The limits of reading. A full sheet of thirty columns unpacks to under 2 GB, and to some ten
// or twenty times its packed size.
const (
	maxUnpackedBytes  = 8 << 30
	maxPackingRatio   = 200
	alwaysUnpackBytes = 16 << 20
	maxDirectoryBytes = 4 << 20
	maxIndexPartBytes = 64 << 20
	maxSharedBytes    = 128 << 20
)

// Book is a workbook open for reading. Nothing of it is unpacked to disk.
type Book struct {
	// Sheets lists the worksheets in the order of their tabs, hidden ones too.
	Sheets []BookSheet
	// Date1904 reports whether the workbook counts its dates from 1904.
	Date1904 bool

	parts   map[string]*zip.File
	shared  sharedTexts
	formats []numberFormat
}

// BookSheet is one worksheet of a Book.
type BookSheet struct {
	Name string
	// Size is the length of the sheet's XML, against which SheetReader.Offset counts.
	Size int64
	part *zip.File
}

// OpenBook reads a workbook's list of sheets, its number formats and its shared texts.
func OpenBook(file *io.SectionReader) (*Book, error) {
	parts, err := readDirectory(file)
	if err != nil {
		return nil, err
	}
	book := &Book{parts: parts}
	name, err := book.findWorkbookPart()
	if err != nil {
		return nil, err
	}
	links, err := book.readLinks(name)
	if err != nil {
		return nil, err
	}
	if err := book.readSheetList(parts[name], links); err != nil {
		return nil, err
	}
	if book.formats, err = readNumberFormats(parts[targetOfKind(links, "styles")]); err != nil {
		return nil, err
	}
	book.shared, err = readSharedTexts(parts[targetOfKind(links, "sharedStrings")])
	return book, err
}

// readDirectory lists the parts by lower-case name. The sizes that it checks can be trusted, since
// archive/zip fails on a part that runs past its own.
func readDirectory(file *io.SectionReader) (map[string]*zip.File, error) {
	rationed := &rationedFile{file: file, left: maxDirectoryBytes}
	archive, err := zip.NewReader(rationed, file.Size())
	if err != nil {
		return nil, asReadFault(err)
	}
	rationed.lifted = true
	limit := uint64(min(maxUnpackedBytes, max(alwaysUnpackBytes, maxPackingRatio*file.Size())))
	parts, left := map[string]*zip.File{}, limit
	for _, part := range archive.File {
		if part.UncompressedSize64 > left {
			return nil, fault.New(fault.TooLarge, "table.unpacks_too_large", strconv.FormatUint(limit>>20, 10))
		}
		left -= part.UncompressedSize64
		parts[partKey(part.Name)] = part
	}
	return parts, nil
}

// rationedFile keeps archive/zip from loading a directory of any length into memory.
type rationedFile struct {
	file   io.ReaderAt
	left   int
	lifted bool
}

func (f *rationedFile) ReadAt(buffer []byte, offset int64) (int, error) {
	if !f.lifted {
		if f.left -= len(buffer); f.left < 0 {
			return 0, zip.ErrFormat
		}
	}
	n, err := f.file.ReadAt(buffer, offset)
	if err != nil && !errors.Is(err, io.EOF) {
		err = fileError{err}
	}
	return n, err
}

// fileError is a failure to get at the file's bytes, as opposed to something wrong in them.
type fileError struct{ error }

// asReadFault reports whatever the zip and XML readers dislike as a damaged workbook.
func asReadFault(err error) error {
	if failure, found := errors.AsType[fileError](err); found {
		return failure.error
	}
	if fault.As(err) != nil {
		return err
	}
	return damagedBook()
}

func damagedBook() error { return fault.New(fault.Invalid, "table.damaged_workbook") }

func partKey(name string) string {
	return strings.ToLower(strings.TrimPrefix(strings.ReplaceAll(name, `\`, "/"), "/"))
}

func (b *Book) findWorkbookPart() (string, error) {
	links, err := b.readLinks("")
	if err != nil {
		return "", err
	}
	name := targetOfKind(links, "officeDocument")
	switch {
	case b.parts["mimetype"] != nil && b.parts["content.xml"] != nil:
		return "", fault.New(fault.Invalid, "table.other_spreadsheet", ".ods")
	case path.Ext(name) == ".bin":
		return "", fault.New(fault.Invalid, "table.other_spreadsheet", ".xlsb")
	case name == "":
		return "", fault.New(fault.Invalid, "table.archive")
	case b.parts[name] == nil:
		return "", damagedBook()
	}
	return name, nil
}

// partLink is a relationship from one part to another.
type partLink struct{ id, kind, target string }

func (b *Book) readLinks(from string) ([]partLink, error) {
	folder, name := path.Split(from)
	var links []partLink
	err := eachElement(b.parts[folder+"_rels/"+name+".rels"], func(element token) {
		if element.name != "Relationship" {
			return
		}
		target := attributeOf(element, "Target")
		if !strings.HasPrefix(target, "/") {
			target = path.Join(folder, target)
		}
		links = append(links, partLink{attributeOf(element, "Id"), path.Base(attributeOf(element, "Type")), partKey(target)})
	})
	return links, err
}

func targetOfKind(links []partLink, kind string) string {
	for _, link := range links {
		if link.kind == kind {
			return link.target
		}
	}
	return ""
}

func (b *Book) readSheetList(workbook *zip.File, links []partLink) error {
	byID := map[string]partLink{}
	for _, link := range links {
		byID[link.id] = link
	}
	complete, listed := true, map[*zip.File]bool{}
	err := eachElement(workbook, func(element token) {
		switch element.name {
		case "workbookPr":
			if value := attributeOf(element, "date1904"); value == "1" || value == "true" {
				b.Date1904 = true
			}
		case "sheet":
			link, found := byID[attributeOf(element, "id")]
			if found && link.kind != "worksheet" {
				return
			}
			part := b.parts[link.target]
			if part == nil || listed[part] {
				complete = false
				return
			}
			listed[part] = true
			b.Sheets = append(b.Sheets, BookSheet{attributeOf(element, "name"), int64(part.UncompressedSize64), part})
		}
	})
	switch {
	case err != nil:
		return err
	case !complete:
		return damagedBook()
	case len(b.Sheets) == 0:
		return fault.New(fault.Invalid, "table.not_a_table")
	}
	return nil
}
