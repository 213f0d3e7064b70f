package ward_test

import "testing"

func TestRuleShapes(t *testing.T) {
	checkExamples(t, []example{
		{"L then E leaves 8 hours, 3 short", scene{rule("minRest: 11h, weight: 2"), "", rows("LE.EL")}, verdict{cost: 6}},
		{"exactly enough rest is enough", scene{rule("minRest: 8h"), "", rows("LE")}, verdict{}},
		{"rest is pro rata", scene{rule("minRest: 8h30m, weight: 3"), "", rows("LE")}, verdict{cost: 1.5}},
		{"a day off after a night is only 24 hours", scene{rule("minRest: 35h, weight: 1"), "", rows("K.E")}, verdict{cost: 11}},
		{"the clocks take an hour of rest", scene{rule("minRest: 8h"), from("2027-03-27", 2), rows("LE")}, verdict{hard: 1}},

		{"a break is unpaid", scene{rule("hours: {window: Week, max: 16h}"), "", rows("EE.....EE")}, verdict{}},
		{"weeks begin on Monday", scene{rule("hours: {window: Week, max: 16h}"), from("2027-03-06", 4), rows("EEEE")}, verdict{}},
		{"a rolling window does not", scene{rule("hours: {window: Rolling, length: 3, max: 16h}"), from("2027-03-06", 4), rows("EEEE")}, verdict{hard: 2}},
		{"months are the calendar's", scene{rule("hours: {window: Month, max: 8h}, weight: 1"), from("2027-03-30", 3), rows("EEE")}, verdict{cost: 8}},
		{"a night in spring is an hour shorter", scene{rule("hours: {min: 8h}, weight: 1, for: {staff: [a]}"), from("2027-03-27", 1), rows("K")}, verdict{cost: 1}},
		{"and one in autumn an hour longer", scene{rule("hours: {max: 8h}, weight: 1"), from("2027-10-30", 1), rows("K")}, verdict{cost: 1}},
		{"half time is half the hours", scene{"staff: [{name: a, percent: 50}]\n" + rule("hours: {max: 20h, prorate: true}, weight: 1"), "", rows("EE")}, verdict{cost: 6}},
		{"6 hours over, squared", scene{rule("hours: {max: 10h}, weight: 1, penalty: Quadratic"), "", rows("EE")}, verdict{cost: 36}},
		{"or once", scene{rule("hours: {max: 10h}, weight: 7, penalty: Once"), "", rows("EE")}, verdict{cost: 7}},

		{"a count takes its days", scene{rule("count: {shifts: [L, K], days: [Sat, Sun], max: 1}, weight: 1"), "", rows("LLL..LK")}, verdict{cost: 1}},
		{"and holidays", scene{`holidays: ["2027-03-02"]` + "\n" + rule("count: {days: [Holiday], max: 0}"), "", rows("EE.", "E.E")}, verdict{hard: 1}},
		{"days off can be counted", scene{rule("count: {shifts: [rest], window: Week, min: 2}, weight: 1"), "", rows("EEEEEE.")}, verdict{cost: 1}},

		{"a run of any shifts", scene{rule("consecutive: {shifts: [work], max: 2}, weight: 1"), "", rows("ELKK.E")}, verdict{cost: 2}},
		{"a single day off", scene{rule("consecutive: {shifts: [rest], min: 2}, weight: 1"), "", rows("E.E..E")}, verdict{cost: 1}},

		{"a pattern is by default never", scene{rule("pattern: {sequence: [[K], [any], [E]]}"), "", rows("K.EKLE")}, verdict{hard: 2}},
		{"it starts on its days", scene{rule("pattern: {days: [Thu], sequence: [[K], [any], [E]]}"), "", rows("K.EKLE")}, verdict{hard: 1}},
		{"it may be wanted", scene{rule("pattern: {sequence: [[rest], [rest]], min: 2}, weight: 1"), "", rows("E..E.", "...EE")}, verdict{cost: 1}},

		{"a weekend counts once", scene{rule("weekends: {max: 1}, weight: 1"), "", rows(".....EE......E.....E.")}, verdict{cost: 2}},
		{"Friday night is not the weekend", scene{rule("weekends: {max: 0}"), "", rows("....K..")}, verdict{}},
		{"half weekends", scene{rule("weekends: {complete: true}, weight: 1"), "", rows(".....E.", "......E")}, verdict{cost: 2}},
		{"one shift all weekend", scene{rule("weekends: {sameShift: true}, weight: 1"), "", rows(".....EL", ".....E.")}, verdict{cost: 1}},
		{"every other weekend, from a Sunday", scene{
			rule("weekends: {window: Rolling, length: 14, max: 1}, weight: 1"), from("2027-03-07", 15), rows("E............EE", "E.....E........"),
		}, verdict{cost: 1}},

		{"apart means on the same shift", scene{rule("apart: {staff: [a, b]}, weight: 1"), "", rows("EEL.", "ELL.")}, verdict{cost: 2}},
		{"together binds only the student", scene{rule("together: {staff: [a], with: [b]}, weight: 1"), "", rows("EEL.", "EL.K")}, verdict{cost: 2}},

		{"for picks anyone among its lists", scene{
			"staff: [{name: a}, {name: b, skills: [s]}, {name: c, contract: k}, {name: d}]\n" + rule("count: {max: 0}, for: {staff: [a], skills: [s], contracts: [k]}"),
			"", rows("E", "E", "E", "E"),
		}, verdict{hard: 3}},
		{"a goal sums its violations", scene{rule("apart: {staff: [a, b]}, weight: 10, goal: {met: 1, unmet: 5}"), "", rows("EEE", "EEE")}, verdict{cost: 5}},
	})
}

