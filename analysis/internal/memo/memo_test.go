package memo

import "testing"

func TestForgetsOnlyWhatIsNotUsed(t *testing.T) {
	var table Table[int, int]
	for key := range 100 {
		table.Put(key, -key, generationBytes/8)
		if _, found := table.Get(0); !found {
			t.Fatalf("after %d more, a key in constant use was forgotten", key)
		}
	}
	if _, found := table.Get(1); found {
		t.Error("an old key is still kept")
	}
	if value, _ := table.Get(99); value != -99 {
		t.Errorf("the newest value is %d", value)
	}
}
