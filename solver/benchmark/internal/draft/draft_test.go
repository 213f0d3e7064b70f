package draft_test

import (
	"reflect"
	"testing"

	"github.com/wardrota/wardrota/solver"
	"github.com/wardrota/wardrota/solver/benchmark/internal/draft"
)

func TestStaffShareAConstraintUntilOneIsRepeated(t *testing.T) {
	d := draft.New(draft.Numbered("", 3), draft.Numbered("", 4), []string{"D"})
	for _, staff := range [][]int{d.Span(0, 0), {2}, {2}} {
		d.Ban(draft.Hard("ban"), solver.Ban{Staff: staff, Pattern: d.Daily(d.Work())})
	}
	var got [][]int
	for _, ban := range d.Rules[0].Bans {
		got = append(got, ban.Staff)
	}
	if want := [][]int{{0, 2}, {2}}; !reflect.DeepEqual(got, want) {
		t.Errorf("the bans are for %v, want %v", got, want)
	}
	if !reflect.DeepEqual(d.Everyone(), []int{0, 1, 2}) {
		t.Errorf("joining a ban changed the shared list to %v", d.Everyone())
	}
}

func TestPatternsThatDifferStayApart(t *testing.T) {
	d := draft.New(draft.Numbered("", 4), draft.Numbered("", 4), []string{"D"})
	for person, pattern := range []solver.Pattern{
		draft.On([]int{0, 1}, d.Work()), draft.On([]int{1, 2}, d.Work()), draft.On([]int{0, 2}, d.Work()), draft.On([]int{0, 1}, d.Any()),
	} {
		d.Ban(draft.Hard("ban"), solver.Ban{Staff: []int{person}, Pattern: pattern})
	}
	if got := len(d.Rules[0].Bans); got != 4 {
		t.Errorf("four patterns made %d bans", got)
	}
}

func TestWhatCannotBeBrokenIsLeftOut(t *testing.T) {
	d := draft.New(draft.Numbered("", 2), draft.Numbered("", 4), []string{"D"})
	add := func(most int64) {
		d.Total(draft.Hard("total"), "", []solver.Pattern{d.Daily(d.Work())}, d.Throughout(d.Everyone(), 0, most))
		d.Run(draft.Hard("run"), solver.Run{Staff: d.Everyone(), Values: d.Work(), To: 3, Min: 1, Max: most})
		d.Cover(draft.Hard("cover"), solver.Cover{Staff: d.Everyone(), Values: d.Work(), Days: []int{0}, Max: most - 2})
	}
	if add(4); len(d.Rules) != 0 {
		t.Errorf("limits at the most that is possible made the rules %v", d.Rules)
	}
	if add(3); len(d.Rules) != 3 {
		t.Errorf("limits one below it made %d rules, not 3", len(d.Rules))
	}
}