func TestEdges(t *testing.T) {
	const joiner = `staff: [{name: a, from: "2027-03-04"}]` + "\n"
	checkExamples(t, []example{
		{"two days of a week owe two sevenths", scene{"staff: [{name: a}]\n" + rule("hours: {window: Week, min: 35h}, weight: 1"), "", rows("E.")}, verdict{cost: 2}},
		{"but its maximum holds whole", scene{rule("hours: {window: Week, max: 16h}"), "", rows("EE")}, verdict{}},
		{"a joiner owes four sevenths", scene{joiner + rule("hours: {min: 35h}, weight: 1"), "", rows("...EE..")}, verdict{cost: 4}},
		{"and cannot work before", scene{joiner, "", rows("..EE...")}, verdict{hard: 1}},
		{"minimum runs don't bind at either end", scene{rule("consecutive: {min: 2}"), "", rows("E.EE.E")}, verdict{}},
		{"nor on a joiner's first day", scene{joiner + rule("consecutive: {min: 2}"), "", rows("...E...")}, verdict{}},
		{"a weekend with one day unknown is complete", scene{rule("weekends: {complete: true}"), from("2027-03-07", 7), rows("E.....E")}, verdict{}},
	})
}

func TestCover(t *testing.T) {
	const layered = `{holidays: ["2027-03-02", "2027-03-03"], cover: [{shift: E, min: 1}, {shift: E, days: [Mon, Tue, Wed], min: 10},
  {shift: E, days: [Holiday], min: 100}, {shift: E, dates: ["2027-03-03"], min: 0}]}`
	const skilled = "staff: [{name: a, skills: [s]}, {name: b}]\n"
	checkExamples(t, []example{
		{"weekday, holiday, date and none", scene{layered, "", rows("....")}, verdict{uncovered: 10 + 100 + 0 + 1}},
		{"someone counts for the shift and the skill", scene{skilled + "cover: [{shift: E, min: 1}, {shift: E, skill: s, min: 1}]", "", rows("E.", ".E")}, verdict{uncovered: 1}},
		{"max is hard", scene{"cover: [{shift: E, max: 1}]", "", rows("E", "E")}, verdict{hard: 1}},
		{"preferred costs either way", scene{"cover: [{shift: E, preferred: 1, weight: 5}]", "", rows("E.E", "E..")}, verdict{cost: 10}},
		{"a shift runs only where it is covered", scene{skilled + "cover: [{shift: E, days: [Mon]}, {shift: E, skill: s, min: 1}]", "", rows("EE.", "L..")}, verdict{hard: 2}},
	})
}

