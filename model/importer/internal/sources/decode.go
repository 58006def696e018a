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

// decode undoes gzip and UTF-16, as a stream, and gives the start of the result.
func decode(input io.Reader) (*bufio.Reader, []byte, error) {
	for range 3 {
		buffered := bufio.NewReaderSize(input, detectSize)
		start, err := buffered.Peek(detectSize)
		if err != nil && !errors.Is(err, io.EOF) {
			return nil, nil, err
		}
		starts := func(mark string) bool { return bytes.HasPrefix(start, []byte(mark)) }
		switch {
		case starts("\x1f\x8b"):
			if input, err = gzip.NewReader(buffered); err != nil {
				return nil, nil, err
			}
		case len(start) < 4 || start[0] == 0 && start[1] == 0 || start[2] == 0 && start[3] == 0: // UTF-32 is left to charset
			return buffered, start, nil
		case starts("\xff\xfe") || start[1] == 0:
			input = transform.NewReader(buffered, unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewDecoder())
		case starts("\xfe\xff") || start[0] == 0:
			input = transform.NewReader(buffered, unicode.UTF16(unicode.BigEndian, unicode.UseBOM).NewDecoder())
		default:
			text := bytes.TrimLeft(start, "\ufeff")
			_, err := buffered.Discard(len(start) - len(text))
			return buffered, text, err
		}
	}
	return nil, nil, errUnknown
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
