package batch

import (
	"encoding/binary"
	"errors"
	"sync"
	"time"
	"unsafe"

	"github.com/klauspost/compress/zstd"
)

// formatVersion is the first byte of an encoded batch. docs/storage.md gives the layout.
const formatVersion = 1

// maxPlainSize bounds what a batch may unpack to. The store builds far smaller ones.
const maxPlainSize = 256 << 20

// ErrMalformed means that the bytes are not a batch of a known version.
var ErrMalformed = errors.New("malformed batch")

// The options are fixed and valid, so the constructors cannot fail. The seal does the checksum's job.
var (
	compressor = sync.OnceValue(func() *zstd.Encoder {
		encoder, _ := zstd.NewWriter(nil, zstd.WithEncoderCRC(false), zstd.WithEncoderConcurrency(4),
			zstd.WithWindowSize(1<<20), zstd.WithLowerEncoderMem(true))
		return encoder
	})
	decompressor = sync.OnceValue(func() *zstd.Decoder {
		decoder, _ := zstd.NewReader(nil, zstd.WithDecoderMaxMemory(maxPlainSize))
		return decoder
	})
)

// everyRowItsOwn is the places of a column whose values are all distinct, which are not stored.
var everyRowItsOwn = func() string {
	places := make([]byte, MaxRows)
	for row := range places {
		places[row] = byte(row)
	}
	return string(places)
}()

// Encode gives the batch's compressed bytes.
func (b *Batch) Encode() []byte {
	plain := binary.AppendUvarint(make([]byte, 0, 512+64*b.Len()), uint64(b.Len()))
	var previous int64
	for _, nanos := range b.times {
		seconds := nanos / int64(time.Second)
		plain = binary.AppendUvarint(plain, uint64(seconds-previous))
		previous = seconds
	}
	for _, nanos := range b.times {
		plain = binary.AppendUvarint(plain, uint64(nanos%int64(time.Second)))
	}
	for _, number := range b.present {
		column := &b.columns[number]
		plain = binary.AppendUvarint(append(plain, number), uint64(len(column.Values)))
		for _, value := range column.Values {
			plain = append(binary.AppendUvarint(plain, uint64(len(value))), value...)
		}
		if len(column.Values) < b.Len() {
			plain = append(plain, column.places...)
		}
	}
	return compressor().EncodeAll(plain, append(make([]byte, 0, len(plain)/3), formatVersion))
}

// Decode reads what Encode wrote.
func Decode(encoded []byte) (*Batch, error) {
	plain, err := unpack(encoded, nil)
	if err != nil {
		return nil, err
	}
	// Nothing else holds plain, so the values may point into it.
	return decodePlain(unsafe.String(&plain[0], len(plain)))
}

func unpack(encoded, buffer []byte) ([]byte, error) {
	if len(encoded) == 0 || encoded[0] != formatVersion {
		return nil, ErrMalformed
	}
	plain, err := decompressor().DecodeAll(encoded[1:], buffer[:0])
	if err != nil || len(plain) == 0 {
		return nil, ErrMalformed
	}
	return plain, nil
}

func decodePlain(plain string) (*Batch, error) {
	in := scanner{rest: plain}
	rows := in.number()
	if rows < 1 || rows > MaxRows {
		return nil, ErrMalformed
	}
	b := &Batch{times: make([]int64, rows), columns: make([]Column, len(fieldsByNumber))}
	var seconds int64
	for row := range b.times {
		seconds += int64(in.number())
		b.times[row] = seconds * int64(time.Second)
	}
	for row := range b.times {
		b.times[row] += int64(in.number())
	}
	for previous := uint8(0); in.rest != ""; {
		number := in.byte()
		if number <= previous || int(number) >= len(fieldsByNumber) || fieldsByNumber[number] == nil ||
			!decodeColumn(&in, int(rows), &b.columns[number]) {
			return nil, ErrMalformed
		}
		b.present, previous = append(b.present, number), number
	}
	if in.failed {
		return nil, ErrMalformed
	}
	return b, nil
}

func decodeColumn(in *scanner, rows int, column *Column) bool {
	count := in.number()
	if count < 1 || count > uint64(rows) {
		return false
	}
	column.Values = make([]string, count)
	for i := range column.Values {
		column.Values[i] = in.take(in.number())
	}
	switch count {
	case 1:
	case uint64(rows):
		column.places = everyRowItsOwn[:rows]
	default:
		column.places = in.take(uint64(rows))
		for row := range len(column.places) {
			if uint64(column.places[row]) >= count {
				return false
			}
		}
	}
	return !in.failed
}

// scanner reads from a string. Past the end it gives zeros and sets failed.
type scanner struct {
	rest   string
	failed bool
}

func (s *scanner) take(size uint64) string {
	if size > uint64(len(s.rest)) {
		s.rest, s.failed = "", true
		return ""
	}
	taken := s.rest[:size]
	s.rest = s.rest[size:]
	return taken
}

func (s *scanner) byte() byte {
	if s.rest == "" {
		s.failed = true
		return 0
	}
	next := s.rest[0]
	s.rest = s.rest[1:]
	return next
}

// number reads what binary.AppendUvarint wrote.
func (s *scanner) number() uint64 {
	var value uint64
	for shift := 0; shift < 64; shift += 7 {
		next := s.byte()
		value |= uint64(next&0x7f) << shift
		if next < 0x80 {
			return value
		}
	}
	s.failed = true
	return 0
}
