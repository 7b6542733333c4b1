import Checker.Algorithm.Network

/-! The matching of Algorithm 3 exists. A buffer passes the units of only one edge, which gives
Hall's inequalities in G'. Hall's theorem is proved here too, by Rado's argument: of an edge's two
ends, at least one can be chosen for good without breaking an inequality.

For example, with u = 4 an edge that sends 3 and 1 has one neighbour, whose buffer has no room for
half of another edge. One that sends 2 and 2 has two neighbours, and shares each with at most one
edge. -/

open List

namespace Graph
open Classical
variable {n : Nat} {G : Graph n} {N : Network n} {x : Shares n}

/-- How many entries of the list are in the set. -/
noncomputable def size {α : Type} (set : α → Prop) (xs : List α) : Nat :=
  total (fun a => if set a then 1 else 0) xs

/-- |A| ≤ |N(A)| for every set A of buffered edges, in the bipartite graph `joined`. -/
def HallCondition (G : Graph n) (N : Network n) (joined : Fin n → Machine → Prop) : Prop :=
  ∀ A : Fin n → Prop,
    size A (G.edges.filter N.buffered) ≤ size (fun v => ∃ e, A e ∧ joined e v) G.vertices

/-- G' joins an edge to each end that got at least half of its units. -/
def GPrime (G : Graph n) (N : Network n) (x : Shares n) (e : Fin n) (v : Machine) : Prop :=
  e ∈ G.edgesAt v ∧ N.units e ≤ 2 * x e v

/-! ## Hall's inequalities -/

/-- An edge has two votes. An end with more than half of `u` gets both, and one with half gets
one. -/
def votes (u share : Nat) : Nat := if u < 2 * share then 2 else if u = 2 * share then 1 else 0

theorem votes_le {α : Type} {u : Nat} (positive : 0 < u) (share : α → Nat) (xs : List α)
    (fits : total share xs ≤ u) : total (fun a => votes u (share a)) xs ≤ 2 := by
  have : let got := total (fun a => votes u (share a)) xs
      (1 ≤ got → u ≤ 2 * total share xs) ∧ (2 ≤ got → u < 2 * total share xs) ∧
        (3 ≤ got → u < total share xs) := by
    clear fits
    induction xs with
    | nil => simp
    | cons a xs ih =>
      simp only [total_cons] at ih ⊢
      generalize total (fun a => votes u (share a)) xs = got at ih ⊢
      grind [votes]
  grind

/-- Each edge casts two votes among its neighbours in G', and no vertex gets more than two. -/
theorem hall_condition {u : Nat} (flow : G.Saturates N x) (positive : 0 < u)
    (units : ∀ e, N.buffered e → N.units e = u) (buffer : ∀ v, N.buffer v ≤ u) :
    G.HallCondition N (G.GPrime N x) := by
  intro A
  let cast (e : Fin n) (v : Machine) := if N.buffered e ∧ A e then votes u (x e v) else 0
  refine Nat.le_of_mul_le_mul_left (c := 2) ?_ (by omega)
  rw [size, size, total_filter, ← total_mul, ← total_mul]
  calc
    _ = total (fun e => cast e (G.u e) + cast e (G.v e)) G.edges :=
      total_congr fun e mem => by grind [votes, flow.sent e mem, units e]
    _ = _ := (double_counting cast).symm
    _ ≤ _ := total_le_total fun v _ => by
      split
      · refine Nat.le_trans ?_ (votes_le positive _ _ (Nat.le_trans (flow.buffer v) (buffer v)))
        rw [total_filter]
        exact total_le_total (by grind)
      next lonely =>
        refine Nat.le_of_eq (total_zero fun e mem => ?_)
        grind [votes, GPrime, not_exists.1 lonely e, units e]

/-! ## Hall's theorem -/

theorem size_le_size {α : Type} {A B : α → Prop} (xs : List α) (h : ∀ a, A a → B a) :
    size A xs ≤ size B xs := total_le_total (by grind)

theorem size_add_le {α : Type} {A B C D : α → Prop} (xs : List α)
    (h : ∀ a, (A a ∨ B a → C a ∨ D a) ∧ (A a ∧ B a → C a ∧ D a)) :
    size A xs + size B xs ≤ size C xs + size D xs := by
  simp only [size, ← total_add]
  exact total_le_total (by grind)

theorem size_single {α : Type} {xs : List α} (distinct : xs.Nodup) (a : α) :
    size (· = a) xs = if a ∈ xs then 1 else 0 := total_single distinct a 1

