package cli

import (
	"cmp"
	"os"
	"path/filepath"
	"runtime"
)

// defaultPlaces gives the platform's usual folders, with the key outside the data folder. On Windows
// both are local: a roaming profile would copy the key to a server.
func defaultPlaces() (dataFolder, keyFile string) {
	home, _ := os.UserHomeDir()
	switch runtime.GOOS {
	case "windows":
		base := filepath.Join(cmp.Or(os.Getenv("LOCALAPPDATA"), home), "Omavalvonta")
		return filepath.Join(base, "data"), filepath.Join(base, "key", "omavalvonta.key")
	case "darwin":
		base := filepath.Join(home, "Library", "Application Support", "Omavalvonta")
		return filepath.Join(base, "data"), filepath.Join(base, "key", "omavalvonta.key")
	}
	return filepath.Join(cmp.Or(os.Getenv("XDG_DATA_HOME"), filepath.Join(home, ".local", "share")), "omavalvonta"),
		filepath.Join(cmp.Or(os.Getenv("XDG_CONFIG_HOME"), filepath.Join(home, ".config")), "omavalvonta", "omavalvonta.key")
}
