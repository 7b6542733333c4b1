import Checker.Moves.MachinePrices

/-! What it means if `checkPlan` accepts. `Plan.lean` and `Limits/Rules.lean` define the terms. -/

variable {n : Nat} {I : Instance n} {start : Start n} {head : Fin n → Machine}
  {claim : MovesClaim n} {R : Rules n}

/-- The plan makes the stated moves. No plan that keeps the limits, and is as good by load per
capacity, makes fewer than `least`. -/
theorem moves_are_right_under_rules (accepted : checkPlan I start head claim R = .ok ()) :
    start.moves head = claim.made ∧
    ∀ other, I.IsAssignment other → I.Keeps R other →
      I.makespanUnder R other ≤ I.makespanUnder R head →
      (0 < claim.squarePrice → I.squares other ≤ I.squares head) →
      claim.least ≤ start.moves other := by
  simp only [checkPlan, both_ok, require_ok, Instance.highestLoad_eq] at accepted
  obtain ⟨made, -, -, proof⟩ := accepted
  refine ⟨made.symm, fun other assigns keeps within even => ?_⟩
  split at proof
  · exact checkJobPrices_sound proof assigns keeps within
  · simp only [both_ok, requireEach_ok, List.mem_finRange, forall_const] at proof
    exact checkLeast_sound proof.2 (I.surplus_le proof.1 assigns keeps within even)

/-- The same without capacities or limits. In both, with a price on squares, a plan is as good only
if it is also as even. -/
theorem moves_are_right (accepted : checkPlan I start head claim = .ok ()) :
    start.moves head = claim.made ∧
    ∀ other, I.IsAssignment other → I.makespan other ≤ I.makespan head →
      (0 < claim.squarePrice → I.squares other ≤ I.squares head) →
      claim.least ≤ start.moves other := by
  simpa using moves_are_right_under_rules accepted
