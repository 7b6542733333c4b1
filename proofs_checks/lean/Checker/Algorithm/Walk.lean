import Checker.Algorithm.Cycle
import Checker.Algorithm.Definition

/-! If G_x has an edge and no leaf, there is a cycle to rotate. The walk that never turns back, and
takes a big edge whenever there is one, can always go on. There are only so many vertices, so it
comes back to one, and the part since its first visit there is a cycle of the kind that `IsWalked`
asks for. -/

open List

namespace Graph
variable {n : Nat} {G : Graph n} {T : Nat} {x : Shares n}

/-- An endless walk in G_x by the paper's rule. -/
structure IsWalk (G : Graph n) (T : Nat) (x : Shares n) (walk : Nat → Arc n) : Prop where
  split : ∀ i, (walk i).edge ∈ G.splitAt x (walk i).tail
  follows : ∀ i, (walk (i + 1)).tail = G.head (walk i) ∧ (walk (i + 1)).edge ≠ (walk i).edge
  prefers_big : ∀ i, ∀ e ∈ G.bigSplitAt T x (walk i).tail,
    (∀ before, i = before + 1 → e ≠ (walk before).edge) → G.Big T (walk i).edge

theorem walk_exists (no_leaf : ∀ v, (G.splitAt x v).length ≠ 1) {e : Fin n} {v : Machine}
    (split : e ∈ G.splitAt x v) : ∃ walk, G.IsWalk T x walk := by
  have pick {P : Fin n → Prop} (e) (h : P e) : ∃ f, P f ∧ ∀ g, P g → G.Big T g → G.Big T f := by
    by_cases big : ∃ f, P f ∧ G.Big T f
    · exact big.imp fun _ found => ⟨found.1, fun _ _ _ => found.2⟩
    · exact ⟨e, h, fun g _ _ => (big ⟨g, ‹_›, ‹_›⟩).elim⟩
  have step (a : Arc n) : ∃ f, a.edge ∈ G.splitAt x a.tail →
      (f ∈ G.splitAt x (G.head a) ∧ f ≠ a.edge) ∧
        ∀ g, g ∈ G.splitAt x (G.head a) ∧ g ≠ a.edge → G.Big T g → G.Big T f := by
    by_cases split : a.edge ∈ G.splitAt x a.tail
    case neg => exact ⟨e, (absurd · split)⟩
    have arrives : a.edge ∈ G.splitAt x (G.head a) := by grind
    have distinct : (G.splitAt x (G.head a)).Nodup := (nodup_edgesAt _).filter _
    obtain ⟨f, other⟩ : ∃ f ∈ G.splitAt x (G.head a), f ≠ a.edge := by
      match G.splitAt x (G.head a), no_leaf (G.head a), arrives, distinct with
      | f :: g :: _, _, _, _ => by_cases f = a.edge; exact ⟨g, by grind⟩; exact ⟨f, by grind⟩
    exact (pick (P := fun f => f ∈ G.splitAt x (G.head a) ∧ f ≠ a.edge) f other).imp fun _ h _ => h
  obtain ⟨next, rule⟩ := Classical.skolem.1 step
  obtain ⟨first, split, prefers⟩ := pick (P := (· ∈ G.splitAt x v)) e split
  let walk (i : Nat) : Arc n := i.rec ⟨first, v⟩ fun _ a => ⟨next a, G.head a⟩
  have stays (i) : (walk i).edge ∈ G.splitAt x (walk i).tail := by
    induction i with
    | zero => exact split
    | succ i ih => exact (rule _ ih).1.1
  refine ⟨walk, stays, fun i => ⟨rfl, (rule _ (stays i)).1.2⟩, fun i g mem forward => ?_⟩
  obtain ⟨mem, big⟩ := mem_bigSplitAt.1 mem
  match i with
  | 0 => exact prefers g mem big
  | i + 1 => exact (rule _ (stays i)).2 g ⟨mem, forward i rfl⟩ big

variable {walk : Nat → Arc n}

