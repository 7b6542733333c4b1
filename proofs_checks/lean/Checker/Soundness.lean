import Checker.Claims

/-! What it means if `check` accepts a solution without capacities or limits. `Problem.lean`
defines the terms. -/

variable {n : Nat} {I : Instance n} {s : Solution n} {head : Fin n → Machine} {opt T g : Rat}

attribute [local grind =] Instance.makespanUnder_nothing
attribute [local grind .] Instance.keeps_nothing

/-- The heads are an assignment with the stated makespan, and none is below the stated bound. -/
theorem soundness (accepted : check I s = .ok ()) :
    (∀ head ∈ s.heads, I.IsAssignment head ∧ ∀ stated ∈ s.makespan, I.makespan head = stated) ∧
    (∀ other, I.IsAssignment other → s.lowerBound ≤ I.makespan other) := by
  grind [of_accepted accepted]

/-- An accepted FAIL means OPT > T. -/
theorem fail_is_right (accepted : check I s = .ok ()) (optimum : I.IsOptimum opt)
    (fail : s.status = some "fail") (target : s.target = some T) : T < opt := by
  obtain ⟨⟨best, assigns, rfl⟩, -⟩ := optimum
  grind [(soundness accepted).2 best assigns, of_accepted accepted]

/-- An accepted guarantee `g`, such as Theorem 5's 3/2, means makespan ≤ g × OPT. -/
theorem guarantee_holds (accepted : check I s = .ok ()) (optimum : I.IsOptimum opt)
    (heads : s.heads = some head) (guarantee : s.guarantee = some g) (solved : s.target = none) :
    I.makespan head ≤ g * opt := by
  obtain ⟨⟨best, assigns, rfl⟩, -⟩ := optimum
  have within : 0 < g ∧ I.makespan head ≤ g * s.lowerBound := by grind [of_accepted accepted]
  exact Rat.le_trans within.2 <|
    Rat.mul_le_mul_of_nonneg_left ((soundness accepted).2 best assigns) (Rat.le_of_lt within.1)

/-- With a target, as from one run of GB2W, it means makespan ≤ g × T. -/
theorem success_is_right (accepted : check I s = .ok ()) (heads : s.heads = some head)
    (guarantee : s.guarantee = some g) (target : s.target = some T) : I.makespan head ≤ g * T := by
  grind [of_accepted accepted]

/-- An accepted status "optimal" means makespan = OPT. -/
theorem optimal_is_right (accepted : check I s = .ok ()) (heads : s.heads = some head)
    (optimal : s.status = some "optimal") : I.IsOptimum (I.makespan head) := by
  grind [Instance.IsOptimum, of_accepted accepted]
