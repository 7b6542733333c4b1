import Checker.Algorithm.Definition
import Checker.Algorithm.Incidence

/-! Step 2 FAILs if a dedicated load or a single edge is above T. Every later step may therefore
count on each of them fitting. -/

namespace Graph
variable {n : Nat} {G : Graph n} {T : Nat}

/-- Step 2 lets the target pass: no weight and no dedicated load is above it. -/
structure Passes (G : Graph n) (T : Nat) : Prop where
  s_le : G.s ≤ T
  q_le : ∀ v, G.q v ≤ T

theorem passes_iff : G.Passes T ↔ G.step T ≠ .tooLarge := by
  have : G.Passes T ↔ ¬ (T < G.s ∨ ∃ v ∈ G.vertices, T < G.q v) :=
    ⟨fun ⟨_, _⟩ => by grind, fun _ => ⟨by omega, fun v => by grind [q_eq_zero (G := G) (z := v)]⟩⟩
  rw [this, step]
  grind

/-- A FAIL in Step 2 is right. -/
theorem step2 (feasible : G.Feasible T) : G.Passes T := by
  obtain ⟨head, orients, within⟩ := feasible
  refine ⟨?_, fun v => Nat.le_trans (Nat.le_add_right ..) (within v)⟩
  obtain _ | ⟨-, e, mem, _⟩ := G.edges_or_none
  · omega
  · have := weight_le_load (orients.mem_edgesAt mem)
    have := within (head e)
    omega

end Graph
