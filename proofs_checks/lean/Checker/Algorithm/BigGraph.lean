import Checker.Algorithm.Cycle
import Checker.Algorithm.TreeConstraints

/-! G_B, the graph of big edges. A vertex can take only one of them. So too many edges on too few
vertices are a FAIL, and the edges of a cycle use up its vertices, which forces every other edge to
point away from it. The second fact holds even for fractions, so the orienting away from cycles
costs LP1 no solution. -/

open List

namespace Graph
variable {n : Nat} {G : Graph n} {T : Nat} {x : Shares n}

/-- The FAIL for an overfull component is right. -/
theorem overfull_fails (overfull : G.Overfull T) : ¬ G.Feasible T := by
  obtain ⟨part, ends, distinct, more, big⟩ := overfull
  rintro ⟨head, orients, within⟩
  have own : (part.map head).Nodup := nodup_map_of_injective distinct fun e he f hf same => by
    have := pair_le_load (head := head) (orients.mem_edgesAt (big e he).1)
      (same ▸ orients.mem_edgesAt (big f hf).1)
    grind [within (head e)]
  have := length_le_of_nodup own (ys := ends) (by grind [IsOrientation])
  grind

/-- Round a cycle of big edges, what the tails hold can never fall. So it is the same everywhere,
and each vertex holds exactly `s` of its two edges. -/
theorem cycle_fills_stars (small : 2 * G.r ≤ T) (shares : G.IsFractional x) (stars : G.Stars T x)
    {cycle : List (Arc n)} (closed : G.IsCycle (G.bigAt T) cycle) {a b : Arc n}
    (turn : (a, b) ∈ turns cycle) : x a.edge b.tail + x b.edge b.tail = G.s := by
  have at_turn (t) (mem : t ∈ turns cycle) : x.atTail t.1 + x t.1.edge t.2.tail = G.s ∧
      x t.1.edge t.2.tail + x.atTail t.2 ≤ G.s := by
    obtain ⟨follows, different⟩ := closed.closed t mem
    have first := closed.within _ (mem_of_turn mem).1
    have := shares _ _ (mem_bigAt.1 first).1
    have := big_weight small first
    exact ⟨by grind, stars.pair (by grind) (closed.within _ (mem_of_turn mem).2) different.symm⟩
  have same := total_perm x.atTail (map_snd_turns cycle)
  conv at same => rhs; rw [← map_fst_turns cycle]
  simp only [total_map] at same
  have := total_lt_total (f := fun t => x.atTail t.2) (g := fun t => x.atTail t.1)
    (fun t mem => by grind [at_turn t mem]) turn
  grind [at_turn _ turn]

/-- The stars alone put each edge that leads away from a cycle wholly at its head. -/
theorem away_from_cycles (small : 2 * G.r ≤ T) (flow : G.Saturates (G.weightNetwork T) x) :
    G.SolvesLP1 T x := by
  refine ⟨flow, ?_⟩
  rintro a ⟨cycle, closed, on, mem, off, big, outside, onward⟩
  have shares := flow.isFractional
  suffices a.edge ∈ G.bigAt T a.tail ∧ x.atTail a = 0 by grind [shares a.tail a.edge]
  induction onward with
  | first =>
    obtain ⟨previous, turn⟩ := exists_previous mem
    obtain ⟨follows, different⟩ := closed.closed _ turn
    have filled := cycle_fills_stars small shares flow.stars closed turn
    have before := (mem_of_turn turn).1
    have := Nat.le_trans (total_le_of_nodup _ (xs := [off, on.edge, previous.edge]) (by grind)
      (by grind [closed.within _ mem, closed.within _ before])) (flow.stars on.tail)
    grind
  | @next a e _ next different ih =>
    have := flow.stars.pair (f := a.edge) next (by grind) different
    grind [shares a.tail a.edge, big_weight small ih.1]

end Graph
