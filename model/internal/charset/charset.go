// Package charset turns a file's bytes into text. It guesses nothing: a wrong guess
// would garble names, and a save would keep them so.
package charset

import (
	"bytes"
	"fmt"
	"regexp"
	"strings"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

// Text is a decoded file, with \n for every line end.
type Text struct {
	Content string
	CRLF    bool // the file had Windows line ends
}

// Error says where a file stops being text, and what would mend it.
type Error struct {
	Line    int
	Message string
}

func (e *Error) Error() string { return fmt.Sprintf("line %d: %s", e.Line, e.Message) }

var (
	xmlEncoding = regexp.MustCompile(`^\s*<\?xml[^>]*\sencoding\s*=\s*["']([^"']+)`)
	lineEnds    = strings.NewReplacer("\r\r\n", "\n", "\r\n", "\n", "\r", "\n")
)

// Decode reads UTF-8, UTF-16 with a byte-order mark, or the encoding that an XML file declares.
// Its error is an [*Error].
func Decode(data []byte) (Text, error) {
	declared := encoding.Nop
	// A declaration that can be read as it stands is not in UTF-16, whatever it says.
	if found := xmlEncoding.FindSubmatch(data); found != nil && !bytes.HasPrefix(bytes.ToLower(found[1]), []byte("utf")) {
		var err error
		if declared, err = htmlindex.Get(string(found[1])); err != nil {
			return Text{}, &Error{1, fmt.Sprintf("the encoding %q is unknown; save the file as UTF-8, and declare that", found[1])}
		}
	}
	decoded, _, err := transform.Bytes(transform.Chain(unicode.BOMOverride(declared.NewDecoder()), encoding.UTF8Validator), data)
	content := strings.TrimRight(strings.TrimLeft(string(decoded), "\ufeff"), "\x00\x1a")
	before, _, hasZero := strings.Cut(content, "\x00")
	text := Text{Content: lineEnds.Replace(before), CRLF: strings.Contains(before, "\r\n")}
	if err != nil || hasZero {
		return Text{}, &Error{strings.Count(text.Content, "\n") + 1, "this is not UTF-8 text; open the file in an editor, and save it as UTF-8"}
	}
	return text, nil
}
