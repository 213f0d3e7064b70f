package columns

import (
	"fmt"

	"github.com/wardrota/wardrota/solver"
	"github.com/wardrota/wardrota/solver/internal/rows"
)

// links are what ties the rows together: head counts, each with a curve of its cost.
type links struct {
	curves []*curve
	// of has, by person, day and value, the links that count the cell.
	of [][][]int32
}

// limit is one rule's bounds on a head count.
type limit struct {
	rule        *solver.Rule
	least, most int64
}

type linker struct {
	problem *solver.Problem
	limits  [][]limit // by link
	heads   []int     // by link: the highest count
	// groups are by their members, and memberships by person.
	groups      map[string]*group
	memberships [][]*group
}

// group is some people who count alike.
type group struct {
	byCell  [][]int32
	byShift map[shiftDay]int32
}

type shiftDay struct {
	values solver.Set
	day    int
}

// mostLinks stops pairings, which can be very many, from swamping the master. The rest are left out.
const mostLinks = 30_000

// A hard rule that ties people together cannot be kept by any one row, so the master charges this
// many unfilled places for breaking it.
const unfilledPerHard = 4

func newLinks(problem *solver.Problem, tariff rows.Tariff) links {
	l := linker{problem: problem, groups: map[string]*group{}, memberships: make([][]*group, len(problem.Staff))}
	for i := range problem.Rules {
		rule := &problem.Rules[i]
		if rule.Goal != nil {
			continue
		}
		for _, cover := range rule.Covers {
			g := l.groupOf(cover.Staff)
			for _, day := range cover.Days {
				l.limit(l.linkOf(g, len(cover.Staff), shiftDay{cover.Values, day}), limit{rule, cover.Min, cover.Max})
			}
		}
		for _, pairing := range rule.Pairings {
			l.addPairing(rule, pairing)
		}
	}
	return links{l.curves(tariff), l.byPerson()}
}

func (l *linker) addPairing(rule *solver.Rule, pairing solver.Pairing) {
	if len(l.limits)+len(pairing.Days)*len(pairing.Shifts)*max(len(pairing.Others), 1) > mostLinks {
		return
	}
	for _, day := range pairing.Days {
		for _, shift := range pairing.Shifts {
			if pairing.Together {
				// Either a companion is on the shift or the person is not.
				link := l.newLink(len(pairing.Others) + 1)
				l.count(l.groupOf(pairing.Others), shiftDay{shift, day}, link)
				l.count(l.groupOf([]int{pairing.Person}), shiftDay{l.problem.Any().Minus(shift), day}, link)
				l.limit(link, limit{rule, 1, solver.Unlimited})
				continue
			}
			for _, other := range pairing.Others {
				pair := l.groupOf([]int{min(pairing.Person, other), max(pairing.Person, other)})
				l.limit(l.linkOf(pair, 2, shiftDay{shift, day}), limit{rule, 0, 1})
			}
		}
	}
}

func (l *linker) groupOf(staff []int) *group {
	key := fmt.Sprint(staff)
	if l.groups[key] == nil {
		l.groups[key] = &group{make([][]int32, len(l.problem.Days)*len(l.problem.Values)), map[shiftDay]int32{}}
		for _, person := range staff {
			l.memberships[person] = append(l.memberships[person], l.groups[key])
		}
	}
	return l.groups[key]
}

// linkOf lets the minimum, maximum and preferred number of one shift share a link.
func (l *linker) linkOf(g *group, heads int, at shiftDay) int32 {
	link, found := g.byShift[at]
	if !found {
		link = l.newLink(heads)
		g.byShift[at] = link
		l.count(g, at, link)
	}
	return link
}

func (l *linker) newLink(heads int) int32 {
	l.limits, l.heads = append(l.limits, nil), append(l.heads, heads)
	return int32(len(l.limits) - 1)
}

func (l *linker) limit(link int32, by limit) { l.limits[link] = append(l.limits[link], by) }

func (l *linker) count(g *group, at shiftDay, link int32) {
	for _, value := range at.values.Values() {
		cell := at.day*len(l.problem.Values) + int(value)
		g.byCell[cell] = append(g.byCell[cell], link)
	}
}

func (l *linker) curves(tariff rows.Tariff) (curves []*curve) {
	shared := map[string]*curve{}
	for link, limits := range l.limits {
		key := fmt.Append(nil, l.heads[link])
		for _, limit := range limits {
			key = fmt.Appendf(key, " %p %d %d", limit.rule, limit.least, limit.most)
		}
		if shared[string(key)] == nil {
			costs := make([]float64, l.heads[link]+1)
			for count := range costs {
				for _, limit := range limits {
					costs[count] += limit.cost(int64(count), tariff)
				}
			}
			shared[string(key)] = newCurve(costs)
		}
		curves = append(curves, shared[string(key)])
	}
	return curves
}

func (l limit) cost(count int64, tariff rows.Tariff) float64 {
	miss := float64(max(l.least-count, count-l.most, 0))
	if l.rule.Level == solver.Hard {
		return unfilledPerHard * tariff.Unfilled * miss
	}
	return tariff.Price(l.rule, miss)
}

// byPerson merges each person's groups into one table, which all with the same groups share.
func (l *linker) byPerson() (tables [][][]int32) {
	shared := map[string][][]int32{}
	for _, groups := range l.memberships {
		var key []byte
		for _, g := range groups {
			key = fmt.Appendf(key, "%p", g)
		}
		if shared[string(key)] == nil {
			table := make([][]int32, len(l.problem.Days)*len(l.problem.Values))
			for cell := range table {
				for _, g := range groups {
					table[cell] = append(table[cell], g.byCell[cell]...)
				}
			}
			shared[string(key)] = table
		}
		tables = append(tables, shared[string(key)])
	}
	return tables
}
