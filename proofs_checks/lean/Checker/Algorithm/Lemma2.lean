import Checker.Algorithm.Algorithm3

/-! Step 5.1 (Lemma 2), on the network of Figure 1, where an s-edge takes up all k slots. A vertex
ends at most k/2 slots over T, and k slots are at most T. The paper uses this network only if
s ≥ kT/(k+1), but the proof needs no more than s > T/2. -/

namespace Graph
variable {n : Nat} {G : Graph n} {T : Nat}

/-- **Lemma 2.** If s > T/2, Figure 1 gives a makespan of at most 3T/2, or OPT > T. -/
theorem lemma2 (passes : G.Passes T) (big : T < 2 * G.s) :
    G.Decides T (G.BigSmall (G.slotNetwork T (T / G.r))) (3 * T / 2) := by
  have positive := Nat.div_pos (Nat.le_trans G.r_le_s passes.s_le) (G.r_pos (by omega))
  have slots := Nat.div_mul_le_self T G.r
  have half := Nat.mul_le_mul_right G.r (Nat.mul_div_le (T / G.r) 2)
  rw [Nat.mul_assoc] at half
  refine algorithm3 passes big positive (by omega) (by omega) fun room fits _ more => ?_
  exact absurd (Nat.div_le_div_right fits) (Nat.not_le.2 (Nat.lt_of_add_left_lt more))

end Graph
