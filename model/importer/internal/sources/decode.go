package sources

import (
	"bufio"
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"io/fs"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"

	"mama/model/internal/charset"
)

// decode undoes gzip and, after a byte-order mark, UTF-16, as a stream. It gives the start of the result too.
func decode(input io.Reader) (*bufio.Reader, []byte, error) {
	const gzipMark = "\x1f\x8b"
	packed := bufio.NewReader(input)
	input = packed
	if mark, _ := packed.Peek(len(gzipMark)); string(mark) == gzipMark { // an error comes again with the next read
		unpacked, err := gzip.NewReader(packed)
		if err != nil {
			return nil, nil, err
		}
		input = unpacked
	}
	text := bufio.NewReaderSize(transform.NewReader(input, unicode.BOMOverride(transform.Nop)), detectSize)
	start, err := text.Peek(detectSize)
	if errors.Is(err, io.EOF) {
		err = nil
	}
	return text, start, err
}

func cannotRead(name string, err error) error {
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		err = pathErr.Err
	}
	return fmt.Errorf("cannot read %s: %w", name, err)
}

func readText(name string, input io.Reader, size int64) (string, error) {
	var data []byte
	var err error
	if size <= maxManifestSize {
		data, err = io.ReadAll(io.LimitReader(input, maxManifestSize+1))
	}
	if err != nil {
		return "", cannotRead(name, err)
	}
	if max(size, int64(len(data))) > maxManifestSize {
		return "", fmt.Errorf("%s: the file is past the limit of %d MB for manifests; import one namespace at a time", name, maxManifestSize>>20)
	}
	text, err := charset.Decode(data)
	if err != nil && bytes.IndexByte(data, 0) >= 0 { // not text in any encoding
		err = errUnknown
	}
	if err != nil {
		return "", fmt.Errorf("%s: %w", name, err)
	}
	return text.Content, nil
}
