import Checker.Algorithm.Lemma2

/-! Step 5.2 (Lemma 3), on the network of Figure 2, where an s-edge takes up k - 1 slots. One case
is new beside Lemma 2: a vertex with room for k r-edges, but for none beside an s-edge. It may end
with an s-edge and ⌈k/2⌉ r-edges, which is within 3T/2 because r + s ≤ T. If r + s > T, the step
falls back on Lemma 2. -/

namespace Graph
variable {n : Nat} {G : Graph n} {T : Nat}

/-- **Lemma 3.** If s > T/2, Step 5.2 gives a makespan of at most 3T/2, or OPT > T. -/
theorem lemma3 (passes : G.Passes T) (big : T < 2 * G.s) :
    G.Decides T (G.BigSmall (G.slotNetwork T (if G.r + G.s ≤ T then T / G.r - 1 else T / G.r)))
      (3 * T / 2) := by
  split
  case isFalse => exact lemma2 passes big
  have positive := G.r_pos (by omega)
  have two : 2 ≤ T / G.r := (Nat.le_div_iff_mul_le positive).2 (by omega)
  have slots := Nat.div_mul_le_self T G.r
  have no_more := Nat.lt_div_mul_add (a := T) positive
  obtain ⟨u, k⟩ : ∃ u, T / G.r = u + 1 := ⟨T / G.r - 1, by omega⟩
  simp only [k, Nat.add_sub_cancel, Nat.add_mul] at two slots no_more ⊢
  have down := Nat.mul_le_mul_right G.r (Nat.mul_div_le u 2)
  have up := Nat.mul_le_mul_right G.r (show u ≤ 2 * ((u + 1) / 2) by omega)
  rw [Nat.mul_assoc] at down up
  exact algorithm3 passes big (by omega) (by omega) (by omega) fun _ _ _ _ => by omega

end Graph
