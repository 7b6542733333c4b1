import Checker.Moves.Plan
import Checker.Scaling

/-! A lower bound on the moves, from any price for each job.

A machine that takes a job earns the job's price, less the cost of bringing it there. Let best(v) be
the most that v can earn from jobs that fit within T. In a plan, the machines earn all the prices
between them, less all the costs. So the costs are at least the prices less the sum of best(v).

For example, three jobs of weight 2 are on a, and could run on b. Price each at 1, and let T be 4.
Then a earns at most 2, and b earns nothing, as each move costs 1. So 3 - 2 = 1 job must move. -/

open List

namespace Instance
variable {n : Nat} (I : Instance n)

/-- `v` could run just these jobs with a load of at most `T`. They include those that have no other
machine. -/
structure CanTake (T : Rat) (v : Machine) (taken : Fin n → Bool) : Prop where
  own : ∀ j, taken j → v ∈ I.machines j
  dedicated : ∀ j, I.machines j = [v] → taken j
  within : sumOf I.weight ((finRange n).filter taken) ≤ T

variable {I} {T : Rat} {head : Fin n → Machine}

/-- The general form. A job may have any cost at each machine, and a machine any cost for its
load, and its own highest load. -/
theorem prices_bound_costs {T : Machine → Rat} (price : Fin n → Rat) (cost : Fin n → Machine → Rat)
    (loadCost : Rat → Rat) (best : Machine → Rat)
    (most : ∀ v taken, I.CanTake (T v) v taken →
      sumOf (fun j => price j - cost j v) ((finRange n).filter taken) -
        loadCost (sumOf I.weight ((finRange n).filter taken)) ≤ best v)
    (assigns : I.IsAssignment head) (within : ∀ v, I.load head v ≤ T v) :
    sumOf price (finRange n) - sumOf best I.allMachines ≤
      sumOf (fun j => cost j (head j)) (finRange n) +
        sumOf (fun v => loadCost (I.load head v)) I.allMachines := by
  have earned (v) : sumOf (fun j => price j - cost j (head j)) ((finRange n).filter (head · = v)) -
      loadCost (I.load head v) ≤ best v := by
    rw [sumOf_congr (g := fun j => price j - cost j v) (by grind)]
    exact most v (head · = v)
      ⟨fun j => by grind [assigns j], fun j => by grind [assigns j], within v⟩
  have all := sumOf_le_sumOf (xs := I.allMachines) fun v _ => earned v
  rw [sumOf_sub, sumOf_groups (groups := I.allMachines) nodup_withoutRepeats head fun j mem =>
    mem_withoutRepeats.2 (mem_flatMap.2 ⟨j, mem, assigns j⟩), sumOf_sub] at all
  grind

theorem sumOf_cost (start : Start n) (head : Fin n → Machine) (price : Rat) :
    sumOf (fun j => start.cost j (head j) * price) (finRange n) = start.moves head * price :=
  sumOf_multiples fun _ _ => rfl

/-- Every plan within `T` makes at least as many moves as the prices exceed the sum of best(v). -/
theorem prices_bound_moves (start : Start n) (price : Fin n → Rat) (best : Machine → Rat)
    (most : ∀ v taken, I.CanTake T v taken →
      sumOf (fun j => price j - start.cost j v) ((finRange n).filter taken) ≤ best v)
    (assigns : I.IsAssignment head) (within : I.makespan head ≤ T) :
    sumOf price (finRange n) - sumOf best I.allMachines ≤ start.moves head := by
  have bound := prices_bound_costs (T := fun _ => T) price (start.cost · · * 1) (fun _ => 0) best
    (fun v taken fits => by simpa [Rat.sub_eq_add_neg, Rat.add_zero] using most v taken fits)
    assigns fun v => Rat.le_trans (load_le_makespan v) within
  rwa [sumOf_cost, sumOf_zero (f := fun _ => 0) (by simp), Rat.mul_one, Rat.add_zero] at bound

end Instance

/-! ## The check

It finds best(v) as the certificate of a lower bound does, so it rests on
`certificate_is_a_proof`. -/

variable {n : Nat}

/-- What a job pays if it goes to a machine: for its move, and its toll. -/
def Start.charge (start : Start n) (movePrice : Nat) (tolls : Tolls n) : Scaled.Cost n :=
  fun j v => start.cost j v * movePrice + tolls.toll j v