/-- There is a first arc, number `j`, that ends at a vertex where the walk has been. -/
theorem IsWalk.returns (h : G.IsWalk T x walk) : ∃ j, ∃ i ≤ j, (walk i).tail = G.head (walk j) ∧
    ∀ a ≤ j, ∀ b ≤ j, (walk a).tail = (walk b).tail → a = b := by
  refine Classical.byContradiction fun never => ?_
  have fresh (j) : ∀ a ≤ j, ∀ b ≤ j, (walk a).tail = (walk b).tail → a = b := by
    induction j with
    | zero => omega
    | succ j ih =>
      have new (i) (le : i ≤ j) : (walk i).tail ≠ (walk (j + 1)).tail :=
        fun same => never ⟨j, i, le, same.trans (h.follows j).1, ih⟩
      clear never
      intro a _ b _
      grind [ih a, new a, new b]
  have distinct := nodup_map_of_injective (key := fun i => (walk i).tail)
    (nodup_range (n := G.vertices.length + 1))
    fun a _ b _ => fresh (a + b) a (by omega) b (by omega)
  have := length_le_of_nodup distinct (ys := G.vertices) fun _ mem => by
    obtain ⟨i, -, rfl⟩ := mem_map.1 mem
    exact vertex_of_mem (mem_splitAt.1 (h.split i)).1
  simp only [length_map, length_range] at this
  omega

/-- The part of the walk between its two visits to a vertex is a cycle for a rotation. -/
theorem IsWalk.closes (h : G.IsWalk T x walk) : ∃ cycle, cycle ≠ [] ∧ G.IsWalked T x cycle := by
  obtain ⟨j, i, le, back, fresh⟩ := h.returns
  have edge (k) := (mem_splitAt.1 (h.split k)).1
  -- The last edge is new, as the only earlier arc that touches its tail is the one before it.
  have new (k) (earlier : k < j) : (walk j).edge ≠ (walk k).edge := fun same => by
    obtain tails | tails := eq_or_eq_other (edge k) (same ▸ edge j)
    · have := fresh j (by omega) k (by omega) tails
      omega
    · obtain rfl := fresh j (by omega) (k + 1) (by omega) (tails.trans (h.follows k).1.symm)
      exact (h.follows k).2 same
  have longer : i < j := Nat.lt_of_le_of_ne le fun same => other_ne (edge j) (same ▸ back.symm)
  obtain ⟨cycle, arcs⟩ : ∃ cycle, cycle = (range' i (j - i + 1)).map walk := ⟨_, rfl⟩
  have first : cycle.head? = walk i := by simp [arcs, range'_succ]
  have last : cycle.getLast? = walk j := by simp [arcs, range'_concat, le]
  have inner (turn) (mem : turn ∈ cycle.zip cycle.tail) : ∃ k, turn = (walk k, walk (k + 1)) := by
    obtain ⟨k, _, rfl⟩ := mem_iff_getElem.1 mem
    exact ⟨i + k, by simp [arcs, Nat.add_assoc]⟩
  refine ⟨cycle, by simp [arcs], ⟨?_, ?_, fun (a, b) turn => ?_⟩,
    fun turn mem e big forward => ?_, ?_⟩
  · rw [arcs]
    exact forall_mem_map.2 fun k _ => h.split k
  · rw [arcs, map_map]
    exact nodup_map_of_injective nodup_range' fun a _ b _ => fresh a (by grind) b (by grind)
  · obtain mem | ends := turn_cases turn
    · obtain ⟨k, same⟩ := inner _ mem
      exact same ▸ h.follows k
    · obtain ⟨rfl, rfl⟩ : walk j = a ∧ walk i = b := by simpa [first, last] using ends
      exact ⟨back, (new i longer).symm⟩
  · obtain ⟨k, rfl⟩ := inner turn mem
    exact h.prefers_big (k + 1) e big fun _ same => Nat.add_right_cancel same ▸ forward
  · simp only [first, last, Option.mem_def, Option.some.injEq, forall_eq']
    refine fun big => h.prefers_big i (walk j).edge ?_ fun k _ => new k (by omega)
    rw [back]
    exact mem_bigSplitAt.2 ⟨by simpa [mem_splitAt, head, and_comm] using h.split j, big⟩

end Graph
