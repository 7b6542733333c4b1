import Checker.Moves.MachinePrices

/-! What it means if `checkPlan` accepts. `Plan.lean` defines the terms. -/

variable {n : Nat} {I : Instance n} {start : Start n} {head : Fin n → Machine} {claim : MovesClaim}

/-- The plan makes the stated moves, and no plan that is as good makes fewer than `least`. With a
price on squares, a plan is as good only if it is also as even. -/
theorem moves_are_right (accepted : checkPlan I start head claim = .ok ()) :
    start.moves head = claim.made ∧
    ∀ other, I.IsAssignment other → I.makespan other ≤ I.makespan head →
      (0 < claim.squarePrice → I.squares other ≤ I.squares head) →
      claim.least ≤ start.moves other := by
  simp only [checkPlan, both_ok, require_ok, requireEach_ok, List.mem_finRange, forall_const]
    at accepted
  obtain ⟨positive, made, whole, least⟩ := accepted
  refine ⟨made.symm, fun other assigns within even => Nat.le_trans least ?_⟩
  rw [Int.toNat_le, Rat.ceil_le_iff, ← Rat.not_lt, Rat.lt_div_iff (Rat.natCast_pos.2 positive),
    Rat.not_lt]
  exact I.surplus_le whole assigns within even