theorem Start.charges_le (start : Start n) (movePrice : Nat) {I : Instance n} {R : Rules n}
    {head : Fin n → Machine} (keeps : I.Keeps R head) (prices : List (Limit × Nat)) :
    total (fun j => start.charge movePrice (I.tolls R prices) j (head j)) (finRange n) ≤
      start.moves head * movePrice + (I.tolls R prices).most := by
  simp only [charge, moves, total_add, Nat.mul_comm _ movePrice, total_mul]
  exact Nat.add_le_add_left (I.tolls_le keeps prices) _

/-- Checks that a surplus, which only moves can account for, takes `least` of them. -/
def checkLeast (claim : MovesClaim n) (surplus : Rat) : Check := do
  let proved := (surplus / claim.movePrice).ceil.toNat
  require (0 < claim.movePrice) "a move's price must be above 0"
  require (claim.least ≤ proved) s!"the prices prove only {proved} moves, not {claim.least}"

theorem checkLeast_sound {claim : MovesClaim n} {surplus : Rat} {moves : Nat}
    (h : checkLeast claim surplus = .ok ()) (paid : surplus ≤ moves * claim.movePrice) :
    claim.least ≤ moves := by
  simp only [checkLeast, both_ok, require_ok] at h
  refine Nat.le_trans h.2 ?_
  rwa [Int.toNat_le, Rat.ceil_le_iff, ← Rat.not_lt, Rat.lt_div_iff (Rat.natCast_pos.2 h.1),
    Rat.not_lt]

/-- Checks that prices on jobs prove `least` moves, for every plan within `T`. -/
def checkJobPrices (I : Instance n) (R : Rules n) (start : Start n) (claim : MovesClaim n) (T : Rat)
    (prices : List (Fin n × Nat)) : Check := do
  let factor := I.commonDenominator
  let S := I.scale factor fun v => (T * R.capacity v * factor).floor.toNat + 1
  let (case, tolls) := (S.root, I.tolls R claim.limitPrices)
  let cost := start.charge claim.movePrice tolls
  I.checkScaled S factor
  S.checkEdges (prices.map (·.1))
  Scaled.checkUndecided case.decided (prices.map (·.1))
  checkLeast claim <| Nat.cast <| total (·.2) prices + S.loopCosts cost -
    (S.capacity case cost prices (Scaled.statesFor prices.length) + tolls.most)

theorem checkJobPrices_sound {I : Instance n} {R : Rules n} {start : Start n} {claim : MovesClaim n}
    {T : Rat} {prices : List (Fin n × Nat)} {head : Fin n → Machine}
    (h : checkJobPrices I R start claim T prices = .ok ()) (assigns : I.IsAssignment head)
    (keeps : I.Keeps R head) (within : I.makespanUnder R head ≤ T) :
    claim.least ≤ start.moves head := by
  simp only [checkJobPrices, Instance.checkScaled, both_ok, requireEach_ok, mem_finRange,
    forall_const] at h
  generalize scaled : I.scale _ _ = S at h
  obtain ⟨whole, edges, once, least⟩ := h
  have fits : S.Fits S.root head := by
    subst scaled
    refine Scaled.fits_root assigns fun v => Nat.lt_succ_of_le <| Int.ofNat_le.1 <|
      Int.le_trans (Rat.le_floor_iff.2 ?_) (Int.self_le_toNat _)
    rw [Rat.intCast_natCast, Instance.scaling_keeps_loads whole]
    exact Rat.mul_le_mul_of_nonneg_right (I.load_le_of_makespanUnder_le within v) Rat.natCast_nonneg
  obtain ⟨distinct, undecided⟩ := Scaled.checkUndecided_sound once
  have earned := Scaled.certificate_is_a_proof fits distinct undecided
    (start.charge claim.movePrice (I.tolls R claim.limitPrices)) (Scaled.statesFor prices.length)
  have loops := Scaled.loopCosts_add_le edges fits.assigns
    (start.charge claim.movePrice (I.tolls R claim.limitPrices))
  have paid := start.charges_le claim.movePrice keeps claim.limitPrices
  refine checkLeast_sound least ?_
  rw [← Rat.natCast_mul, Rat.natCast_le_natCast]
  omega
