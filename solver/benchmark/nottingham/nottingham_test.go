package nottingham_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/wardrota/wardrota/solver"
	"github.com/wardrota/wardrota/solver/benchmark/internal/readertest"
	"github.com/wardrota/wardrota/solver/benchmark/nottingham"
)

const fixture = "../testdata/small.ros"

func read(content string) (*solver.Problem, error) {
	return nottingham.Read(strings.NewReader(content))
}

func mustRead(t *testing.T, content string) *solver.Problem {
	t.Helper()
	problem, err := read(content)
	if err != nil {
		t.Fatal(err)
	}
	return problem
}

// week is an instance from Monday to Sunday in which A has a skill and a contract, and B has neither.
func week(contract, rest string) string {
	return fmt.Sprintf(`<SchedulingPeriod><StartDate>2027-01-04</StartDate><EndDate>2027-01-10</EndDate>
<Skills><Skill ID="senior"/></Skills>
<ShiftTypes>
<Shift ID="D"><StartTime>8:00</StartTime><EndTime>16:00</EndTime></Shift>
<Shift ID="L"><StartTime>12:00</StartTime><Duration>480</Duration></Shift>
<Shift ID="N"><StartTime>22:00</StartTime><EndTime>8:00</EndTime></Shift>
</ShiftTypes>
<ShiftGroups><ShiftGroup ID="Days"><Shift>D</Shift><Shift>L</Shift></ShiftGroup></ShiftGroups>
<Contracts><Contract ID="C">%s</Contract></Contracts>
<Employees><Employee ID="A"><ContractID>C</ContractID><Skills><Skill>senior</Skill></Skills></Employee><Employee ID="B"/></Employees>
%s</SchedulingPeriod>`, contract, rest)
}

func match(inside string) string { return "<Patterns><Match>" + inside + "</Match></Patterns>" }

func pattern(start, shifts string) string {
	return "<Pattern>" + start + "<Shift>" + strings.ReplaceAll(shifts, " ", "</Shift><Shift>") + "</Shift></Pattern>"
}

