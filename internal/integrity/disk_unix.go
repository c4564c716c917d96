//go:build unix

package integrity

import "golang.org/x/sys/unix"

// onSameDisk is false where it cannot be told. Two partitions of one disk pass for two disks.
func onSameDisk(a, b string) bool {
	var first, second unix.Stat_t
	return unix.Stat(a, &first) == nil && unix.Stat(b, &second) == nil && first.Dev == second.Dev
}

// SuggestedFolders has nothing to offer, as a disk may be mounted anywhere.
func SuggestedFolders(string) []string { return nil }