/-- If each end of `e` broke an inequality, the union or the intersection of those sets would. -/
theorem HallCondition.choose_end {joined : Fin n → Machine → Prop} (hall : G.HallCondition N joined)
    (e : Fin n) (ends : ∀ v, joined e v → v = G.u e ∨ v = G.v e) :
    ∃ z, (z = G.u e ∨ z = G.v e) ∧ G.HallCondition N fun f v => joined f v ∧ (f = e → v = z) := by
  refine byContradiction fun neither => ?_
  have broken (z) (h : z = G.u e ∨ z = G.v e) : ∃ A : Fin n → Prop, A e ∧
      size (fun v => ∃ f, A f ∧ joined f v ∧ (f = e → v = z)) G.vertices <
        size A (G.edges.filter N.buffered) := by
    obtain ⟨A, short⟩ := not_forall.1 fun kept => neither ⟨z, h, kept⟩
    refine ⟨A, byContradiction fun _ => short (Nat.le_trans (hall A) ?_), Nat.not_le.1 short⟩
    exact size_le_size _ (by grind)
  obtain ⟨A, inA, shortA⟩ := broken _ (.inl rfl)
  obtain ⟨B, inB, shortB⟩ := broken _ (.inr rfl)
  let left := G.edges.filter N.buffered
  have union := hall fun f => A f ∨ B f
  have common := hall fun f => A f ∧ B f ∧ f ≠ e
  have edges : size A left + size B left ≤
      size (fun f => A f ∨ B f) left + size (fun f => A f ∧ B f ∧ f ≠ e) left + 1 := by
    simp only [size, ← total_add]
    exact total_le_add (nodup_edges.filter _) e (by grind) (by grind)
  have vertices := size_add_le G.vertices
    (A := fun v => ∃ f, (A f ∨ B f) ∧ joined f v)
    (B := fun v => ∃ f, (A f ∧ B f ∧ f ≠ e) ∧ joined f v)
    (C := fun v => ∃ f, A f ∧ joined f v ∧ (f = e → v = G.u e))
    (D := fun v => ∃ f, B f ∧ joined f v ∧ (f = e → v = G.v e)) (by grind)
  simp only [left] at edges
  omega

/-- Hall's theorem, for a bipartite graph that joins edges to their own ends. -/
theorem HallCondition.matching {joined : Fin n → Machine → Prop} (hall : G.HallCondition N joined)
    (ends : ∀ e v, joined e v → v = G.u e ∨ v = G.v e) :
    ∃ head, G.IsOrientation head ∧ (∀ e ∈ G.edges.filter N.buffered, joined e (head e)) ∧
      ((G.edges.filter N.buffered).map head).Nodup := by
  have chosen (done : List (Fin n)) : ∃ head, G.IsOrientation head ∧
      G.HallCondition N fun f v => joined f v ∧ (f ∈ done → v = head f) := by
    induction done with
    | nil => exact ⟨G.u, fun _ => .inl rfl, by simpa⟩
    | cons e done ih =>
      obtain ⟨head, orients, hall⟩ := ih
      obtain ⟨z, _, hall⟩ := hall.choose_end e fun v h => ends e v h.1
      refine ⟨fun f => if f = e then z else head f, fun f => by grind [orients f], fun A => ?_⟩
      exact Nat.le_trans (hall A) (size_le_size _ (by grind))
  obtain ⟨head, orients, hall⟩ := chosen (finRange n)
  simp only [mem_finRange, forall_const] at hall
  refine ⟨head, orients, fun e mem => byContradiction fun _ => ?_,
    nodup_map_of_injective (nodup_edges.filter _) fun e he f hf same =>
      byContradiction fun ne => ?_⟩
  · have := hall (· = e)
    rw [size_single (nodup_edges.filter _), size, total_zero (by grind)] at this
    grind
  · have two := pair_le_total (fun g => if g = e ∨ g = f then 1 else 0) he hf ne
    have one := Nat.le_trans (hall fun g => g = e ∨ g = f)
      (size_le_size (B := (· = head e)) _ (by grind))
    rw [size_single G.nodup_vertices, size,
      total_congr (g := fun g => if g = e ∨ g = f then 1 else 0) (by grind)] at one
    grind

/-- Whatever the saturating flow, Algorithm 3 finds its matching. -/
theorem matching_exists {T u : Nat} (flow : G.Saturates (G.slotNetwork T u) x) (positive : 0 < u) :
    ∃ head, G.Matches (G.slotNetwork T u) x head := by
  have hall := hall_condition flow positive (by grind [slotNetwork]) (by grind [slotNetwork])
  generalize G.slotNetwork T u = N at flow hall
  obtain ⟨matched, orients, joined, distinct⟩ := hall.matching fun _ _ h => (mem_edgesAt.1 h.1).2
  refine ⟨fun e => if N.buffered e then matched e
    else if N.units e ≤ 2 * x e (G.u e) then G.u e else G.v e, fun e => ?_, fun e mem => ?_, ?_⟩
  · grind [orients e]
  · grind [GPrime, joined e, flow.sent e mem]
  · rwa [map_congr_left (g := matched) (by grind)]

end Graph
