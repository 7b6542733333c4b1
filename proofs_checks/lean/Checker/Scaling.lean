import Checker.Limits.Tolls

/-! Step 1, scaling: a bound that is proved in whole numbers holds in the instance's own. -/

open List

def Certificate.limitPrices {n : Nat} : Certificate n → List (Limit × Nat)
  | .prices _ limitPrices => limitPrices
  | .cases _ => []

namespace Instance
variable {n : Nat} (I : Instance n) (R : Rules n)

def commonDenominator : Nat :=
  (finRange n).foldl (fun unit j => unit.lcm (I.weight j).den) 1

/-- Multiplies all weights by `factor`. -/
def scale (factor : Nat) (bound : Machine → Nat) : Scaled n :=
  let weights := Vector.ofFn fun j => (I.weight j * factor).num.toNat
  ⟨I.machines, (weights[·]), bound⟩

def checkScaled (S : Scaled n) (factor : Nat) : Check :=
  requireEach (finRange n) (fun j => S.weight j = I.weight j * factor)
    (s!"the weight of {jobName ·} is negative")

def checkLowerBound (bound : Rat) (certificate : Certificate n) : Check := do
  let factor := I.commonDenominator
  -- Loads are whole once they are scaled, so each machine's bound is rounded up.
  let S := I.scale factor fun v => (bound * R.capacity v * factor).ceil.toNat
  let tolls := I.tolls R certificate.limitPrices
  I.checkScaled S factor
  R.checkPriced certificate.limitPrices
  S.checkCertificate (S.root (overloaded := bound ≤ 0)) tolls.toll tolls.most certificate

variable {I R} {head : Fin n → Machine}

theorem commonDenominator_pos : 0 < I.commonDenominator :=
  foldlRecOn (motive := (0 < ·)) _ _ Nat.one_pos fun _ h _ _ => Nat.lcm_pos h (Rat.den_pos _)

theorem le_foldr_max (loads : List Rat) : ∀ load ∈ 0 :: loads, load ≤ loads.foldr max 0 := by
  induction loads <;> grind

theorem load_le_makespanUnder (v : Machine) :
    I.load head v ≤ I.makespanUnder R head * R.capacity v := by
  rw [← Rat.not_lt, ← Rat.lt_div_iff (R.capacity_pos v), Rat.not_lt]
  apply le_foldr_max
  by_cases used : ∃ j, head j = v
  · obtain ⟨j, rfl⟩ := used
    exact mem_cons_of_mem _ (mem_map.2 ⟨j, mem_finRange j, rfl⟩)
  · simp [load, filter_eq_nil_iff.2, not_exists.1 used, Rat.div_def]

theorem load_le_of_makespanUnder_le {T : Rat} (within : I.makespanUnder R head ≤ T) (v : Machine) :
    I.load head v ≤ T * R.capacity v :=
  Rat.le_trans (load_le_makespanUnder v)
    (Rat.mul_le_mul_of_nonneg_right within (Rat.le_of_lt (R.capacity_pos v)))

theorem load_le_makespan (v : Machine) : I.load head v ≤ I.makespan head := by
  simpa [Rules.capacity] using load_le_makespanUnder (I := I) (R := {}) (head := head) v

theorem scaling_keeps_loads {S : Scaled n} {factor : Nat}
    (exact : ∀ j, S.weight j = I.weight j * factor) (v : Machine) :
    S.load head (finRange n) v = I.load head v * factor := by
  rw [Scaled.load, load]
  induction filter _ _ with
  | nil => simp
  | cons j jobs ih => simp [ih, exact, Rat.add_mul]

theorem checkLowerBound_sound {bound : Rat} {certificate : Certificate n}
    (h : I.checkLowerBound R bound certificate = .ok ()) (assigns : I.IsAssignment head)
    (keeps : I.Keeps R head) : bound ≤ I.makespanUnder R head := by
  by_cases trivial : bound ≤ 0
  · exact Rat.le_trans trivial (le_foldr_max _ _ mem_cons_self)
  simp only [checkLowerBound, checkScaled, both_ok, requireEach_ok, mem_finRange, forall_const,
    trivial, decide_false] at h
  refine Rat.not_lt.1 fun better => Scaled.checkCertificate_sound h.2.2 (tolls_le keeps _) ?_
  refine Scaled.fits_root assigns fun v => Int.lt_toNat.2 (Rat.lt_ceil_iff.2 ?_)
  rw [Rat.intCast_natCast, scaling_keeps_loads h.1]
  refine Rat.mul_lt_mul_of_pos_right ?_ (Rat.natCast_pos.2 commonDenominator_pos)
  exact Std.lt_of_le_of_lt (load_le_makespanUnder v)
    (Rat.mul_lt_mul_of_pos_right better (R.capacity_pos v))

end Instance
