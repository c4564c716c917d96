package integrity

import (
	"path/filepath"
	"strings"

	"golang.org/x/sys/windows"
)

// onSameDisk is false where it cannot be told. Two partitions of one disk pass for two disks.
func onSameDisk(a, b string) bool {
	first, firstErr := filepath.Abs(a)
	second, secondErr := filepath.Abs(b)
	return firstErr == nil && secondErr == nil && strings.EqualFold(filepath.VolumeName(first), filepath.VolumeName(second))
}

// SuggestedFolders offers a folder on each drive but that of the data.
func SuggestedFolders(dataFolder string) (folders []string) {
	drives, _ := windows.GetLogicalDrives() // With none, the path is typed.
	for letter := 'C'; letter <= 'Z'; letter++ {
		if folder := string(letter) + `:\Omavalvonta`; drives&(1<<(letter-'A')) != 0 && !onSameDisk(folder, dataFolder) {
			folders = append(folders, folder)
		}
	}
	return folders
}
