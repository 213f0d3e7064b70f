package controllers

import (
	"slices"

	"github.com/wardrota/wardrota/solver"
)

// shareBounds gives each candidate the highest bound that holds for it, whichever Job proved it.
// A bound that any of their rosters beats is wrong, and goes to none.
func shareBounds(candidates []candidate) {
	var proofs []solver.Result
	for _, c := range candidates {
		beats := func(other candidate) bool {
			return boundAppliesTo(c.Result, other.Score) && other.Score.Soft < *c.LowerBound
		}
		if c.LowerBound != nil && c.Score.Legal() && !slices.ContainsFunc(candidates, beats) {
			proofs = append(proofs, c.Result)
		}
	}
	for i := range candidates {
		c := &candidates[i]
		c.LowerBound = nil
		for _, proof := range proofs {
			if boundAppliesTo(proof, c.Score) && (c.LowerBound == nil || *proof.LowerBound > *c.LowerBound) {
				c.LowerBound = proof.LowerBound
			}
		}
	}
}

func boundAppliesTo(proof solver.Result, score solver.Score) bool {
	return score.Legal() && score.Uncovered <= proof.Score.Uncovered
}
