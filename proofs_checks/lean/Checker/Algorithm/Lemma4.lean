import Checker.Algorithm.BigGraph
import Checker.Algorithm.Step3

/-! Step 5.3 (Lemma 4), T/2 < s < (k-1)T/k. That range leaves room for an r-edge beside an s-edge,
which is all that the rounding asks. Both of the step's FAILs are right, as an orientation within T
has no overfull component, and solves LP1. -/

namespace Graph
variable {n : Nat} {G : Graph n} {T : Nat}

theorem both_fit (range : G.s * (T / G.r) < (T / G.r - 1) * T) : G.r + G.s ≤ T := by
  have slots := Nat.mul_div_le T G.r
  generalize T / G.r = k at range slots
  refine Nat.le_of_lt (Nat.lt_of_mul_lt_mul_right (a := k) ?_)
  rw [Nat.sub_one_mul] at range
  rw [Nat.add_mul, Nat.mul_comm T]
  omega

/-- **Lemma 4.** If s < (k-1)T/k, the makespan is at most 3T/2, or OPT > T. -/
theorem lemma4 (passes : G.Passes T) (range : G.s * (T / G.r) < (T / G.r - 1) * T) :
    G.Decides T (G.Lemma4 T) (3 * T / 2) := by
  have fit := both_fit range
  refine Decides.mono (limit := T + min G.s (T / 2)) ⟨?_, ?_, ?_⟩ (by omega)
  · by_cases h : ∃ x, G.SolvesLP1 T x
    · obtain ⟨x, solves⟩ := h
      obtain ⟨head, rounds⟩ := rounding_exists fit (solves.conditions passes.q_le)
      exact ⟨_, .success solves rounds⟩
    · exact ⟨_, .fail h⟩
  · rintro (overfull | blocked) feasible
    · exact overfull_fails overfull feasible
    · exact blocked ((weights_flow feasible).imp fun _ => away_from_cycles (by grind [G.r_le_s]))
  · exact fun _ (.success solves rounds) => rounds.within fit (solves.conditions passes.q_le)

end Graph
