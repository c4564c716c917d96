package xlsx

import (
	"cmp"
	"fmt"
	"html"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

const (
	schemaRoot      = "http://schemas.openxmlformats.org/"
	schemaSheets    = schemaRoot + "spreadsheetml/2006/main"
	schemaRelations = schemaRoot + "officeDocument/2006/relationships"
)

// worksheetStart is everything before the first row of data.
func worksheetStart(layout Layout, headerRow int) []byte {
	const filterButtonWidth, widestColumn = 4, 255
	xml := fmt.Appendf(nil, `<worksheet xmlns="%s"><sheetViews><sheetView workbookViewId="0">`+
		`<pane ySplit="%d" topLeftCell="A%d" activePane="bottomLeft" state="frozen"/>`+
		`</sheetView></sheetViews><cols>`, schemaSheets, headerRow, headerRow+1)
	for i, heading := range layout.Columns {
		width := min(max(heading.Width, utf8.RuneCountInString(heading.Text)+filterButtonWidth), widestColumn)
		xml = fmt.Appendf(xml, `<col min="%d" max="%[1]d" width="%d" customWidth="1"/>`, i+1, width)
	}
	xml = append(xml, `</cols><sheetData>`...)
	for i, line := range layout.Title {
		row, look := startRowXML(xml, i+1), lookText
		if i == 0 {
			look = lookTitle
		}
		for column := 0; line != ""; column++ {
			var piece string
			piece, line = cutToUTF16Length(line, excelMaxCellLength)
			row.add(column, Datum{format: look, text: piece}, false)
		}
		xml = row.end()
	}
	row := startRowXML(xml, headerRow)
	for column, heading := range layout.Columns {
		row.add(column, Datum{format: lookHeader, text: heading.Text}, false)
	}
	return row.end()
}

func worksheetEnd(sheet *writtenSheet) string {
	const a4 = 9
	return fmt.Sprintf(`</sheetData><autoFilter ref="%s"/><pageSetup paperSize="%d" orientation="landscape"/>`+
		`<ignoredErrors><ignoredError sqref="%[1]s" numberStoredAsText="1" twoDigitTextYear="1"/></ignoredErrors></worksheet>`,
		strings.ReplaceAll(sheet.tableRange(), "$", ""), a4)
}

func (s *writtenSheet) tableRange() string {
	return fmt.Sprintf("$A$%d:$%s$%d", s.headerRow, appendColumnLetters(nil, s.columns-1), s.rows)
}

// freeSheetName is the nearest name that Excel accepts and no earlier sheet has.
func (w *Writer) freeSheetName(wanted string) string {
	wanted = strings.Map(func(character rune) rune {
		if strings.ContainsRune(`[]:*?/\'_`, character) || !unicode.IsPrint(character) {
			return ' '
		}
		return character
	}, wanted)
	wanted = cmp.Or(strings.TrimSpace(wanted), "1")
	for number, suffix := 2, ""; ; number++ {
		name, _ := cutToUTF16Length(wanted, excelMaxNameLength-len(suffix))
		name += suffix
		taken := slices.ContainsFunc(w.sheets, func(sheet writtenSheet) bool { return strings.EqualFold(sheet.name, name) })
		if !taken && !strings.EqualFold(name, "History") { // Excel keeps that name to itself.
			return name
		}
		suffix = " (" + strconv.Itoa(number) + ")"
	}
}

type fixedPart struct{ path, content string }

// workbookParts are the parts beside the sheets. Document properties are left out, so that the file
// names no author, machine or time.
func workbookParts(sheets []writtenSheet) []fixedPart {
	const contentType = "application/vnd.openxmlformats-officedocument.spreadsheetml."
	var list, names, relations, types strings.Builder
	relation := func(id, kind, target string) string {
		return fmt.Sprintf(`<Relationship Id="%s" Type="%s/%s" Target="%s"/>`, id, schemaRelations, kind, target)
	}
	relationsPart := func(content string) string {
		return `<Relationships xmlns="` + schemaRoot + `package/2006/relationships">` + content + `</Relationships>`
	}
	override := func(path, kind string) string {
		return `<Override PartName="/` + path + `" ContentType="` + contentType + kind + `+xml"/>`
	}
	for i, sheet := range sheets {
		id, name, path := "rId"+strconv.Itoa(i+1), html.EscapeString(sheet.name), worksheetPath(i+1)
		fmt.Fprintf(&list, `<sheet name="%s" sheetId="%d" r:id="%s"/>`, name, i+1, id)
		fmt.Fprintf(&names, `<definedName name="_xlnm._FilterDatabase" localSheetId="%d" hidden="1">'%s'!%s</definedName>`+
			`<definedName name="_xlnm.Print_Titles" localSheetId="%[1]d">'%[2]s'!$%[4]d:$%[4]d</definedName>`,
			i, name, sheet.tableRange(), sheet.headerRow)
		relations.WriteString(relation(id, "worksheet", strings.TrimPrefix(path, "xl/")))
		types.WriteString(override(path, "worksheet"))
	}
	return []fixedPart{
		{"xl/workbook.xml", `<workbook xmlns="` + schemaSheets + `" xmlns:r="` + schemaRelations + `">` +
			`<bookViews><workbookView/></bookViews><sheets>` + list.String() + `</sheets>` +
			`<definedNames>` + names.String() + `</definedNames></workbook>`},
		{"xl/styles.xml", stylesPart},
		{"xl/_rels/workbook.xml.rels", relationsPart(relations.String() + relation("rId"+strconv.Itoa(len(sheets)+1), "styles", "styles.xml"))},
		{"_rels/.rels", relationsPart(relation("rId1", "officeDocument", "xl/workbook.xml"))},
		{"[Content_Types].xml", `<Types xmlns="` + schemaRoot + `package/2006/content-types">` +
			`<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>` +
			`<Default Extension="xml" ContentType="application/xml"/>` +
			override("xl/workbook.xml", "sheet.main") + override("xl/styles.xml", "styles") + types.String() + `</Types>`},
	}
}

// stylesPart has the default format and then one for each cellLook. Number format 49 is text, which
// keeps "=1+1" from becoming a formula even when the cell is edited.
const stylesPart = `<styleSheet xmlns="` + schemaSheets + `">
<numFmts count="2">
<numFmt numFmtId="164" formatCode="d\.m\.yyyy"/>
<numFmt numFmtId="165" formatCode="hh\.mm\.ss"/>
</numFmts>
<fonts count="3">
<font><sz val="11"/><name val="Calibri"/></font>
<font><b/><sz val="11"/><name val="Calibri"/></font>
<font><b/><sz val="14"/><name val="Calibri"/></font>
</fonts>
<fills count="3">
<fill><patternFill patternType="none"/></fill>
<fill><patternFill patternType="gray125"/></fill>
<fill><patternFill patternType="solid"><fgColor rgb="FFE8EDF2"/></patternFill></fill>
</fills>
<borders count="1"><border><left/><right/><top/><bottom/><diagonal/></border></borders>
<cellStyleXfs count="1"><xf numFmtId="0" fontId="0" fillId="0" borderId="0"/></cellStyleXfs>
<cellXfs count="7">
<xf numFmtId="0" fontId="0" fillId="0" borderId="0" xfId="0"/>
<xf numFmtId="49"` + plainStyle + `<alignment vertical="top"/></xf>
<xf numFmtId="49"` + plainStyle + `<alignment vertical="top" wrapText="1"/></xf>
<xf numFmtId="164"` + plainStyle + `<alignment horizontal="left" vertical="top"/></xf>
<xf numFmtId="165"` + plainStyle + `<alignment horizontal="left" vertical="top"/></xf>
<xf numFmtId="49" fontId="1" fillId="2" borderId="0" xfId="0" applyNumberFormat="1" applyFont="1" applyFill="1"/>
<xf numFmtId="49" fontId="2" fillId="0" borderId="0" xfId="0" applyNumberFormat="1" applyFont="1"/>
</cellXfs>
<cellStyles count="1"><cellStyle name="Normal" xfId="0" builtinId="0"/></cellStyles>
</styleSheet>`

const plainStyle = ` fontId="0" fillId="0" borderId="0" xfId="0" applyNumberFormat="1" applyAlignment="1">`
