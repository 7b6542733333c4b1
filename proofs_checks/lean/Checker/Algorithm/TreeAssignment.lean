import Checker.Algorithm.Conditions

/-! A tree assignment keeps the conditions. The head of the first arc holds more than T/2 of it. By
its star it holds less than s - T/2 of any other big edge, so the next head holds more than T/2 too,
and so on. No vertex can hold that much of two edges, which is why the arcs form a tree.

For example, let T = 12 and s = 8. The first head holds at least 7 of its edge, and so at most 1 of
the next, whose head holds at least 7 again. Each gains at most 1, and ends at no more than 13. -/

open List

namespace Graph
variable {n : Nat} {G : Graph n} {T : Nat} {x : Shares n} {v : Machine} {e : Fin n}

/-- Every head in the tree holds more than T/2 of its edge already. -/
theorem Onward.mostly_at_head (fit : G.r + G.s ≤ T) (h : G.Conditions T x)
    (split : e ∈ G.splitAt x v) (much : T < 2 * x e (G.other e v)) {a : Arc n}
    (onward : G.Onward (G.bigSplitAt T x) ⟨e, v⟩ a) :
    a.edge ∈ G.bigSplitAt T x a.tail ∧ T < 2 * x a.edge (G.head a) := by
  induction onward with
  | first => grind [h.shares v e]
  | @next a f _ next different ih =>
    have big : f ∈ G.bigAt T (G.head a) := by grind
    have := h.stars.pair (f := a.edge) big (by grind) different
    have := big_weight (by grind [G.r_le_s]) big
    have := h.shares _ f (mem_bigAt.1 big).1
    have := weight_le (edge_of_mem (mem_bigAt.1 big).1)
    exact ⟨next, by simp only [head] at *; omega⟩

theorem tree_assignment {tree : List (Arc n)} (fit : G.r + G.s ≤ T) (h : G.Conditions T x)
    (split : e ∈ G.splitAt x v) (much : T < 2 * x e (G.other e v))
    (reached : ∀ a, a ∈ tree ↔ G.Onward (G.bigSplitAt T x) ⟨e, v⟩ a) :
    G.Conditions T (G.shift x tree x.atTail) := by
  have small : 2 * G.r ≤ T := by grind [G.r_le_s]
  have mostly {a} (mem : a ∈ tree) := ((reached a).1 mem).mostly_at_head fit h split much
  have into {f w} (mem : ⟨f, G.other f w⟩ ∈ tree) : f ∈ G.bigSplitAt T x w ∧ T < 2 * x f w := by
    grind [mostly mem]
  have one_way (f w) (mem : ⟨f, w⟩ ∈ tree) : ⟨f, G.other f w⟩ ∉ tree := fun back => by
    have edge : f ∈ G.edgesAt w := by grind [into back]
    grind [(mostly mem).2, (into back).2, h.shares w f edge, weight_le (edge_of_mem edge)]
  have fewer := splitAt_shift (G := G) (x := x) (arcs := tree) (amount := x.atTail)
    fun _ mem => (mem_bigSplitAt.1 (mostly mem).1).1
  refine ⟨h.shares.shift (by simp) one_way, fun w => ?_⟩
  by_cases gains : ∃ f, ⟨f, G.other f w⟩ ∈ tree
  case neg =>
    exact (h.vertex w).of_no_gain (fewer w) fun f => by grind [shift, not_exists.1 gains f]
  obtain ⟨f, arc⟩ := gains
  obtain ⟨mem, most⟩ := into arc
  have big : f ∈ G.bigAt T w := by grind
  have only (g) (different : g ≠ f) : ⟨g, G.other g w⟩ ∉ tree := fun second => by
    have := h.stars.pair (e := g) (by grind [into second]) big different
    have := (into second).2
    omega
  have away (g) (next : g ∈ G.bigSplitAt T x w) (different : g ≠ f) : ⟨g, w⟩ ∈ tree := by
    simpa [head, reached] using ((reached _).1 arc).next (e := g) (by simpa [head]) different
  generalize after : G.shift x tree x.atTail = y at fewer ⊢
  have changed : y f w = x f w + x f (G.other f w) ∧ y f (G.other f w) = 0 := by
    simp [← after, shift, arc, mt (one_way f w) (not_not_intro arc)]
  have others (g) (different : g ≠ f) : y g w = if ⟨g, w⟩ ∈ tree then 0 else x g w := by
    simp [← after, shift, only g different]
  have sum := (h.shares w f (mem_bigAt.1 big).1).trans (big_weight small big)
  have load : G.fractionalLoad y w ≤ T / 2 + G.s := by
    have gain := total_le_add (f := (x · w)) (g := (y · w)) (nodup_edgesAt (G := G) w) f
      (Nat.le_of_eq changed.1) fun g _ different => by grind [others g different]
    have := (h.vertex w).condition3 f (mem_bigSplitAt.1 mem).1 (mem_bigSplitAt.1 mem).2
    simp only [fractionalLoad] at this ⊢
    omega
  refine ⟨by omega, fun _ _ => by omega, fun g still large => ?_, ?_⟩
  · have different : g ≠ f := by grind
    have := others g different
    rw [if_pos (away g (mem_bigSplitAt.2 ⟨fewer w still, large⟩) different)] at this
    grind
  · refine Nat.le_trans (total_le_single (nodup_bigAt w) f fun g hg different => ?_) (by omega)
    rw [others g different]
    split
    · rfl
    next stays =>
      exact h.whole_elsewhere small mem hg fun next =>
        stays (away g (mem_bigSplitAt.2 ⟨next, (mem_bigAt.1 hg).2⟩) different)

end Graph
