package inventory

import (
	"reflect"
	"testing"
)

func TestTwoMentionsOfOneCalleeMergeInEitherOrder(t *testing.T) {
	db := []Target{{Workload: &Workload{Name: "db"}}}
	waits := Call{Service: "db", To: db, Evidence: Ordering, Optional: true}
	names := Call{Service: "store", To: db, Evidence: Address, Retries: Retries{Times: 2}}
	want := names
	want.Optional = true
	for _, got := range [][]Call{WithCall([]Call{waits}, names), WithCall([]Call{names}, waits)} {
		if !reflect.DeepEqual(got, []Call{want}) {
			t.Errorf("got %+v", got)
		}
	}
}

func TestListCountsTheRest(t *testing.T) {
	if got := List([]string{"a", "b", "c", "d", "e", "f", "g"}); got != "a, b, c, d, e and 2 more" {
		t.Error(got)
	}
}
