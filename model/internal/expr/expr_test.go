package expr

import (
	"fmt"
	"math"
	"strings"
	"testing"
)

func bind(name string) (Func, error) {
	value, ok := map[string]float64{"q": 0.25, "C1.up": 1, "my rate": 3, "λ": 2}[name]
	if !ok {
		return nil, fmt.Errorf("unknown %s", name)
	}
	return func() float64 { return value }, nil
}

func TestValues(t *testing.T) {
	for text, want := range map[string]float64{
		"1 + 2 * 3": 7, "8 / 4 / 2": 1, "7 - 2 - 1": 4, "2 ^ 3 ^ 2": 512, "-2 ** 2": -4, "2 ^ -1": 0.5, "1 - (1 - q)^2": 0.4375,
		"10%": 0.1, "5 ms": 0.005, "2MIN + 1h": 3720, "1y / 1d": 365, ".5e1": 5, "3 × λ": 6, "`my rate`": 3,
		"min(3, q, 1)": 0.25, "sqrt(q)": 0.5, "not C1.up or q < 1 and 0": 0, "!(q >= 1) && true": 1, "1 or 0 and 0": 1,
	} {
		f, err := Compile(text, bind)
		if err != nil || math.Abs(f()-want) > 1e-12 {
			t.Errorf("%s: error %v, want %g", text, err, want)
		}
	}
}

func TestErrors(t *testing.T) {
	for text, want := range map[string]string{
		"0,1": "decimal comma", "sqrt(0,25)": "decimal comma", "1 000": "separators", "1.000.000": "separators", "2q": "not a unit",
		"1 +": "too soon", "(1": "too soon", "q q": "out of place", "sin(1)": "no function", "$5": "no meaning", "1e999": "too large", "z": "unknown z",
	} {
		if _, err := Compile(text, bind); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s gave %v, want %q", text, err, want)
		}
	}
}

// FuzzRename holds that a renamed expression has the value that it had.
func FuzzRename(f *testing.F) {
	f.Add("max(q,2) * `q` - 5ms")
	f.Fuzz(func(t *testing.T, text string) {
		before, err := Compile(text, bind)
		if err != nil {
			return
		}
		renamed := Rename(text, func(name string) string { return "the " + name })
		after, err := Compile(renamed, func(name string) (Func, error) { return bind(strings.TrimPrefix(name, "the ")) })
		if err != nil || math.Float64bits(before()) != math.Float64bits(after()) {
			t.Errorf("%q became %q: %v", text, renamed, err)
		}
	})
}
