import Checker.Claims

/-! What it means if `check` accepts a solution with capacities or limits. `Problem.lean` and
`Rules.lean` define the terms. -/

variable {n : Nat} {I : Instance n} {s : Solution n} {R : Rules n} {head other : Fin n → Machine}
  {g : Rat}

/-- The heads are an assignment that keeps the limits and has the stated makespan. None that keeps
the limits is below the stated bound. -/
theorem soundness_under_rules (accepted : check I s R = .ok ()) :
    (∀ head ∈ s.heads, I.IsAssignment head ∧ I.Keeps R head ∧
      ∀ stated ∈ s.makespan, I.makespanUnder R head = stated) ∧
    (∀ other, I.IsAssignment other → I.Keeps R other → s.lowerBound ≤ I.makespanUnder R other) := by
  grind [of_accepted accepted, → Instance.checkLimits_sound]

/-- No assignment can do with less slack than is stated. -/
theorem slack_is_least (accepted : check I s R = .ok ()) (heads : s.heads = some head) :
    I.HasLeastSlack R := by
  grind [of_accepted accepted, → Instance.checkLimits_sound]

/-- An accepted guarantee `g` holds against every assignment that keeps the limits. -/
theorem guarantee_holds_under_rules (accepted : check I s R = .ok ()) (heads : s.heads = some head)
    (guarantee : s.guarantee = some g) (solved : s.target = none) (assigns : I.IsAssignment other)
    (keeps : I.Keeps R other) : I.makespanUnder R head ≤ g * I.makespanUnder R other := by
  have within : 0 < g ∧ I.makespanUnder R head ≤ g * s.lowerBound := by grind [of_accepted accepted]
  exact Rat.le_trans within.2 <| Rat.mul_le_mul_of_nonneg_left
    ((of_accepted accepted).1 other assigns keeps) (Rat.le_of_lt within.1)

/-- An accepted status "optimal" means that no assignment that keeps the limits is better. -/
theorem optimal_is_right_under_rules (accepted : check I s R = .ok ()) (heads : s.heads = some head)
    (optimal : s.status = some "optimal") (assigns : I.IsAssignment other)
    (keeps : I.Keeps R other) : I.makespanUnder R head ≤ I.makespanUnder R other := by
  grind [of_accepted accepted]
