package parameters_test

import (
	"testing"

	"github.com/wardrota/wardrota/solver/internal/parameters"
)

func TestGivenValuesReplaceDefaults(t *testing.T) {
	r := parameters.Read(map[string]string{"size": "7", "guide": "fw"})
	size, rate, guide := r.Int("size", 3, 1, 10), r.Float("rate", 0.5, 0, 1), r.Choice("guide", "z", "fw")
	if size != 7 || rate != 0.5 || guide != "fw" || r.Err() != nil {
		t.Errorf("got %v, %v, %v and %v", size, rate, guide, r.Err())
	}
}

func TestWrongAndUnknownParametersAreNamed(t *testing.T) {
	r := parameters.Read(map[string]string{"rate": "NaN", "sise": "7"})
	r.Int("size", 3, 1, 10)
	r.Float("rate", 0.5, 0, 1)
	want := "parameter rate is \"NaN\", but must be a number from 0 to 1\nunknown parameter sise; the algorithm has size, rate"
	if err := r.Err(); err == nil || err.Error() != want {
		t.Errorf("got %v", err)
	}
}
