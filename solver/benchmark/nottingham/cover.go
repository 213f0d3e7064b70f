package nottingham

import (
	"cmp"

	"github.com/wardrota/wardrota/solver"
	"github.com/wardrota/wardrota/solver/benchmark/internal/text"
)

// coverSides are the ways to miss a cover, each with the element of <CoverWeights> that prices it.
var coverSides = []struct {
	element, weight, rule string
	isMinimum             bool
}{
	{"Min", "MinUnderStaffing", "minimum cover", true},
	{"Max", "MaxOverStaffing", "maximum cover", false},
	{"Preferred", "PrefUnderStaffing", "under preferred cover", true},
	{"Preferred", "PrefOverStaffing", "over preferred cover", false},
}

// post is what a cover is about. A cover for a date replaces that of its weekday for the same post.
type post struct {
	values            solver.Set
	skill, skillGroup string
	// start and end are those of a time period.
	start, end int
}

type postOnDay struct {
	post
	day int
}

func (r *reader) cover(root *node) {
	weights := r.coverWeights(root)
	requirements := &node{children: r.list(root, "CoverRequirements", "DayOfWeekCover", "DateSpecificCover")}
	dated := map[postOnDay]bool{}
	for _, n := range all(requirements, "DateSpecificCover") {
		r.expect(n, "Day", "Date", "Cover")
		day := r.day(n, "Day", "Date")
		for _, element := range all(n, "Cover") {
			post, cover := r.post(element)
			dated[postOnDay{post, day}], cover.Days = true, []int{day}
			r.bound(element, cover, weights)
		}
	}
	for _, n := range all(requirements, "DayOfWeekCover") {
		r.expect(n, "Day", "Cover")
		first := r.firstOn(r.required(n, "Day"))
		for _, element := range all(n, "Cover") {
			post, cover := r.post(element)
			for day := first; day < len(r.Days); day += 7 {
				if !dated[postOnDay{post, day}] {
					cover.Days = append(cover.Days, day)
				}
			}
			r.bound(element, cover, weights)
		}
	}
}

func (r *reader) coverWeights(root *node) *node {
	weights := r.optional(root, "CoverWeights")
	if weights == nil {
		return &node{}
	}
	r.expect(weights, "MinUnderStaffing", "MaxOverStaffing", "PrefUnderStaffing", "PrefOverStaffing")
	for _, side := range coverSides {
		r.priceByWeight(r.optional(weights, side.weight), side.rule)
	}
	return weights
}

// post reads who counts towards a <Cover>, and on which shifts.
func (r *reader) post(n *node) (post, solver.Cover) {
	r.expect(n, "Label", "Skill", "SkillGroup", "Shift", "ShiftGroup", "TimePeriod", "Min", "Max", "Preferred")
	r.remarks(n, "Label")
	var p post
	if when := r.required(n, "Shift", "ShiftGroup", "TimePeriod"); when.name == "TimePeriod" {
		p = r.timePeriod(when)
	} else {
		p.values = r.values(when)
	}
	staff := r.Everyone()
	switch who := r.optional(n, "Skill", "SkillGroup"); {
	case who == nil:
	case who.name == "Skill":
		p.skill, staff = r.word(who), lookUp(&r.fields, r.skillStaff, "skill", who)
	default:
		p.skillGroup, staff = r.word(who), lookUp(&r.fields, r.skillGroupStaff, "skill group", who)
	}
	return p, solver.Cover{Group: p.skill + p.skillGroup, Staff: staff, Values: p.values}
}

// timePeriod finds the shifts that are on duty for the whole of a stretch of the day.
func (r *reader) timePeriod(n *node) post {
	r.expect(n, "Start", "End")
	start := r.clock(r.required(n, "Start"))
	end := endAfter(start, r.clock(r.required(n, "End")))
	// A cover counts the cells of one day.
	if late := r.shiftsWhere(n, func(s shift) bool { return s.end >= end+minutesPerDay }); late.Len() > 0 {
		r.At(n.line, "%s is not supported where a shift of the day before covers it, as %s does", n, r.Describe(late))
	}
	values := r.shiftsWhere(n, func(s shift) bool { return s.start <= start && end <= s.end })
	if values.Len() == 0 {
		r.At(n.line, "no shift lasts the whole of this %s", n)
	}
	return post{values: values, start: start, end: end}
}

// bound adds a cover for each bound of a <Cover>.
func (r *reader) bound(n *node, cover solver.Cover, weights *node) {
	if len(all(n, "Min", "Max", "Preferred")) == 0 {
		r.At(n.line, "%s lacks <Min>, <Max> or <Preferred>", n)
	}
	for _, side := range coverSides {
		element := r.optional(n, side.element)
		if element == nil {
			continue
		}
		count := int64(r.whole(element, text.MaxNumber, "@weight"))
		kind := r.priceByWeight(cmp.Or(r.optional(element, "@weight"), r.optional(weights, side.weight)), side.rule)
		if kind.Level == solver.Hard && side.element == "Preferred" {
			r.At(element.line, "%s has no price: <CoverWeights> lacks <%s>", element, side.weight)
		}
		cover.Min, cover.Max = 0, count
		if side.isMinimum {
			cover.Min, cover.Max = count, solver.Unlimited
			if kind.Level == solver.Hard {
				kind.Level = solver.Staffing
			}
		}
		r.Cover(kind, cover)
	}
}
