package nearest_test

import (
	"reflect"
	"testing"

	"github.com/wardrota/wardrota/solver"
	"github.com/wardrota/wardrota/solver/internal/nearest"
)

func TestOnlyBarredValuesGiveWay(t *testing.T) {
	allowed := [][]solver.Set{{solver.SetOf(0, 3), solver.SetOf(0, 1), solver.SetOf(1, 2), {}}}
	if got, want := nearest.Allowed(allowed, solver.Grid{{3, 3, 3, 3}}), (solver.Grid{{3, 0, 1, 0}}); !reflect.DeepEqual(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
	if got, want := nearest.Allowed(allowed, nil), (solver.Grid{{0, 0, 1, 0}}); !reflect.DeepEqual(got, want) {
		t.Errorf("with no roster got %v, want %v", got, want)
	}
}
