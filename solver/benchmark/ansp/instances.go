package ansp

// percents are the working rates, in the order in which the nurses are numbered.
var percents = [...]int{100, 80, 70, 50, 30}

// ward is the staff and the cover of an instance.
type ward struct {
	// nurses counts those at each of percents.
	nurses [len(percents)]int
	// weekday is the cover of each shift from Monday to Friday.
	weekday [shifts + 1]int64
	// weekend is the cover of both EDS and ENS on Saturday and Sunday.
	weekend int64
}

func cover(day, emergencyDay, emergencyNight, permanence int64) [shifts + 1]int64 {
	return [...]int64{ds: day, eds: emergencyDay, ens: emergencyNight, ps: permanence}
}

var (
	ward14 = ward{[...]int{5, 6, 0, 3, 0}, cover(2, 2, 1, 2), 1}
	ward22 = ward{[...]int{7, 8, 2, 4, 1}, cover(7, 2, 1, 2), 1}
	ward26 = ward{[...]int{11, 9, 3, 2, 1}, cover(10, 2, 1, 3), 1}
	ward52 = ward{[...]int{18, 15, 9, 8, 2}, cover(20, 4, 2, 4), 2}
)

func fullTime(nurses int, weekday [shifts + 1]int64) ward {
	return ward{[len(percents)]int{nurses}, weekday, 1}
}

type instance struct {
	name string
	days int
	ward
}

var instances = []instance{
	{"P1", 7, ward14}, {"P2", 7, ward22}, {"P3", 7, ward26}, {"P4", 7, ward52},
	{"P5", 14, ward14}, {"P6", 14, ward22}, {"P7", 14, ward26}, {"P8", 14, ward52},
	{"P9", 28, ward14}, {"P10", 28, ward22}, {"P11", 28, ward26}, {"P12", 28, ward52},
	{"T1", 14, fullTime(10, cover(2, 2, 1, 1))},
	{"T2", 7, fullTime(20, cover(7, 2, 1, 2))},
	{"T3", 7, fullTime(16, cover(7, 2, 1, 2))},
	{"T4", 14, fullTime(16, cover(7, 2, 1, 2))},
}

// Names lists the instances: P1 to P12, then T1 to T4.
func Names() []string {
	var names []string
	for _, instance := range instances {
		names = append(names, instance.name)
	}
	return names
}
