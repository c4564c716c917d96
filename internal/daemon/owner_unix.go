//go:build unix

package daemon

import (
	"os/user"
	"strconv"

	"golang.org/x/sys/unix"
)

// AccountFor names the data folder's owner, so that a service installed with sudo does not run as root.
func AccountFor(dataFolder string) (string, error) {
	var info unix.Stat_t
	if err := unix.Stat(dataFolder, &info); err != nil {
		return "", err
	}
	id := strconv.FormatUint(uint64(info.Uid), 10)
	if owner, err := user.LookupId(id); err == nil {
		return owner.Username, nil
	}
	// A directory service's account has no name here, and systemd takes the number as well.
	return id, nil
}
