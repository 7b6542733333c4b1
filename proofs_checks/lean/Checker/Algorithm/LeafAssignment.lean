import Checker.Algorithm.Conditions

/-! A leaf assignment keeps the conditions. Only the leaf gains, and conditions 2 and 3 had kept
room for that. Afterwards it has no split edge, so it never gains again. -/

open List

namespace Graph
variable {n : Nat} {G : Graph n} {T : Nat} {x : Shares n} {v : Machine} {e : Fin n}

theorem leaf_assignment (fit : G.r + G.s ≤ T) (h : G.Conditions T x) (leaf : G.splitAt x v = [e])
    (little : 2 * x e (G.other e v) ≤ T) :
    G.Conditions T (G.shift x [⟨e, G.other e v⟩] x.atTail) := by
  have split : e ∈ G.splitAt x v := by simp [leaf]
  have mem := (mem_splitAt.1 split).1
  have apart := other_ne mem
  have fewer := splitAt_shift (G := G) (x := x) (arcs := [⟨e, G.other e v⟩]) (amount := x.atTail)
    (by grind)
  refine ⟨h.shares.shift (by simp) (by grind), fun w => ?_⟩
  by_cases here : w = v
  case neg =>
    refine (h.vertex w).of_no_gain (fewer w) fun f => ?_
    simp only [shift, mem_singleton, Arc.mk.injEq]
    grind [other_other (G := G) (e := e) (z := w)]
  subst here
  generalize after : G.shift x [⟨e, G.other e w⟩] x.atTail = y at fewer ⊢
  have changed : y e w = x e w + x e (G.other e w) ∧ y e (G.other e w) = 0 := by
    simp [← after, shift, apart.symm]
  have others : ∀ f, f ≠ e → y f w = x f w := fun f different => by
    simp [← after, shift, different]
  have finished (f) (still : f ∈ G.splitAt y w) : False := by grind [fewer w still]
  have sum := h.shares w e mem
  have heavy := weight_le (edge_of_mem mem)
  refine ⟨?_, fun f still => (finished f still).elim, fun f still => (finished f still).elim, ?_⟩
  · -- The rest of a big edge comes on top of T, and that of a small one on top of condition 2.
    have gain := total_le_add (f := (x · w)) (g := (y · w)) (nodup_edgesAt (G := G) w) e
      (Nat.le_of_eq changed.1) (by grind)
    have two := (h.vertex w).condition2 e split
    have three := (h.vertex w).condition3 e split
    have := weight_cases mem
    simp only [fractionalLoad, Big] at two three ⊢
    omega
  · by_cases big : G.Big T e
    · refine Nat.le_trans (total_le_single (nodup_bigAt w) e fun f hf different => ?_) (by omega)
      rw [others f different]
      exact h.whole_elsewhere (e := e) (by grind [G.r_le_s]) (by grind) hf (by grind)
    · exact Nat.le_trans (total_le_total (by grind)) (h.stars w)

end Graph
