import Checker.Algorithm.LeafAssignment
import Checker.Algorithm.Rotation
import Checker.Algorithm.TreeAssignment
import Checker.Algorithm.Walk

/-! The rounding of Ebenlendr, Krčál and Sgall as a whole. Each move keeps the conditions and makes
an edge whole, and there is a move while an edge is split. So the moves end, in whatever order they
are made, and condition 1 then bounds the makespan. -/

open List

namespace Graph
variable {n : Nat} {G : Graph n} {T : Nat} {x y : Shares n} {head : Heads n}

/-- Each move keeps conditions 1 to 4. -/
theorem move_keeps_conditions (fit : G.r + G.s ≤ T) (h : G.Conditions T x) (move : G.Move T x y) :
    G.Conditions T y := by
  cases move with
  | leaf leaf little => exact leaf_assignment fit h leaf little
  | tree leaf much reached => exact tree_assignment fit h (by simp [leaf]) much reached
  | rotation _ walked least =>
    exact rotation (by grind [G.r_le_s]) h walked fun _ mem =>
      (min?_eq_some_iff.1 least).2 _ (mem_map_of_mem mem)

/-- A legal move exists while an edge is split. -/
theorem move_exists {e : Fin n} {v : Machine} (split : e ∈ G.splitAt x v) : ∃ y, G.Move T x y := by
  classical
  by_cases leaf : ∃ v, (G.splitAt x v).length = 1
  · obtain ⟨v, one⟩ := leaf
    obtain ⟨e, leaf⟩ := length_eq_one_iff.1 one
    by_cases little : 2 * x e (G.other e v) ≤ T
    · exact ⟨_, .leaf leaf little⟩
    let arcs := G.vertices.flatMap fun w => (G.edgesAt w).map (Arc.mk · w)
    refine ⟨_, .tree (tree := arcs.filter (G.Onward (G.bigSplitAt T x) ⟨e, v⟩ ·))
      leaf (by omega) ?_⟩
    simp only [mem_filter, decide_eq_true_eq, and_iff_right_iff_imp]
    intro a onward
    have : e ∈ G.splitAt x v := by simp [leaf]
    have mem : a.edge ∈ G.edgesAt a.tail := by cases onward <;> grind
    exact mem_flatMap.2 ⟨_, vertex_of_mem mem, mem_map_of_mem mem⟩
  · obtain ⟨walk, h⟩ := walk_exists (T := T) (not_exists.1 leaf) split
    obtain ⟨cycle, some, walked⟩ := h.closes
    cases least : (cycle.map x.atTail).min? with
    | none => simp [some] at least
    | some δ => exact ⟨_, .rotation (not_exists.1 leaf) walked least⟩

/-- Every move shifts weight along split edges, and empties the tail of one of them. -/
theorem Move.shifts (move : G.Move T x y) : ∃ arcs amount, y = G.shift x arcs amount ∧
    (∀ a ∈ arcs, a.edge ∈ G.splitAt x a.tail) ∧ ∃ a ∈ arcs, amount a = x.atTail a := by
  cases move with
  | @leaf v e leaf =>
    have : e ∈ G.splitAt x v := by simp [leaf]
    exact ⟨_, _, rfl, by grind, by simp⟩
  | @tree v e _ leaf _ reached =>
    have : e ∈ G.splitAt x v := by simp [leaf]
    refine ⟨_, _, rfl, fun a mem => ?_, _, (reached _).2 .first, rfl⟩
    cases (reached a).1 mem with
    | first => exact this
    | next _ next => exact (mem_bigSplitAt.1 next).1
  | rotation _ walked least =>
    obtain ⟨a, mem, same⟩ := mem_map.1 (min?_mem least)
    exact ⟨_, _, rfl, walked.within, a, mem, same.symm⟩

def splitEdges (G : Graph n) (x : Shares n) : Nat :=
  total (fun e => if G.Split x e then 1 else 0) G.edges

theorem split_iff {e : Fin n} {v : Machine} (mem : e ∈ G.edgesAt v) :
    G.Split x e ↔ e ∈ G.splitAt x v := by simp [splitAt, mem]

/-- Each move makes an edge whole, and splits none. -/
theorem Move.fewer_split (move : G.Move T x y) : G.splitEdges y < G.splitEdges x := by
  obtain ⟨arcs, amount, rfl, split, a, mem, all⟩ := move.shifts
  have edge := (mem_splitAt.1 (split a mem)).1
  refine total_lt_total (fun e mem => ?_) (edge_of_mem edge) ?_
  · have fewer := @splitAt_shift _ G x arcs amount split (G.u e) e
    simp only [← split_iff (mem_edgesAt.2 ⟨mem, .inl rfl⟩)] at fewer
    grind
  · rw [if_pos ((split_iff edge).2 (split a mem)), if_neg]
    · omega
    · simp [split_iff edge, mem_splitAt, shift, mem, all]

/-- The moves end: there is no endless sequence of them. -/
theorem moves_end : WellFounded fun y x => G.Move T x y :=
  Subrelation.wf Move.fewer_split (measure G.splitEdges).wf

/-- From any state that meets the conditions, the rounding can be carried to its end. -/
theorem rounding_exists (fit : G.r + G.s ≤ T) (h : G.Conditions T x) :
    ∃ head, G.Rounds T x head := by
  induction x using (moves_end (G := G) (T := T)).induction with | _ x ih
  by_cases split : ∃ v e, e ∈ G.splitAt x v
  · obtain ⟨v, e, split⟩ := split
    obtain ⟨y, move⟩ := move_exists (T := T) split
    exact (ih y move (move_keeps_conditions fit h move)).imp fun _ => .move move
  · refine ⟨fun e => if 0 < x e (G.u e) then G.u e else G.v e,
      .done (fun e => by grind) fun e mem => ?_⟩
    have mem := mem_edgesAt.2 ⟨mem, .inl rfl⟩
    have whole := mt (split_iff (x := x) mem).1 fun found => split ⟨_, _, found⟩
    have := (both_ends (x e) mem).symm.trans (h.shares _ e mem)
    grind

/-- Any sequence of legal moves ends within condition 1. -/
theorem Rounds.within (rounds : G.Rounds T x head) (fit : G.r + G.s ≤ T) (h : G.Conditions T x) :
    G.IsOrientation head ∧ ∀ v, G.load head v ≤ T + min G.s (T / 2) := by
  induction rounds with
  | move move _ ih => exact ih (move_keeps_conditions fit h move)
  | done orients whole =>
    refine ⟨orients, fun v => Nat.le_trans (Nat.add_le_add_left ?_ _) (h.vertex v).condition1⟩
    rw [total_filter]
    exact total_le_total fun e mem => by grind [whole e (edge_of_mem mem)]

end Graph
