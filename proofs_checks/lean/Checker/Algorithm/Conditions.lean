import Checker.Algorithm.TreeConstraints

/-! Conditions 1 to 4, the invariant of the rounding. One form serves both Step 3, where s ≤ T/2,
and Lemma 4, where s > T/2. A move changes the shares along some arcs of split edges. It splits no
edge, so a vertex that gains nothing keeps the conditions, and each kind of move has only its
gainers to account for. -/

open List

namespace Graph
variable {n : Nat} (G : Graph n) (T : Nat) (x : Shares n)

def fractionalLoad (v : Machine) : Nat := G.q v + total (x · v) (G.edgesAt v)

/-- The conditions at one vertex. The limits of 1 and 2 are 3T/2 and T/2 + s in Lemma 4, and T + s
and T in Step 3. Condition 4 is kept as the stars: see `Conditions.condition4`. -/
structure ConditionsAt (v : Machine) : Prop where
  condition1 : G.fractionalLoad x v ≤ T + min G.s (T / 2)
  condition2 : ∀ e ∈ G.splitAt x v, G.fractionalLoad x v ≤ max T (T / 2 + G.s)
  condition3 : ∀ e ∈ G.splitAt x v, G.Big T e → G.fractionalLoad x v ≤ T
  star : total (x · v) (G.bigAt T v) ≤ G.s

structure Conditions : Prop where
  shares : G.IsFractional x
  vertex : ∀ v, G.ConditionsAt T x v

variable {G T x} {y : Shares n} {v : Machine} {e : Fin n}

theorem Conditions.stars (h : G.Conditions T x) : G.Stars T x := fun v => (h.vertex v).star

theorem Conditions.condition4 (h : G.Conditions T x) (small : 2 * G.r ≤ T) :
    G.TreeConstraints T x := (stars_iff_treeConstraints small h.shares).1 h.stars

/-- The conditions hold at the start. -/
theorem Saturates.conditions (flow : G.Saturates (G.weightNetwork T) x) (fit : ∀ v, G.q v ≤ T) :
    G.Conditions T x := by
  refine ⟨flow.isFractional, fun v => ?_⟩
  have : G.fractionalLoad x v ≤ T := Nat.add_le_of_le_sub' (fit v) (flow.capacity v)
  exact ⟨by omega, fun _ _ => by omega, fun _ _ _ => this, flow.stars v⟩

/-- A vertex keeps the conditions if its load does not grow, and no edge becomes split. -/
theorem ConditionsAt.mono (h : G.ConditionsAt T x v) (split : G.splitAt y v ⊆ G.splitAt x v)
    (load : G.fractionalLoad y v ≤ G.fractionalLoad x v)
    (star : total (y · v) (G.bigAt T v) ≤ G.s) : G.ConditionsAt T y v :=
  ⟨Nat.le_trans load h.condition1, fun e mem => Nat.le_trans load (h.condition2 e (split mem)),
    fun e mem big => Nat.le_trans load (h.condition3 e (split mem) big), star⟩

theorem ConditionsAt.of_no_gain (h : G.ConditionsAt T x v) (split : G.splitAt y v ⊆ G.splitAt x v)
    (less : ∀ e, y e v ≤ x e v) : G.ConditionsAt T y v :=
  h.mono split (Nat.add_le_add_left (total_le_total fun e _ => less e) _)
    (Nat.le_trans (total_le_total fun e _ => less e) h.star)

/-- A vertex that holds a part of one big edge has no room in its star for a whole one. -/
theorem Conditions.whole_elsewhere (h : G.Conditions T x) (small : 2 * G.r ≤ T) {f : Fin n}
    (split : e ∈ G.bigSplitAt T x v) (big : f ∈ G.bigAt T v) (whole : f ∉ G.splitAt x v) :
    x f v = 0 := by
  have := h.stars.pair (e := e) (by grind) big (by grind)
  grind [h.shares v f, big_weight small big]

/-! ## Shifting weight along arcs -/

variable {arcs : List (Arc n)} {amount : Arc n → Nat}

theorem splitAt_shift (split : ∀ a ∈ arcs, a.edge ∈ G.splitAt x a.tail) (v : Machine) :
    G.splitAt (G.shift x arcs amount) v ⊆ G.splitAt x v := fun e => by
  grind [shift, split ⟨e, v⟩, split ⟨e, G.other e v⟩]

theorem IsFractional.shift (shares : G.IsFractional x) (held : ∀ a ∈ arcs, amount a ≤ x.atTail a)
    (one_way : ∀ e v, ⟨e, v⟩ ∈ arcs → ⟨e, G.other e v⟩ ∉ arcs) :
    G.IsFractional (G.shift x arcs amount) := fun v e mem => by
  grind [Graph.shift, shares v e mem, held ⟨e, v⟩, held ⟨e, G.other e v⟩, one_way e v]

end Graph
