import Checker.Algorithm.Definition
import Checker.Algorithm.Incidence

/-! What all the networks share. An orientation within T is a saturating flow, which is why a FAIL
is right. And a set of edges with more units than their ends can pass on is a cut that blocks every
flow, which is how a trace shows that there is none. -/

open List

namespace Graph
variable {n : Nat} {G : Graph n} {T : Nat} {N : Network n} {x : Shares n} {head : Heads n}

theorem Saturates.sent_at (flow : G.Saturates N x) {e : Fin n} {v : Machine}
    (h : e ∈ G.edgesAt v) : x e v + x e (G.other e v) = N.units e :=
  (both_ends (x e) h).trans (flow.sent e (edge_of_mem h))

/-- Each edge sends all its units to its head. -/
def wholeFlow (N : Network n) (head : Heads n) : Shares n :=
  fun e v => if head e = v then N.units e else 0

theorem total_wholeFlow (v : Machine) (edges : List (Fin n)) :
    total (wholeFlow N head · v) edges = total N.units (edges.filter (head · = v)) := by
  simp [total_filter, wholeFlow]

/-- Within T, a vertex has at most one big edge, so only its own buffer and capacity matter. -/
theorem saturates_wholeFlow (orients : G.IsOrientation head) (within : ∀ v, G.load head v ≤ T)
    (big : ∀ e ∈ G.edges, N.buffered e → G.Big T e)
    (buffer : ∀ e ∈ G.edges, N.buffered e → N.units e ≤ N.buffer (head e))
    (capacity : ∀ v, total N.units ((G.edgesAt v).filter (head · = v)) ≤ N.capacity v) :
    G.Saturates N (wholeFlow N head) where
  sent e mem := by grind [wholeFlow, orients e, mem_edges]
  capacity v := total_wholeFlow v _ ▸ capacity v
  buffer v := by
    by_cases taken : ∃ e ∈ G.edgesAt v, N.buffered e ∧ head e = v
    · obtain ⟨e, mem, buffered, here⟩ := taken
      refine Nat.le_trans (total_le_single ((nodup_edgesAt v).filter _) e
        fun f hf different => ?_) ?_
      · rw [mem_filter] at hf
        have := pair_le_load (head := head) hf.1 mem different
        grind [wholeFlow, within v, big e (edge_of_mem mem), big f (edge_of_mem hf.1)]
      · grind [wholeFlow, buffer e (edge_of_mem mem)]
    · rw [total_zero (by grind [wholeFlow])]
      omega

/-- The most that the edges of `cut` can send through vertex `v`. -/
def throughput (G : Graph n) (N : Network n) (cut : Fin n → Bool) (v : Machine) : Nat :=
  let edges := (G.edgesAt v).filter cut
  if edges = [] then 0
  else if edges.all N.buffered then min (N.buffer v) (N.capacity v)
  else N.capacity v

/-- The easy half of the max-flow min-cut theorem. -/
theorem Saturates.le_throughput (flow : G.Saturates N x) (cut : Fin n → Bool) :
    total N.units (G.edges.filter cut) ≤ total (G.throughput N cut) G.vertices := calc
  _ = total (fun v => total (x · v) ((G.edgesAt v).filter cut)) G.vertices := by
    simp only [total_filter]
    rw [double_counting fun e v => if cut e then x e v else 0]
    exact total_congr fun e mem => by grind [flow.sent e mem]
  _ ≤ _ := total_le_total fun v _ => by
    have fits := Nat.le_trans (total_sublist (x · v) (filter_sublist (p := cut))) (flow.capacity v)
    simp only [throughput]
    split
    · simp [*]
    split
    next buffered =>
      refine Nat.le_min.2 ⟨Nat.le_trans ?_ (flow.buffer v), fits⟩
      exact total_le_of_nodup _ ((nodup_edgesAt v).filter _) (by grind)
    · exact fits

end Graph
