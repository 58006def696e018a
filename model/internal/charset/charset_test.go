package charset

import (
	"errors"
	"strings"
	"testing"
)

func TestUnicodeAndDeclaredEncodingsAreRead(t *testing.T) {
	const xml = `<?xml version="1.0" encoding=`
	for data, want := range map[string]string{
		"Gäste\r\n":                                "Gäste\n",
		"\xef\xbb\xbfGäste":                        "Gäste",
		"\xff\xfeG\x00\xe4\x00":                    "Gä",
		"\xfe\xff\x00G\x00\xe4":                    "Gä",
		xml + "'ISO-8859-1'?>G\xe4":                "?>Gä",
		xml + "\"windows-1251\"?>\xc1\xe0\xe7\xe0": "?>База",
		xml + `"utf-16"?>Gä`:                       "?>Gä",
	} {
		if text, err := Decode([]byte(data)); err != nil || !strings.HasSuffix(text.Content, want) || strings.Contains(text.Content, "\ufeff") {
			t.Errorf("%q gave %q, %v", data, text.Content, err)
		}
	}
}

func TestAnythingElseIsRefusedWithItsLine(t *testing.T) {
	for data, line := range map[string]int{
		"a\nb\r\n\xc1\xe0\xe7\xe0\nc":                  3, // Windows-1251
		strings.Repeat("# note\n", 5000) + "G\xe4ste":  5001,
		"\xef\xbb\xbfa\nG\xe4":                         2,
		"a\n\xc3":                                      2, // cut short
		"m\x00a\x00":                                   1, // UTF-16 with no mark
		"\xff\xfe\x00\x00m\x00\x00\x00":                1, // UTF-32
		"<?xml version='1.0' encoding='UTF-8'?>\n\xe4": 2,
		"<?xml version='1.0' encoding='morse'?>":       1,
	} {
		_, err := Decode([]byte(data))
		if refusal, ok := errors.AsType[*Error](err); !ok || refusal.Line != line || !strings.Contains(refusal.Message, "as UTF-8") {
			t.Errorf("%.40q gave %v, want line %d", data, err, line)
		}
	}
}
