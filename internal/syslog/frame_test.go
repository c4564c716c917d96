package syslog

import (
	"bytes"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
)

func cut(stream string, chunkSize int) (frames []string) {
	var f framer
	for _, chunk := range append(slices.Collect(slices.Chunk([]byte(stream), chunkSize)), nil) {
		for one := range f.feed(chunk, chunk == nil) {
			frames = append(frames, string(one.text))
		}
	}
	return frames
}

func TestFramesDoNotDependOnHowTheStreamArrives(t *testing.T) {
	random := rand.New(rand.NewPCG(5424, 5425))
	for range 200 {
		var stream string
		var want []string
		for i := range 1 + random.IntN(6) {
			message := testHeader + []string{
				auditMessage(i), "\ufeff" + auditMessage(i), "\n" + auditMessage(i), auditMessage(i)[:100], "12 disks are full", `{"a":"<b>"}`,
				"{\n  \"a\": {\n  }\n}", "<Records>\n<a/>\n</Records>",
			}[random.IntN(8)]
			message = strings.TrimSpace(message)
			want = append(want, message)
			stream += []string{counted(message), counted(message + "\n"), counted(message) + "\n", message + "\n", message + "\r\n"}[random.IntN(5)]
		}
		for _, size := range []int{1, 2 + random.IntN(50), len(stream)} {
			if got := cut(stream, size); !slices.Equal(got, want) {
				t.Fatalf("%q in chunks of %d gave %q", stream, size, got)
			}
		}
	}
}

func TestAWrongCountSpoilsOnlyItsOwnMessage(t *testing.T) {
	first := testHeader + auditMessage(1)
	frames := cut(counted(first[:len(first)-3])+first[len(first)-3:]+framed(2), 7)
	if len(frames) != 3 || frames[2] != testHeader+auditMessage(2) {
		t.Errorf("%q", frames)
	}
}

func FuzzFraming(f *testing.F) {
	f.Add(framed(1)+testHeader+"\ufeff"+auditMessage(2)+"\n<1>{\n}\n", uint8(3))
	f.Add("5 <1>ab7 <2>1 \n99999999 <", uint8(0))
	f.Fuzz(func(t *testing.T, stream string, chunkSize uint8) {
		// The frames are parts of the stream in its order, and only lengths and blanks fall between them.
		rest := []byte(stream)
		for _, text := range cut(stream, int(chunkSize)+1) {
			before, after, found := bytes.Cut(rest, []byte(text))
			if !found || len(text) > maxFrameSize {
				t.Fatalf("%q is not in what is left of the stream", text)
			}
			if lost := bytes.Trim(before, betweenFrames+byteOrderMark+"0123456789"); len(lost) > 0 && len(stream) < keptOfOversize {
				t.Fatalf("%q was lost", lost)
			}
			rest = after
		}
	})
}
