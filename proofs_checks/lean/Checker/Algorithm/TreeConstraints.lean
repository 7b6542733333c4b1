import Checker.Algorithm.Network

/-! LP1 is a flow. It has a constraint for each of the exponentially many subtrees of G_B, but those
of the stars imply the rest. A star's constraint says that its centre holds at most one big edge in
all, and that is a buffer of capacity s.

Take the path a, b, c, d of three big edges. The stars at b and c let those two vertices hold 2s
between them. The middle edge takes up s of that, so they hold at most s of the outer edges. Then
the leaves a and d hold at least s, which is the path's constraint. -/

open List

namespace Graph
variable {n : Nat} (G : Graph n) (T : Nat) (x : Shares n)

/-- Each edge's weight is divided between its two ends: x_eu + x_ev = 1. -/
def IsFractional : Prop := ∀ v, ∀ e ∈ G.edgesAt v, x e v + x e (G.other e v) = G.weight e

/-- No vertex holds more than `s` of its big edges' weight. -/
def Stars : Prop := ∀ v, total (x · v) (G.bigAt T v) ≤ G.s

/-- The subtrees of G_B, each given by the arcs into its leaves. A tree is one edge, or grows from a
smaller one by giving a leaf children. Vertices may coincide, so two parallel edges are a path. -/
inductive Subtree : List (Arc n) → Prop
  | edge {e v} : e ∈ G.bigAt T v → Subtree [⟨e, G.other e v⟩, ⟨e, v⟩]
  | grow {before a after} {children : List (Fin n)} : Subtree (before ++ a :: after) →
    (a.edge :: children).Nodup → children ≠ [] → children ⊆ G.bigAt T (G.head a) →
    Subtree (before ++ children.map (⟨·, G.head a⟩) ++ after)

/-- The paper's Σ x_ev ≥ |L| - 1 over the leaves L of each subtree, multiplied by s. -/
def TreeConstraints : Prop := ∀ leaves, G.Subtree T leaves →
  leaves.length * G.s ≤ total (fun a => x a.edge (G.head a)) leaves + G.s

variable {G T x}

theorem Saturates.isFractional (flow : G.Saturates (G.weightNetwork T) x) : G.IsFractional x :=
  fun _ _ => flow.sent_at

theorem Saturates.stars (flow : G.Saturates (G.weightNetwork T) x) : G.Stars T x := flow.buffer

/-- With r ≤ T/2, the big edges are the s-edges. -/
theorem big_weight (small : 2 * G.r ≤ T) {e : Fin n} {v : Machine} (h : e ∈ G.bigAt T v) :
    G.weight e = G.s := by
  grind [weight_cases (mem_bigAt.1 h).1]

theorem Stars.pair (stars : G.Stars T x) {e f : Fin n} {v : Machine} (he : e ∈ G.bigAt T v)
    (hf : f ∈ G.bigAt T v) (different : e ≠ f) : x e v + x f v ≤ G.s :=
  Nat.le_trans (pair_le_total (x · v) he hf different) (stars v)

theorem Subtree.big {leaves : List (Arc n)} (tree : G.Subtree T leaves) :
    ∀ a ∈ leaves, a.edge ∈ G.bigAt T a.tail := by
  induction tree <;> grind

/-- A tree's constraint says that what its leaves leave to their neighbours is at most `s`. -/
theorem Subtree.constraint_iff (small : 2 * G.r ≤ T) (shares : G.IsFractional x)
    {leaves : List (Arc n)} (tree : G.Subtree T leaves) :
    leaves.length * G.s ≤ total (fun a => x a.edge (G.head a)) leaves + G.s ↔
      total x.atTail leaves ≤ G.s := by
  have : total (fun a => x.atTail a + x a.edge (G.head a)) leaves = leaves.length * G.s :=
    total_const fun a mem =>
      (shares _ _ (mem_bigAt.1 (tree.big a mem)).1).trans (big_weight small (tree.big a mem))
  rw [total_add] at this
  omega

/-- The stars give all of LP1's tree constraints, and are among them. -/
theorem stars_iff_treeConstraints (small : 2 * G.r ≤ T) (shares : G.IsFractional x) :
    G.Stars T x ↔ G.TreeConstraints T x := by
  have sum {e v} (h : e ∈ G.bigAt T v) := (shares v e (mem_bigAt.1 h).1).trans (big_weight small h)
  constructor
  · refine fun stars leaves tree => (tree.constraint_iff small shares).2 ?_
    induction tree with
    | edge big => grind [sum big]
    | @grow before a after children tree distinct _ among ih =>
      -- By its star, the old leaf holds no more of its children than its parent holds of its edge.
      have big := tree.big a (by simp)
      have star := Nat.le_trans (total_le_of_nodup _ distinct (by grind)) (stars (G.head a))
      have := sum big
      simp only [total_append, total_cons, total_map, Shares.atTail, head] at ih star ⊢
      omega
  · intro trees v
    have distinct := nodup_bigAt (G := G) (T := T) v
    match edges : G.bigAt T v with
    | [] => simp
    | [e] => grind [sum (e := e) (v := v)]
    | e :: f :: rest =>
      have tree := Subtree.grow (G := G) (T := T) (before := []) (children := f :: rest)
        (.edge (e := e) (v := v) (by simp [edges])) (edges ▸ distinct) (by simp)
        (by simp [head, edges])
      have := (tree.constraint_iff small shares).1 (trees _ tree)
      simp only [total_append, total_cons, total_map, total_nil, Shares.atTail, head,
        other_other] at this ⊢
      omega

end Graph
