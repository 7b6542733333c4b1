import Checker.Algorithm.GB2W
import Checker.Algorithm.Search
import Checker.Algorithm.Step1

/-! Theorem 5, and what one run of GB2W proves, in the terms of `Problem.lean`. `Definition.lean`
says what a run is. Each result is about every run, whichever flow, matching and moves it chose. -/

open Graph

variable {n : Nat} {I : Instance n} {G : Graph n} {unit opt : Rat} {T : Nat} {head : Heads n}

/-- GB2W has a run at every target. -/
theorem run_exists (G : Graph n) (T : Nat) : ∃ outcome, G.GB2W T outcome := (G.gb2w_decides T).runs

/-- A FAIL means OPT > T. -/
theorem run_fails_rightly (scaled : I.ScalesTo unit G) (run : G.GB2W T none)
    (optimum : I.IsOptimum opt) : T * unit < opt := by
  obtain ⟨⟨best, assigns, rfl⟩, -⟩ := optimum
  have := scaled.lower_bound (low := T + 1) (fun _ ⟨head, orients, within⟩ => Nat.not_le.1 fun le =>
    (G.gb2w_decides T).fail run ⟨head, orients, fun v => Nat.le_trans (within v) le⟩) assigns
  have := scaled.positive
  grind

/-- Any other run gives an assignment whose makespan is at most 3T/2. -/
theorem Graph.Decides.within {run : Option (Heads n) → Prop} (decides : G.Decides T run (3 * T / 2))
    (scaled : I.ScalesTo unit G) (ran : run (some head)) :
    I.IsAssignment head ∧ I.makespan head ≤ 3 / 2 * (T * unit) := by
  obtain ⟨orients, within⟩ := decides.success head ran
  have makespan := scaled.upper_bound orients within
  have halved := Rat.mul_le_mul_of_nonneg_right
    (Rat.natCast_le_natCast.2 (Nat.mul_div_le (3 * T) 2)) (Rat.le_of_lt scaled.positive)
  simp only [Rat.natCast_mul, Rat.natCast_ofNat] at halved
  exact ⟨scaled.isAssignment orients, by grind⟩

/-- A success at T is within 3T/2. -/
theorem run_succeeds_rightly (scaled : I.ScalesTo unit G) (run : G.GB2W T (some head)) :
    I.IsAssignment head ∧ I.makespan head ≤ 3 / 2 * (T * unit) :=
  (G.gb2w_decides T).within scaled run

/-- A search with any 3/2-relaxed decision procedure ends at a T ≤ OPT, and within 3T/2. -/
theorem Graph.Probed.within {run : Nat → Option (Heads n) → Prop}
    (search : Probed run T (some (T, head))) (decides : ∀ T, G.Decides T (run T) (3 * T / 2))
    (scaled : I.ScalesTo unit G) (optimum : I.IsOptimum opt) :
    I.IsAssignment head ∧ I.makespan head ≤ 3 / 2 * opt ∧ T * unit ≤ opt := by
  obtain ⟨⟨best, assigns, rfl⟩, -⟩ := optimum
  obtain ⟨least, last⟩ := search.invariant decides
  have := scaled.lower_bound least assigns
  have := (decides T).within scaled (last _ rfl).2
  grind

/-- **Theorem 5.** Every run of the search ends within 3/2 of OPT. -/
theorem theorem5 (scaled : I.ScalesTo unit G) (search : G.Search T head)
    (optimum : I.IsOptimum opt) : I.IsAssignment head ∧ I.makespan head ≤ 3 / 2 * opt :=
  (search.within G.gb2w_decides scaled optimum).imp_right (·.1)

/-- The search ends at a target that is a lower bound. -/
theorem search_bounds_optimum (scaled : I.ScalesTo unit G) (search : G.Search T head)
    (optimum : I.IsOptimum opt) : T * unit ≤ opt :=
  (search.within G.gb2w_decides scaled optimum).2.2

/-- Theorem 5 is about something: every instance with two weights has a run of the search. -/
theorem search_exists (two : I.HasTwoWeights) :
    ∃ unit G T head, I.ScalesTo unit G ∧ G.Search T head := by
  obtain ⟨unit, G, scaled⟩ := I.step1 two
  obtain ⟨T, head, search⟩ := Probed.start.ends G.gb2w_decides
  exact ⟨unit, G, T, head, scaled, search⟩

/-- And it has an optimum, as there is a least whole target that some orientation keeps. -/
theorem optimum_exists (two : I.HasTwoWeights) : ∃ opt, I.IsOptimum opt := by
  obtain ⟨unit, G, scaled⟩ := I.step1 two
  obtain ⟨T, feasible⟩ := G.exists_feasible
  induction T using Nat.strongRecOn with | _ T ih
  by_cases least : ∀ other, G.Feasible other → T ≤ other
  · obtain ⟨head, orients, within⟩ := feasible
    exact ⟨_, ⟨head, scaled.isAssignment orients, rfl⟩, fun _ assigns =>
      Rat.le_trans (scaled.upper_bound orients within) (scaled.lower_bound least assigns)⟩
  · obtain ⟨other, feasible, lower⟩ : ∃ other, G.Feasible other ∧ other < T := by simpa using least
    exact ih other lower feasible

/-- **Corollary.** The network of Lemma 2 alone gives 3/2 wherever an edge is big. -/
theorem one_network_suffices (scaled : I.ScalesTo unit G)
    (search : Probed G.OneNetwork T (some (T, head))) (optimum : I.IsOptimum opt) :
    I.IsAssignment head ∧ I.makespan head ≤ 3 / 2 * opt :=
  (search.within G.oneNetwork_decides scaled optimum).imp_right (·.1)
