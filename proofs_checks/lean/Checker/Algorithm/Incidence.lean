import Checker.Algorithm.Graph

/-! The plain facts about a graph's edges, ends and weights, on which all the lemmas draw. The one
that does work is `double_counting`: a sum over the vertices' edges is a sum over the edges'
ends. -/

open List

namespace Graph
variable {n : Nat} {G : Graph n} {T : Nat} {e : Fin n} {z w : Machine} {x : Shares n}

theorem mem_edges : e ∈ G.edges ↔ G.u e ≠ G.v e := by simp [G.edges_eq]

theorem mem_edgesAt : e ∈ G.edgesAt z ↔ e ∈ G.edges ∧ (z = G.u e ∨ z = G.v e) := by
  simp [G.edgesAt_eq]

theorem nodup_edges : G.edges.Nodup := G.edges_eq ▸ (nodup_finRange n).filter _

theorem nodup_edgesAt (z : Machine) : (G.edgesAt z).Nodup := G.edgesAt_eq z ▸ nodup_edges.filter _

theorem nodup_bigAt (z : Machine) : (G.bigAt T z).Nodup := (nodup_edgesAt z).filter _

theorem edge_of_mem (h : e ∈ G.edgesAt z) : e ∈ G.edges := (mem_edgesAt.1 h).1

theorem vertex_of_mem (h : e ∈ G.edgesAt z) : z ∈ G.vertices := by
  grind [mem_edgesAt, G.ends_mem e]

theorem edgesAt_eq_nil (h : z ∉ G.vertices) : G.edgesAt z = [] :=
  eq_nil_iff_forall_not_mem.2 fun _ mem => h (vertex_of_mem mem)

theorem q_eq_zero (h : z ∉ G.vertices) : G.q z = 0 := G.q_outside z h

theorem IsOrientation.mem_edgesAt {head : Heads n} (orients : G.IsOrientation head)
    (h : e ∈ G.edges) : e ∈ G.edgesAt (head e) := Graph.mem_edgesAt.2 ⟨h, orients e⟩

/-! ## The other end -/

@[simp, grind =] theorem other_other : G.other e (G.other e z) = z := by grind [other]

@[simp, grind =] theorem mem_edgesAt_other : e ∈ G.edgesAt (G.other e z) ↔ e ∈ G.edgesAt z := by
  grind [other, mem_edgesAt]

theorem other_ne (h : e ∈ G.edgesAt z) : G.other e z ≠ z := by
  grind [other, mem_edgesAt, mem_edges]

theorem eq_or_eq_other (hz : e ∈ G.edgesAt z) (hw : e ∈ G.edgesAt w) : w = z ∨ w = G.other e z := by
  grind [other, mem_edgesAt]

theorem both_ends (f : Machine → Nat) (h : e ∈ G.edgesAt z) :
    f z + f (G.other e z) = f (G.u e) + f (G.v e) := by
  grind [other, mem_edgesAt]

@[grind =] theorem mem_bigAt : e ∈ G.bigAt T z ↔ e ∈ G.edgesAt z ∧ T < 2 * G.weight e := by
  simp [bigAt]

@[grind =] theorem mem_splitAt :
    e ∈ G.splitAt x z ↔ e ∈ G.edgesAt z ∧ 0 < x e z ∧ 0 < x e (G.other e z) := by
  grind [splitAt, other, mem_edgesAt]

@[grind =] theorem mem_bigSplitAt :
    e ∈ G.bigSplitAt T x z ↔ e ∈ G.splitAt x z ∧ T < 2 * G.weight e := by
  grind [bigSplitAt, splitAt]

/-! ## The two weights -/

theorem weight_le (h : e ∈ G.edges) : G.weight e ≤ G.s := G.s_eq ▸ le_highest_map _ h

theorem edges_or_none : G.r = 0 ∧ G.s = 0 ∨
    (∃ e ∈ G.edges, G.weight e = G.r) ∧ ∃ e ∈ G.edges, G.weight e = G.s := by
  rw [G.r_eq, G.s_eq, highest]
  cases low : (G.edges.map G.weight).min? with
  | none => simp_all
  | some r =>
    cases high : (G.edges.map G.weight).max? with
    | none => simp_all
    | some s => exact .inr ⟨mem_map.1 (min?_mem low), mem_map.1 (max?_mem high)⟩

theorem r_le_s : G.r ≤ G.s := by
  obtain _ | ⟨⟨e, mem, same⟩, -⟩ := G.edges_or_none
  · omega
  · exact same ▸ weight_le mem

theorem r_pos (h : 0 < G.s) : 0 < G.r := by
  obtain _ | ⟨⟨e, mem, same⟩, -⟩ := G.edges_or_none
  · omega
  · exact same ▸ (G.two_weights e mem).1

theorem weight_cases (h : e ∈ G.edgesAt z) : G.weight e = G.r ∨ G.weight e = G.s :=
  (G.two_weights e (edge_of_mem h)).2

/-! ## Counting -/

theorem double_counting (f : Fin n → Machine → Nat) :
    total (fun z => total (f · z) (G.edgesAt z)) G.vertices =
      total (fun e => f e (G.u e) + f e (G.v e)) G.edges := by
  simp only [G.edgesAt_eq, total_filter]
  rw [total_swap]
  refine total_congr fun e mem => ?_
  rw [total_congr (g := fun z => (if z = G.u e then f e (G.u e) else 0) +
    if z = G.v e then f e (G.v e) else 0) (by grind [mem_edges])]
  simp [total_add, total_single G.nodup_vertices, G.ends_mem e]

/-- Two edges at one vertex weigh no more than its load. -/
theorem pair_le_load {head : Heads n} {f : Fin n} (he : e ∈ G.edgesAt z) (hf : f ∈ G.edgesAt z)
    (different : e ≠ f) (heads : head e = z ∧ head f = z) :
    G.weight e + G.weight f ≤ G.load head z :=
  Nat.le_add_left_of_le (pair_le_total G.weight (by simp [*]) (by simp [*]) different)

theorem weight_le_load {head : Heads n} (he : e ∈ G.edgesAt (head e)) :
    G.q (head e) + G.weight e ≤ G.load head (head e) :=
  Nat.add_le_add_left (le_total G.weight (by simp [*])) _

end Graph
