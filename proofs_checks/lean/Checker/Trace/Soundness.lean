import Checker.Algorithm.Theorem5
import Checker.Trace.Check

/-! What it means if `checkTrace` accepts. `Trace.lean` defines the terms. -/

variable {n : Nat} {I : Instance n} {trace : Trace n} {opt : Rat}

/-- Every probe is a run of GB2W, and a search is a run of the search that ends at its answer. -/
theorem trace_is_a_run (accepted : checkTrace I trace = .ok ()) :
    ∃ G, I.ScalesTo trace.unit G ∧ (∀ probe ∈ trace.probes, G.IsRun probe) ∧
      (trace.isSearch → ∃ T head, trace.answer = some (T, head) ∧ G.Search T head) := by
  unfold checkTrace at accepted
  split at accepted
  · contradiction
  obtain ⟨probes, search⟩ := both_ok.1 accepted
  have runs := checkProbes_sound probes
  refine ⟨_, I.scalesTo_toGraph _, runs, fun isSearch => ?_⟩
  rw [if_pos isSearch] at search
  obtain ⟨last, head, found, heads, ends⟩ :=
    checkSearch_sound (state := none) search runs .start nofun
  rw [Option.map_none, Option.or_none] at found
  exact ⟨_, head, by simp [Trace.answer, found, heads], ends⟩

/-- So Theorem 5 applies to an accepted search, though the checker has looked at no makespan. -/
theorem trace_is_within (accepted : checkTrace I trace = .ok ()) (search : trace.isSearch)
    (optimum : I.IsOptimum opt) :
    ∃ T head, trace.answer = some (T, head) ∧ I.IsAssignment head ∧
      I.makespan head ≤ 3 / 2 * opt ∧ T * trace.unit ≤ opt := by
  obtain ⟨G, scaled, -, ends⟩ := trace_is_a_run accepted
  obtain ⟨T, head, answer, ends⟩ := ends search
  exact ⟨T, head, answer, ends.within G.gb2w_decides scaled optimum⟩
