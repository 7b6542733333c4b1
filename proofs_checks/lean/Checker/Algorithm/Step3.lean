import Checker.Algorithm.Algorithm3
import Checker.Algorithm.Rounding

/-! Step 3, s ≤ T/2, after Lenstra, Shmoys and Tardos. It is the rounding of Lemma 4 with no big
edge. A vertex gains only once, as a leaf, and so by less than s. -/

namespace Graph
variable {n : Nat} {G : Graph n} {T : Nat}

/-- An orientation within T is a saturating flow of the weights themselves. -/
theorem weights_flow (feasible : G.Feasible T) : ∃ x, G.Saturates (G.weightNetwork T) x := by
  obtain ⟨head, orients, within⟩ := feasible
  exact ⟨_, saturates_wholeFlow orients within (by simp [weightNetwork])
    (fun _ mem _ => weight_le mem) fun v => Nat.le_sub_of_add_le' (within v)⟩

/-- **Step 3.** If no edge is big, the makespan is at most T + s, or OPT > T. -/
theorem step3 (passes : G.Passes T) (small : 2 * G.s ≤ T) : G.Decides T (G.Step3 T) (T + G.s) := by
  have fit : G.r + G.s ≤ T := by grind [G.r_le_s]
  refine Decides.mono (limit := T + min G.s (T / 2)) ⟨?_, ?_, ?_⟩ (by omega)
  · by_cases h : ∃ x, G.Saturates (G.weightNetwork T) x
    · obtain ⟨x, flow⟩ := h
      obtain ⟨head, rounds⟩ := rounding_exists fit (flow.conditions passes.q_le)
      exact ⟨_, .success flow rounds⟩
    · exact ⟨_, .fail h⟩
  · exact fun (.fail blocked) feasible => blocked (weights_flow feasible)
  · exact fun _ (.success flow rounds) => rounds.within fit (flow.conditions passes.q_le)

end Graph
