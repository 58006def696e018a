package say

import "testing"

func TestNumbersReadWell(t *testing.T) {
	half := 0.5
	for _, c := range []struct{ got, want string }{
		{Figure(0.63), "0.6300"},
		{Figure(999.96), "1000"},
		{Figure(-1.5e-7), "-1.500e-07"},
		{Bounds(142.7, 145.8), "142.7 to 145.8"},
		{Bounds(147.709, 147.739), "147.71 to 147.74"},
		{Short(0.1 + 0.2), "0.3"},
		{Short(20000), "20000"},
		{Probability(0.3538), "0.3538"},
		{Probability(1 - 2.5e-7), "0.99999975"},
		{Percent(0.354), "35.4%"},
		{Percent(0.003), "0.30%"},
		{Percent(0.99787), "99.79%"},
		{Percent(1.2e-5), "0.0012%"},
		{Percent(1 - 1.2e-5), "99.9988%"},
		{Percent(5.4e-8), "0.0000054%"},
		{Percent(0.000999), "0.10%"},
		{Percent(1e-15), "< 0.0000001%"},
		{Availability(0.492), "50.8%"},
		{Availability(0.0014), "99.86%"},
		{Availability(3e-6), "99.99970%"},
		{Availability(1e-17), "> 99.9999999%"},
		{Availability(0), "100%"},
		{List([]string{"a", "b", "c"}, 3), "a, b, c"},
		{List([]string{"a", "b", "c", "d"}, 3), "a, b and 2 more"},
		{Duration(3650 * day), "3650 d"},
		{Duration(0.005), "5 ms"},
		{Duration(7199), "2 h"},
		{Downtime(1e-3), "8.76 h"},
		{Downtime(1e-5), "5.26 min"},
		{Counted(1, "path"), "1 path"},
		{Counted(0, "path"), "0 paths"},
		{Optional(nil, Percent), None},
		{Optional(&half, Percent), "50.0%"},
	} {
		if c.got != c.want {
			t.Errorf("got %q, want %q", c.got, c.want)
		}
	}
}

func TestALargeCountIsRoundedAndGrouped(t *testing.T) {
	for count, want := range map[float64]string{12.24: "12.2", 9876: "9876", 343255.4: "343,000"} {
		if got := Count(count); got != want {
			t.Errorf("%v is written %s, want %s", count, got, want)
		}
	}
}
