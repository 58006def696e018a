// Package charset turns a file's bytes into text, however it was saved.
package charset

import (
	"bytes"
	"errors"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// Text is a decoded file, with \n for every line end.
type Text struct {
	Content string
	CRLF    bool // the file had Windows line ends
	Guessed bool // it was not Unicode, so it was read as Windows-1252
}

// Decode reads UTF-8, UTF-16, UTF-32 or, failing those, Windows-1252.
func Decode(data []byte) (Text, error) {
	var text Text
	if from := detect(data); from != nil {
		decoded, err := from.NewDecoder().Bytes(data)
		if err != nil {
			return text, err
		}
		data = decoded
		text.Guessed = from == charmap.Windows1252
	}
	content := strings.TrimRight(strings.TrimLeft(string(data), "\ufeff"), "\x00\x1a")
	if strings.ContainsRune(content, 0) {
		return text, errors.New("this is not a text file; a model is a .mama.yaml, .lqn or .lqnx file")
	}
	text.CRLF = strings.Contains(content, "\r\n")
	text.Content = strings.NewReplacer("\r\r\n", "\n", "\r\n", "\n", "\r", "\n").Replace(content)
	return text, nil
}

func detect(data []byte) encoding.Encoding {
	starts := func(mark string) bool { return bytes.HasPrefix(data, []byte(mark)) }
	switch {
	case starts("\xff\xfe\x00\x00"), starts("\x00\x00\xfe\xff"):
		return utf32.UTF32(utf32.LittleEndian, utf32.UseBOM)
	case starts("\xff\xfe"), len(data) >= 2 && data[0] != 0 && data[1] == 0:
		return unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)
	case starts("\xfe\xff"), len(data) >= 2 && data[0] == 0 && data[1] != 0:
		return unicode.UTF16(unicode.BigEndian, unicode.UseBOM)
	case utf8.Valid(data):
		return nil
	}
	return charmap.Windows1252
}
