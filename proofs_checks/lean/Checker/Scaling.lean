import Checker.Certificate

/-! Step 1, scaling: a bound that is proved in whole numbers holds in the instance's own. -/

open List

namespace Instance
variable {n : Nat} (I : Instance n)

def commonDenominator : Nat :=
  (finRange n).foldl (fun unit j => unit.lcm (I.weight j).den) 1

/-- Multiplies all numbers by `factor`. Loads are then whole, so the bound is rounded up. -/
def scale (factor : Nat) (bound : Rat) : Scaled n :=
  let weights := Vector.ofFn fun j => (I.weight j * factor).num.toNat
  ⟨I.machines, (weights[·]), (bound * factor).ceil.toNat⟩

def checkLowerBound (bound : Rat) (certificate : Certificate n) : Check := do
  let factor := I.commonDenominator
  let S := I.scale factor bound
  requireEach (finRange n) (fun j => S.weight j = I.weight j * factor)
    (s!"the weight of {jobName ·} is negative")
  S.checkCertificate certificate

variable {I} {head : Fin n → Machine}

theorem commonDenominator_pos : 0 < I.commonDenominator :=
  foldlRecOn (motive := (0 < ·)) _ _ Nat.one_pos fun _ h _ _ => Nat.lcm_pos h (Rat.den_pos _)

theorem load_le_makespan (v : Machine) : I.load head v ≤ I.makespan head := by
  have le_max (loads : List Rat) : ∀ load ∈ 0 :: loads, load ≤ loads.foldr max 0 := by
    induction loads <;> grind
  apply le_max
  by_cases used : ∃ j, head j = v
  · grind
  · simp [load, filter_eq_nil_iff.2, not_exists.1 used]

theorem scaling_keeps_loads {S : Scaled n} {factor : Nat}
    (exact : ∀ j, S.weight j = I.weight j * factor) (v : Machine) :
    S.load head (finRange n) v = I.load head v * factor := by
  rw [Scaled.load, load]
  induction filter _ _ with
  | nil => simp
  | cons j jobs ih => simp [ih, exact, Rat.add_mul]

theorem checkLowerBound_sound {bound : Rat} {certificate : Certificate n}
    (h : I.checkLowerBound bound certificate = .ok ()) (assigns : I.IsAssignment head) :
    bound ≤ I.makespan head := by
  simp only [checkLowerBound, both_ok, requireEach_ok, mem_finRange, forall_const] at h
  refine Rat.not_lt.1 fun better => Scaled.checkCertificate_sound h.2 ?_ (head := head)
  refine Scaled.fits_root assigns fun v => Int.lt_toNat.2 (Rat.lt_ceil_iff.2 ?_)
  rw [Rat.intCast_natCast, scaling_keeps_loads h.1]
  exact Rat.mul_lt_mul_of_pos_right (Std.lt_of_le_of_lt (load_le_makespan v) better)
    (Rat.natCast_pos.2 commonDenominator_pos)

end Instance
