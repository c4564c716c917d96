// Package static holds the style sheets, scripts and icon, which are served as they are written.
package static

import (
	"crypto/sha256"
	"embed"
	"encoding/hex"
	"io/fs"
	"path"
	"sync"
)

// Files holds them all.
//
//go:embed *.css *.js *.svg
var Files embed.FS

// URL is a file's address. It changes with the content, so that browsers may keep the file for good.
func URL(name string) string { return "/static/" + name + "?v=" + fingerprint() }

var fingerprint = sync.OnceValue(func() string {
	hash := sha256.New()
	// Embedded files cannot fail to be read.
	names, _ := fs.Glob(Files, "*")
	for _, name := range names {
		content, _ := Files.ReadFile(name)
		hash.Write(content)
	}
	return hex.EncodeToString(hash.Sum(nil)[:6])
})

// ContentType does not ask the system, whose table on Windows is whatever the registry says.
func ContentType(name string) string {
	switch path.Ext(name) {
	case ".css":
		return "text/css; charset=utf-8"
	case ".js":
		return "text/javascript; charset=utf-8"
	}
	return "image/svg+xml"
}
