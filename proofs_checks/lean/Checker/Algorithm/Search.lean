import Checker.Algorithm.Algorithm3

/-! The binary search, for any relaxed decision procedure. It ends with a success at some T and,
unless T is 0, a FAIL at T - 1. Loads are whole, so OPT ≥ T. Success need not be monotone in T for
that. -/

namespace Graph
variable {n : Nat} {G : Graph n} {run : Nat → Option (Heads n) → Prop} {limit : Nat → Nat}
  {low : Nat} {high : Option (Nat × Heads n)}

/-- No target below `low` is feasible, and `high` is a success that is not below it. -/
theorem Probed.invariant (decides : ∀ T, G.Decides T (run T) (limit T))
    (probed : Probed run low high) :
    (∀ T, G.Feasible T → low ≤ T) ∧ ∀ last ∈ high, low ≤ last.1 ∧ run last.1 (some last.2) := by
  induction probed with
  | start => simp
  | success _ above _ ran ih => exact ⟨ih.1, by simp [above, ran]⟩
  | @fail _ _ T _ _ below failed ih =>
    refine ⟨fun _ ⟨head, orients, within⟩ => Nat.not_le.1 fun le => ?_, by grind⟩
    exact (decides T).fail failed ⟨head, orients, fun v => Nat.le_trans (within v) le⟩

theorem exists_feasible (G : Graph n) : ∃ T, G.Feasible T := by
  refine ⟨total (G.load G.u) G.vertices, G.u, fun _ => .inl rfl, fun v => ?_⟩
  by_cases mem : v ∈ G.vertices
  · exact le_total _ mem
  · simp [load, edgesAt_eq_nil mem, q_eq_zero mem]

/-- The search is never stuck: from any of its states, it can be carried to its end. -/
theorem Probed.ends (decides : ∀ T, G.Decides T (run T) (limit T)) (probed : Probed run low high) :
    ∃ T head, Probed run T (some (T, head)) := by
  obtain ⟨top, feasible⟩ := G.exists_feasible
  induction left : top - low using Nat.strongRecOn generalizing low with | _ _ ih
  by_cases room : ∀ last ∈ high, low < last.1
  · match (decides low).runs with
    | ⟨some head, ran⟩ => exact ⟨low, head, probed.success (Nat.le_refl _) room ran⟩
    | ⟨none, failed⟩ =>
      have next := probed.fail (Nat.le_refl _) room failed
      have := (next.invariant decides).1 top feasible
      exact ih _ (by omega) next rfl
  · have := (probed.invariant decides).2
    obtain ⟨head, rfl⟩ : ∃ head, high = some (low, head) := by
      match high with
      | none => simp at room
      | some (T, head) => exact ⟨head, by simp at room this; simp; omega⟩
    exact ⟨low, head, probed⟩

end Graph
