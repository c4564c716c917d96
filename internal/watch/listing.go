package watch

import (
	"cmp"
	"errors"
	"io"
	"io/fs"
	"os"
	"path"
	"slices"
	"strconv"
	"strings"
	"time"

	"omavalvonta/internal/fault"
)

// maxFiles bounds a folder's entries: an export every hour for over five years.
const maxFiles = 50_000

// version is what tells, without reading a file, that it has changed.
type version struct {
	Size     int64     `json:"size"`
	Modified time.Time `json:"modified"`
}

func versionOf(info fs.FileInfo) version { return version{info.Size(), info.ModTime()} }

func (v version) equal(other version) bool {
	return v.Size == other.Size && v.Modified.Equal(other.Modified)
}

// listed is a file as the folder shows it now.
type listed struct {
	name string
	version
}

var (
	temporaryEndings = []string{".tmp", ".temp", ".part", ".partial", ".filepart", ".crdownload", ".swp", ".lock", ".lck", ".lnk", "~"}
	systemFiles      = []string{"thumbs.db", "desktop.ini"}
)

// takes leaves out hidden files, Office's lock files and what is still being copied under another name.
func (f Folder) takes(name string) bool {
	name = strings.ToLower(name)
	matches, _ := path.Match(strings.ToLower(cmp.Or(f.Pattern, "*")), name)
	return matches && name[0] != '.' && name[0] != '~' && !slices.Contains(systemFiles, name) &&
		!slices.ContainsFunc(temporaryEndings, func(ending string) bool { return strings.HasSuffix(name, ending) })
}

// list returns the folder's files, the oldest first. It follows no link and enters no subfolder.
func (f Folder) list() ([]listed, *fault.Error) {
	root, err := os.OpenRoot(f.Path)
	if err != nil {
		return nil, folderProblem(err)
	}
	defer root.Close()
	directory, err := root.Open(".")
	if err != nil {
		return nil, folderProblem(err)
	}
	defer directory.Close()
	var found []listed
	for entries := 0; entries <= maxFiles; {
		names, err := directory.Readdirnames(1000)
		if errors.Is(err, io.EOF) {
			slices.SortFunc(found, func(a, b listed) int { return cmp.Or(a.Modified.Compare(b.Modified), cmp.Compare(a.name, b.name)) })
			return found, nil
		}
		if err != nil {
			return nil, folderProblem(err)
		}
		entries += len(names)
		for _, name := range slices.DeleteFunc(names, func(name string) bool { return !f.takes(name) }) {
			// Each file is asked for itself, as a Windows listing lags behind a file that is open for writing.
			switch info, err := root.Lstat(name); {
			case errors.Is(err, fs.ErrNotExist):
			case err != nil:
				found = append(found, listed{name: name}) // Reading it will show what is wrong.
			// Windows calls the files of a deduplicated or synchronised folder irregular.
			case info.Mode().Type()&^fs.ModeIrregular == 0 && info.Size() > 0:
				found = append(found, listed{name, versionOf(info)})
			}
		}
	}
	return nil, fault.New(fault.TooLarge, "watch.too_many_files", strconv.Itoa(maxFiles))
}

func folderProblem(err error) *fault.Error {
	if errors.Is(err, fs.ErrPermission) {
		return fault.New(fault.Forbidden, "watch.folder_forbidden")
	}
	return fault.New(fault.NotFound, "watch.folder_missing")
}
