package main

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"compress/gzip"
	"errors"
	"io/fs"
)

func writeZip(files fs.FS) ([]byte, error) {
	var archive bytes.Buffer
	w := zip.NewWriter(&archive)
	err := errors.Join(w.AddFS(files), w.Close())
	return archive.Bytes(), err
}

func writeTarball(files fs.FS) ([]byte, error) {
	var archive bytes.Buffer
	compressed := gzip.NewWriter(&archive)
	w := tar.NewWriter(compressed)
	err := fs.WalkDir(files, ".", func(name string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() {
			return err
		}
		return addToTarball(w, files, name)
	})
	err = errors.Join(err, w.Close(), compressed.Close())
	return archive.Bytes(), err
}

// addToTarball leaves out the builder's account, to which unpacking as root would give the program,
// and sets the mode itself, because a builder on Windows has none to copy.
func addToTarball(w *tar.Writer, files fs.FS, name string) error {
	info, err := fs.Stat(files, name)
	if err != nil {
		return err
	}
	content, err := fs.ReadFile(files, name)
	if err != nil {
		return err
	}
	header := &tar.Header{Name: name, Size: info.Size(), ModTime: info.ModTime(), Mode: 0o644}
	if info.Name() == "omavalvonta" {
		header.Mode = 0o755
	}
	if err := w.WriteHeader(header); err != nil {
		return err
	}
	_, err = w.Write(content)
	return err
}