func TestFairness(t *testing.T) {
	fair := func(fields string) string { return "fairness: [{name: f, " + fields + "}]\n" }
	checkExamples(t, []example{
		{"3 and 1 lie 2 from their mean", scene{fair("of: Shifts, shifts: [K]"), "", rows("KKKE", "KEEE")}, verdict{cost: 2}},
		{"hours", scene{fair("of: Hours, measure: Range"), "", rows("EEE", "L..")}, verdict{cost: 16}},
		{"weekends", scene{fair("of: Weekends, measure: Range"), "", rows(".....EE......E", "EEEEE.........")}, verdict{cost: 2}},
		{"burden, heavier on a weekend", scene{fair("of: Burden, measure: Range"), "", rows("L....L", "E.....")}, verdict{cost: 1.2 + 1.5 - 1}},
		{"days off go by the days worked", scene{"staff: [{name: a}, {name: b, percent: 50}]\n" + fair("of: DaysOff"), "", rows("EEEE...", "EE.....")}, verdict{}},
		{"only those who can work it are compared", scene{rule("count: {shifts: [K], max: 0}, for: {staff: [b]}") + fair("of: Shifts, shifts: [K]"), "", rows("KKK")}, verdict{}},
		{"leave halves a share", scene{fair("of: Shifts"), `absences: [{staff: b, from: "2027-03-03", to: "2027-03-04", reason: Leave}]`, rows("EE..", "E...")}, verdict{}},
		{"being unavailable does not", scene{fair("of: Shifts"), `absences: [{staff: b, from: "2027-03-03", to: "2027-03-04", reason: Unavailable}]`, rows("EE..", "E...")}, verdict{cost: 1}},
		{"history by hand is made up for", scene{fair("of: Shifts"), "history: [{staff: a, totals: {f: 10}}, {staff: b, totals: {f: 12}}]", rows("EEE", "E..")}, verdict{}},
	})
}

func TestAbsencesWishesAndPins(t *testing.T) {
	away := func(first, last, reason string) string {
		return `absences: [{staff: a, from: "2027-03-0` + first + `", to: "2027-03-0` + last + `"` + reason + "}]\n"
	}
	const alone = "staff: [{name: a}]\n"
	checkExamples(t, []example{
		{"the night before is barred too", scene{"", away("2", "2", ""), rows("KE.")}, verdict{hard: 2}},
		{"but not the evening", scene{"", away("2", "2", ""), rows("L.E")}, verdict{}},
		{"two days are credited with 10 hours", scene{alone + rule("hours: {min: 35h}, weight: 1"), away("1", "2", ""), rows("..EEE..")}, verdict{cost: 1}},
		{"unless unavailable", scene{alone + rule("hours: {min: 35h}, weight: 1"), away("1", "2", ", reason: Unavailable"), rows("..EEE..")}, verdict{cost: 11}},
		{"credit counts towards a soft maximum", scene{rule("hours: {max: 30h}, weight: 1"), away("1", "2", ""), rows("..EEE..")}, verdict{cost: 4}},
		{"and not a hard one", scene{rule("hours: {max: 30h}"), away("1", "2", ""), rows("..EEE..")}, verdict{}},
		{"absent days are rest", scene{rule("consecutive: {shifts: [rest], min: 2}, weight: 1"), away("2", "2", ""), rows("E.E")}, verdict{cost: 1}},

		{"a minimum within reach stays", scene{alone + rule("count: {min: 5}"), away("1", "2", ""), rows("..EEEE.")}, verdict{hard: 1}},
		// Five days are left, and with at most two in a row only four can be worked.
		{"one out of reach is lowered to what the other rules allow", scene{
			alone + "rules: [{name: r, count: {min: 5}}, {name: s, consecutive: {max: 2}}]", away("1", "2", ""), rows("..EE.EE"),
		}, verdict{}},
		{"and no further", scene{
			alone + "rules: [{name: r, count: {min: 5}}, {name: s, consecutive: {max: 2}}]", away("1", "2", ""), rows("..EE.E."),
		}, verdict{hard: 1}},
		{"leave may outlast the longest rest", scene{alone + rule("consecutive: {shifts: [rest], max: 2}"), away("2", "5", ""), rows("E....EE")}, verdict{}},

		{"a pin is hard", scene{"", `pins: [{staff: a, date: "2027-03-02", shift: L}]`, rows(".E")}, verdict{hard: 1}},
		{"an absence lifts it", scene{"", away("2", "2", "") + `pins: [{staff: a, date: "2027-03-01", shift: K}]`, rows("..")}, verdict{}},
		{"a wish costs each day", scene{"wishes: [{staff: a, days: [Mon, Tue, Wed], shifts: [E, rest], weight: 3}]", "", rows("LK.L")}, verdict{cost: 6}},
		{"but not a day of absence", scene{"wishes: [{staff: a, shifts: [work]}]", away("1", "1", ""), rows("..")}, verdict{cost: 1}},
	})
}
