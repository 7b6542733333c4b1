import Checker.Algorithm.Algorithm3

/-! Step 4 (Lemma 1), r > T/2. A vertex has one slot, and every edge has one unit. So the flow is a
matching of the edges to vertices where they fit, and nothing is lost by rounding it. -/

namespace Graph
variable {n : Nat} {G : Graph n} {T : Nat}

/-- **Lemma 1.** If every edge is big, the makespan is at most T, or OPT > T. -/
theorem lemma1 (passes : G.Passes T) (big : T < 2 * G.r) :
    G.Decides T (G.BigSmall (G.slotNetwork T 1)) T := by
  have := G.r_le_s
  have := passes.s_le
  refine algorithm3 passes (by omega) Nat.one_pos (by omega) (by omega) fun room _ _ slots => ?_
  have : room / G.r < 2 := Nat.div_lt_of_lt_mul (by omega)
  grind

end Graph
