package plain

import (
	"bytes"
	"io"
	"math/rand/v2"
	"testing"

	"omavalvonta/internal/seal"
)

func TestSpooledFileActsAsAFile(t *testing.T) {
	spool := seal.NewSpool(t.TempDir())
	defer spool.Close()
	file, model, random := &spooledFile{spool: spool}, []byte{}, rand.New(rand.NewPCG(1, 1))
	for step := range 500 {
		offset := random.IntN(40) * pageSize
		model = append(model, make([]byte, max(0, offset+pageSize-len(model)))...)
		var err error
		if step%50 == 49 {
			model, err = model[:offset], file.Truncate(int64(offset))
		} else {
			copy(model[offset:], bytes.Repeat([]byte{byte(step), 1, 2, byte(step >> 8)}, pageSize/4))
			_, err = file.WriteAt(model[offset:offset+pageSize], int64(offset))
		}
		from := random.IntN(len(model) + 1)
		got, readErr := io.ReadAll(io.NewSectionReader(file, int64(from), 1<<30))
		if err != nil || readErr != nil || !bytes.Equal(got, model[from:]) {
			t.Fatalf("step %d: %v, %v, %d bytes of %d", step, err, readErr, len(got), len(model)-from)
		}
	}
}