func TestTheFixtureCostsWhatIsWorkedOutByHand(t *testing.T) {
	problem := mustRead(t, readertest.File(t, fixture))
	if !slices.Equal(problem.Values, []string{"rest", "D", "N"}) || problem.Days[6] != "2027-01-07" {
		t.Errorf("the values are %v and the days %v", problem.Values, problem.Days)
	}
	// Ann's 7.5 + 7.5 + 10 time units are 5 too many, at 2 each. Zoë works Saturday alone, and no night.
	want := "a night: 3; at most 20 time units: 10; day-off requests: 1; day-on requests: 2; over preferred cover: 10; " +
		"shift-off requests: 4; shift-on requests: 8; whole weekends: 50"
	if got := readertest.Broken(t, problem, "D D N", "D D"); got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestContracts(t *testing.T) {
	const never = "<Max><Count>0</Count><Weight>10</Weight></Max>"
	atMostOne := func(function string) string {
		return `<Max><Count>1</Count><Weight function="` + function + `">10</Weight></Max>`
	}
	for name, test := range map[string]struct{ contract, row, want string }{
		"overlapping matches all count": {match(never + pattern("", "D * D")), "D D D D", "no matches of [D, anything, D]: 20"},
		"a repeated shift is a run":     {match(never + pattern("", "$ $ $")), "D L N N N", "at most 2 days of work in a row: 30"},
		"a weekday fixes the start":     {match(never + pattern("<StartDay>Tuesday</StartDay>", "D D")), "D D D D", "no matches of [D, D]: 10"},
		"a date fixes the start":        {match(never + pattern("<StartDate>2027-01-05</StartDate>", "D")), "D D D", "no days of D: 10"},
		"a match must fit in the week":  {match(never + pattern("<Start>6</Start>", "D -")), ". . . . . . D", ""},
		"a match must fit in its region": {
			match(never + "<RegionStart>1</RegionStart><RegionEndDate>2027-01-08</RegionEndDate>" + pattern("", "D -")),
			"D . D . D .", "no matches of [D, rest]: 10"},
		"a count keeps to its region": {
			match(atMostOne("Linear") + "<RegionStart>1</RegionStart><RegionEnd>3</RegionEnd>" + pattern("", "D")),
			"D D D D D", "at most 1 days of D: 20"},
		"NotShift takes in a day off": {
			match(never + "<Pattern><Shift>N</Shift><NotShift>N</NotShift></Pattern>"), "N . N D", "no matches of [N, rest or D or L]: 20"},
		"quadratic": {match(atMostOne("Quadratic") + pattern("", "D")), "D D D D", "at most 1 days of D: 90"},
		"constant":  {match(atMostOne("Constant") + pattern("", "D")), "D D D D", "at most 1 days of D: 10"},
		"a quadratic ban squares the sum of its patterns": {
			match(`<Max><Count>0</Count><Weight function="Quadratic">1</Weight><Label>x</Label></Max>` + pattern("", "D") + pattern("", "L")),
			"D D L", "x: 9"},
		"no weight is hard": {
			match("<Min><Count>2</Count></Min><Max><Count>3</Count></Max>" + pattern("", "N")), "D", "2 to 3 days of N: 2 hard"},
		"a minimum of what cannot occur": {
			match("<Min><Count>1</Count><Label>x</Label></Min>" + pattern("<Start>6</Start>", "* *")), "", "x: 1 hard"},
		"workload falls back on minutes": {
			"<Workload><TimeUnits><Min><Count>1100</Count></Min></TimeUnits></Workload>", "L N", "at least 1100 time units: 20 hard"},
		"workload of a group, in decimals": {
			"<Workload><TimeUnits><Max><Count>479.75</Count><Weight>8</Weight></Max><ShiftGroup>Days</ShiftGroup></TimeUnits></Workload>",
			"L N", "at most 479.75 time units: 2"},
		"a minimum run spares the edges": {`<MinSeq value="2" shift="$"/>`, "D . D . . . D", "at least 2 days of work in a row: 1 hard"},
		"a total of a list":              {`<MaxTot value="1" shift="Days, N" weight="5" label="x"/>`, "D L N", "x: 10"},
		"valid shifts":                   {`<ValidShifts shift="D,"/>`, "D L . N", "valid shifts: 2 hard"},
		"rest of just enough":            {"<MinRestTime>720</MinRestTime>", "L D N N L", "minimum rest: 1 hard"},
		"rest across a day off":          {"<MinRestTime>1500</MinRestTime>", "N . D . N . L", "minimum rest: 1 hard"},
	} {
		// B, who has no contract, does the same for free.
		if got := readertest.Broken(t, mustRead(t, week(test.contract, "")), test.row, test.row); got != test.want {
			t.Errorf("%s: got %q, want %q", name, got, test.want)
		}
	}
}

func TestCover(t *testing.T) {
	const weights = "<CoverWeights><MinUnderStaffing>100</MinUnderStaffing><PrefUnderStaffing>1</PrefUnderStaffing>" +
		"<PrefOverStaffing>2</PrefOverStaffing></CoverWeights>"
	cover := func(inside, more string) string {
		return "<CoverRequirements><DayOfWeekCover><Day>Monday</Day><Cover>" + inside + "</Cover></DayOfWeekCover>" + more + "</CoverRequirements>"
	}
	dated := func(shift string) string {
		return "<DateSpecificCover><Day>0</Day><Cover><Shift>" + shift + "</Shift><Min>0</Min></Cover></DateSpecificCover>"
	}
	for name, test := range map[string]struct{ cover, a, b, want string }{
		"bounds add up": {
			cover("<Shift>D</Shift><Min>1</Min><Preferred>2</Preferred>", "") + weights, "", "", "minimum cover: 100; under preferred cover: 2"},
		"its own weight comes first":   {cover(`<Shift>D</Shift><Min weight="7">2</Min>`, "") + weights, "D", "", "minimum cover: 7"},
		"an unpriced minimum is a gap": {cover("<Shift>D</Shift><Min>3</Min>", ""), "D", "", "minimum cover: 2 uncovered"},
		"an unpriced maximum is hard":  {cover("<ShiftGroup>Days</ShiftGroup><Max>1</Max>", ""), "D", "L", "maximum cover: 1 hard"},
		"only the skilled count":       {cover("<Skill>senior</Skill><Shift>D</Shift><Min>1</Min>", ""), "", "D", "minimum cover: 1 uncovered"},
		"a date replaces its weekday":  {cover("<Shift>D</Shift><Min>1</Min>", dated("D")), "", "", ""},
		"but only for its own shift":   {cover("<Shift>D</Shift><Min>1</Min>", dated("L")), "", "", "minimum cover: 1 uncovered"},
		"a shift must last the whole of a time period": {
			cover("<TimePeriod><Start>11:00</Start><End>16:00</End></TimePeriod><Min>2</Min>", ""), "D", "L", "minimum cover: 1 uncovered"},
		"a time period across midnight": {cover("<TimePeriod><Start>23:00</Start><End>6:00</End></TimePeriod><Min>1</Min>", ""), "N", "", ""},
	} {
		if got := readertest.Broken(t, mustRead(t, week("", test.cover)), test.a, test.b); got != test.want {
			t.Errorf("%s: got %q, want %q", name, got, test.want)
		}
	}
}

func TestAShiftThatIsNotAllocatedIsWorkedOnlyWhereFixed(t *testing.T) {
	content := week("", "<FixedAssignments><Employee><EmployeeID>A</EmployeeID><Assign><Shift>L</Shift><Day>1</Day></Assign></Employee></FixedAssignments>")
	problem := mustRead(t, readertest.Edit(t, content, "</Duration>", "</Duration><AutoAllocate>false</AutoAllocate>"))
	for row, want := range map[string]string{
		". L": "",
		". D": "fixed assignments: 1 hard",
		"L L": "shifts that are not allocated: 1 hard",
	} {
		if got := readertest.Broken(t, problem, row); got != want {
			t.Errorf("%s breaks %q, want %q", row, got, want)
		}
	}
}

func FuzzRead(f *testing.F) {
	f.Add(readertest.File(f, fixture))
	f.Add(week(`<MinSeq value="2" shift="-"/>`+match("<Min><Count>1</Count></Min>"+pattern("", "D D")), ""))
	f.Fuzz(func(t *testing.T, content string) {
		problem, err := read(content)
		readertest.Sound(t, problem, err)
	})
}
