package errorlog

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"omavalvonta/internal/fault"
)

func TestNothingPersonalIsWritten(t *testing.T) {
	folder := t.TempDir()
	log := New(folder)
	_, parseErr := strconv.Atoi(`Aino "A" Virtanen`)
	for _, err := range []error{
		parseErr,
		&fs.PathError{Op: "CreateFile", Path: `C:\Lokit\Virtanen Aino.csv`, Err: fs.ErrPermission},
		&os.LinkError{Op: "rename", Old: "a/Virtanen", New: "b/Aino", Err: fs.ErrExist},
		fmt.Errorf("row 7: %w", fault.New(fault.Invalid, "invalid.day", "Virtanen")),
		errors.New("no such client 120375-912x\nlevel=INFO near 'Virtanen'"),
	} {
		log.Error("request failed", "route", "GET /search", "error", err, "status", 500)
	}
	log.Error("panic for 120375-912X", "cause", "bad 120375-912X", "value", []string{`"Virtanen"`})

	content, err := os.ReadFile(filepath.Join(folder, FileName))
	if err != nil || strings.Count(string(content), "\n") != 6 {
		t.Fatalf("%v: %s", err, content)
	}
	for text, wanted := range map[string]bool{
		"Virtanen": false, "Aino": false, "120375": false,
		"invalid syntax": true, "permission denied": true, "row 7": true, "GET /search": true, "status=500": true, "level=ERROR": true,
	} {
		if strings.Contains(string(content), text) != wanted {
			t.Errorf("%q wanted %v in\n%s", text, wanted, content)
		}
	}
}

func TestAFullLogIsSetAside(t *testing.T) {
	path := filepath.Join(t.TempDir(), FileName)
	if err := os.WriteFile(path, make([]byte, maxSize+1), 0o600); err != nil {
		t.Fatal(err)
	}
	New(filepath.Dir(path)).Error("new")
	current, _ := os.ReadFile(path)
	if old, _ := os.ReadFile(path + ".1"); len(old) != maxSize+1 || !strings.HasSuffix(string(current), "msg=new\n") || len(current) > 100 {
		t.Errorf("%d bytes set aside, %d current", len(old), len(current))
	}
}
