package seal

import (
	"bytes"
	"errors"
	"io"
	"math/rand/v2"
	"os"
	"path/filepath"
	"testing"
)

func TestASpoolReadsLikeMemory(t *testing.T) {
	dice, spool := rand.New(rand.NewPCG(1, 1)), NewSpool(t.TempDir())
	defer spool.Close()
	var written []byte
	for turn := range 60 {
		data := make([]byte, []int{spoolBlockSize, 0, 1, spoolBlockSize - 1, dice.IntN(3 * spoolBlockSize)}[turn%5])
		_, _ = rand.NewChaCha8([32]byte{byte(turn)}).Read(data)
		must(spool.Write(data))
		written = append(written, data...)

		size, offset := 1+dice.IntN(2*spoolBlockSize), int64(dice.IntN(len(written)+10))
		got, want := make([]byte, size), make([]byte, size)
		gotSize, gotErr := spool.ReadAt(got, offset)
		wantSize, wantErr := bytes.NewReader(written).ReadAt(want, offset)
		if gotSize != wantSize || !errors.Is(gotErr, wantErr) || !bytes.Equal(got, want) {
			t.Fatalf("%d bytes at %d of %d: read %d, %v", size, offset, len(written), gotSize, gotErr)
		}
	}
	if !bytes.Equal(must(io.ReadAll(spool.Reader())), written) {
		t.Error("the whole differs")
	}
}

func TestASpoolIsSealedOnTheDisk(t *testing.T) {
	folder, secret := t.TempDir(), []byte("120375-912X")
	spool := NewSpool(folder)
	must(spool.Write(bytes.Repeat(secret, 20_000)))
	onDisk := must(io.ReadAll(io.NewSectionReader(spool.file, 0, 1<<30)))
	if len(onDisk) < 2*spoolBlockSize || bytes.Contains(onDisk, secret) {
		t.Errorf("the %d bytes on the disk hold the secret, or are too few", len(onDisk))
	}
	must(spool.file.WriteAt(onDisk[:spoolBlockSize+Overhead], spoolBlockSize+Overhead))
	if _, err := io.ReadAll(spool.Reader()); !errors.Is(err, ErrBroken) {
		t.Errorf("a moved block gave %v", err)
	}
	if err := errors.Join(spool.Close(), spool.Close()); err != nil || len(must(os.ReadDir(folder))) > 0 {
		t.Errorf("closing gave %v, or left a file", err)
	}
}

func TestOnlyAbandonedSpoolsAreRemoved(t *testing.T) {
	folder := t.TempDir()
	for _, name := range []string{"omavalvonta-123.spool", "omavalvonta.db"} {
		_ = must(os.Create(filepath.Join(folder, name))).Close()
	}
	RemoveAbandonedSpools(folder)
	if left := must(os.ReadDir(folder)); len(left) != 1 || left[0].Name() != "omavalvonta.db" {
		t.Error(left)
	}
}
