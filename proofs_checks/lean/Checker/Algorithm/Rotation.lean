import Checker.Algorithm.Conditions
import Checker.Algorithm.Cycle

/-! A rotation keeps the conditions. No load changes, which settles conditions 1 to 3. The paper
leaves out condition 4. A star grows only where the cycle enters by a big edge and leaves by a small
one. The walk would have left by a big edge if it could, so that vertex holds a part of one big edge
and nothing of any other, and its star stays within s.

The walk's rule is needed. Let s = 8, and let a vertex hold 4 of each of two big edges. A cycle that
came in by one of them and left by a small edge would lift its star to 9 with δ = 1. The rule makes
the cycle leave by the other big edge, and the star stays at 5 + 3. -/

open List

namespace Graph
variable {n : Nat} {G : Graph n} {T δ : Nat} {x : Shares n} {cycle : List (Arc n)}

/-- Where the cycle turns from a big edge onto a small one, there is no other big split edge. -/
theorem IsWalked.only_big (walked : G.IsWalked T x cycle) {a b : Arc n}
    (turn : (a, b) ∈ turns cycle) (big : G.Big T a.edge) (small : ¬ G.Big T b.edge) :
    ∀ e ∈ G.bigSplitAt T x b.tail, e = a.edge := by
  obtain inner | ⟨last, first⟩ := turn_cases turn
  · exact fun e mem => Decidable.byContradiction (small <| walked.prefers_big _ inner e mem ·)
  · exact absurd (walked.closes a last b first big) small

theorem rotation (small : 2 * G.r ≤ T) (h : G.Conditions T x) (walked : G.IsWalked T x cycle)
    (held : ∀ a ∈ cycle, δ ≤ x.atTail a) : G.Conditions T (G.shift x cycle fun _ => δ) := by
  have fewer := splitAt_shift (amount := fun _ => δ) walked.within
  have shares := h.shares.shift held fun _ _ => walked.one_way
  refine ⟨shares, fun v => ?_⟩
  obtain missed | ⟨e, f, turn, different, arcs⟩ := walked.at_vertex v
  · exact (h.vertex v).of_no_gain (fewer v) fun g => by simp [shift, missed g]
  have into : e ∈ G.splitAt x v := by grind [walked.within _ (mem_of_turn turn).1]
  have out : f ∈ G.splitAt x v := walked.within _ (mem_of_turn turn).2
  have enough : δ ≤ x f v := held _ (mem_of_turn turn).2
  generalize after : G.shift x cycle (fun _ => δ) = y at fewer shares ⊢
  have changed (g) : y g v + (if g = f then δ else 0) = x g v + if g = e then δ else 0 := by
    simp only [← after, shift, arcs g]
    grind
  have sums {edges : List (Fin n)} (distinct : edges.Nodup) :
      total (y · v) edges + (if f ∈ edges then δ else 0) =
        total (x · v) edges + if e ∈ edges then δ else 0 := by
    simp only [← total_single distinct, ← total_add, changed]
  refine (h.vertex v).mono (fewer v) ?_ ?_
  · have := sums (nodup_edgesAt (G := G) v)
    rw [if_pos (mem_splitAt.1 into).1, if_pos (mem_splitAt.1 out).1] at this
    simp only [fractionalLoad]
    omega
  by_cases grows : G.Big T e ∧ ¬ G.Big T f
  · have only := walked.only_big turn grows.1 grows.2
    have edge := (mem_splitAt.1 into).1
    refine Nat.le_trans (total_le_single (nodup_bigAt v) e fun g big other => ?_) ?_
    · have := h.whole_elsewhere small (mem_bigSplitAt.2 ⟨into, grows.1⟩) big fun split =>
        other (only g (mem_bigSplitAt.2 ⟨split, (mem_bigAt.1 big).2⟩))
      have := changed g
      rw [if_neg other] at this
      omega
    · have := shares v e edge
      have := weight_le (edge_of_mem edge)
      omega
  · have same := sums (nodup_bigAt (G := G) (T := T) v)
    have := h.stars v
    simp only [mem_bigAt, (mem_splitAt.1 into).1, (mem_splitAt.1 out).1, true_and] at same
    grind

end Graph
