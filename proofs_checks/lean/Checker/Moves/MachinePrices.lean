import Checker.Claims
import Checker.Moves.JobPrices

/-! `checkPlan`, and the proof of the moves by prices on machines. That proof has a price y
for each unit of load on a machine, and a price S for the square of a load.

It is a special case of `prices_bound_costs`. Price each job at the least that it can pay: y times
its weight, the cost of a move, and its toll. A machine then earns at most y x - S x² at load x,
whichever jobs make up that load. So best(v) needs no knapsack. It is the top of a parabola, over
the loads that v can have: its dedicated load, and whole multiples of the weights' greatest common
divisor on top. -/

open List

/-! ## The top of the parabola -/

def income (y S load : Rat) : Rat := y * load - S * load ^ 2

/-- How many whole steps fit in the room. -/
def steps (room step : Rat) : Nat := (room / step).floor.toNat

theorem lt_steps_iff {room step : Rat} (positive : 0 < step) (k : Nat) :
    k < steps room step ↔ (k + 1) * step ≤ room := by
  rw [steps, Int.lt_toNat, Int.lt_iff_add_one_le, Rat.le_floor_iff, ← Rat.not_lt,
    Rat.div_lt_iff positive, Rat.not_lt]
  simp [Rat.intCast_natCast]

/-- The k for which the load q + k g earns most within T. A step up from load x gains something as
long as y ≥ S (2x + g). -/
def bestSteps (y S q g T : Rat) : Nat :=
  if S = 0 then steps (T - q) g else min (steps (T - q) g) (steps (y - S * (2 * q - g)) (2 * S * g))

theorem income_le {y S q g T : Rat} (price : 0 ≤ y) (square : 0 ≤ S) (grain : 0 ≤ g) (k : Nat)
    (within : q + k * g ≤ T) :
    income y S (q + k * g) ≤ income y S (q + bestSteps y S q g T * g) := by
  by_cases flat : g = 0
  · simp [flat]
  have positive : 0 < g := by grind
  have fits : k ≤ steps (T - q) g := by
    cases k with
    | zero => omega
    | succ k => exact (lt_steps_iff positive k).2 (by grind)
  have slope (curved : S ≠ 0) := lt_steps_iff (room := y - S * (2 * q - g)) (step := 2 * S * g)
    (Rat.mul_pos (by grind) positive)
  -- Between two loads the income changes by their distance times y - S (their sum).
  have rises (low high : Nat) (le : low ≤ high) (up : S * (2 * q + (low + high) * g) ≤ y) :
      income y S (q + low * g) ≤ income y S (q + high * g) := by
    have := Rat.mul_nonneg (Rat.mul_nonneg ((Rat.le_iff_sub_nonneg ..).1
      (Rat.natCast_le_natCast.2 le)) grain) ((Rat.le_iff_sub_nonneg ..).1 up)
    simp only [income]
    grind
  have falls (low high : Nat) (le : low ≤ high) (down : y ≤ S * (2 * q + (low + high) * g)) :
      income y S (q + high * g) ≤ income y S (q + low * g) := by
    have := Rat.mul_nonneg (Rat.mul_nonneg ((Rat.le_iff_sub_nonneg ..).1
      (Rat.natCast_le_natCast.2 le)) grain) ((Rat.le_iff_sub_nonneg ..).1 down)
    simp only [income]
    grind
  have scaled {i j : Nat} (le : i ≤ j) :=
    Rat.mul_le_mul_of_nonneg_left (Rat.natCast_le_natCast.2 le) (Rat.mul_nonneg square grain)
  generalize chosen : bestSteps y S q g T = top
  unfold bestSteps at chosen
  split at chosen
  next straight => exact rises k top (by omega) (by simpa [straight])
  next curved =>
    obtain below | rfl | above := Nat.lt_trichotomy k top
    · obtain ⟨last, rfl⟩ : ∃ last, top = last + 1 := ⟨top - 1, by omega⟩
      have up := (slope curved last).1 (by omega)
      have less := scaled (Nat.le_of_lt_succ below)
      refine rises _ _ (by omega) ?_
      clear rises falls slope scaled chosen fits
      grind
    · exact Rat.le_refl
    · have down := mt (slope curved top).2 (by omega)
      have more := scaled above
      refine falls _ _ (by omega) ?_
      clear rises falls slope scaled chosen fits
      grind

/-! ## The check -/

namespace Instance
variable {n : Nat} (I : Instance n) (R : Rules n) (start : Start n) (claim : MovesClaim n)

abbrev IsLoop (j : Fin n) : Prop := (I.machines j).length = 1

def loopLoads : Std.HashMap Machine Rat :=
  groupSums I.weight (fun j => (I.machines j).headD "") ((finRange n).filter (I.IsLoop ·))

/-- The greatest common divisor of the weights of the jobs that have a choice, or 0. -/
def grain : Rat :=
  let factor := I.commonDenominator
  mkRat (((finRange n).filter (¬ I.IsLoop ·)).foldl
    (fun divisor j => divisor.gcd (I.weight j * factor).num.toNat) 0 : Nat) factor

def payment (cost : Scaled.Cost n) (j : Fin n) : Rat :=
  ((I.machines j).map fun v => claim.machinePrice v * I.weight j + cost j v).min?.getD 0

def collection (q g T : Rat) (v : Machine) : Rat :=
  let (y, S) := (claim.machinePrice v, claim.squarePrice)
  income y S (q + bestSteps y S q g T * g)

/-- What the jobs pay beyond what the machines can collect. Only moves can account for it. -/
def surplus (head : Fin n → Machine) : Rat :=
  let (loops, g, T) := (I.loopLoads, I.grain, I.highestLoad head R)
  let tolls := I.tolls R claim.limitPrices
  let loads := groupSums I.weight head (finRange n)
  let machines := I.allMachines
  sumOf (I.payment claim (start.charge claim.movePrice tolls)) (finRange n) - tolls.most -
    sumOf (fun v => collection claim (loops.getD v 0) g (T * R.capacity v) v) machines -
    claim.squarePrice * sumOf (fun v => loads.getD v 0 ^ 2) machines

variable {I R start claim}

theorem payment_le {cost : Scaled.Cost n} {j : Fin n} {v : Machine} (own : v ∈ I.machines j) :
    I.payment claim cost j ≤ claim.machinePrice v * I.weight j + cost j v := by
  have least (x : Rat) (xs : List Rat) : ∀ y ∈ x :: xs, xs.foldl min x ≤ y := by
    induction xs generalizing x with
    | nil => simp
    | cons z xs ih =>
      have := ih (min x z)
      simp only [forall_mem_cons, foldl_cons] at this ⊢
      grind
  rw [payment]
  match I.machines j, own with
  | _ :: _, own => exact least _ _ _ (by simp only [mem_cons, mem_map] at own ⊢; grind)

/-- A machine's load is its dedicated load and a whole number of grains. -/
theorem CanTake.load_eq {T g : Rat} {v : Machine} {taken : Fin n → Bool} (h : I.CanTake T v taken)
    (whole : ∀ j, ¬ I.IsLoop j → IsMultiple g (I.weight j)) :
    ∃ k : Nat, sumOf I.weight ((finRange n).filter taken) = I.loopLoads.getD v 0 + k * g := by
  have others := sumOf_multiples (xs := ((finRange n).filter taken).filter (¬ I.IsLoop ·))
    fun j mem => whole j (of_decide_eq_true (mem_filter.1 mem).2)
  refine ⟨_, .trans ?_ (congrArg _ others)⟩
  simp only [loopLoads, getD_groupSums, sumOf_filter, ← sumOf_add]
  refine sumOf_congr fun j _ => ?_
  by_cases loop : I.IsLoop j
  · obtain ⟨w, one⟩ := length_eq_one_iff.1 loop
    have : taken j ↔ w = v :=
      ⟨fun has => by simpa [one, eq_comm] using h.own j has, fun same => h.dedicated j (same ▸ one)⟩
    simp [IsLoop, one, this, Rat.add_zero]
  · simp [loop, Rat.zero_add]

theorem surplus_le {head other : Fin n → Machine}
    (whole : ∀ j, ¬ I.IsLoop j → IsMultiple I.grain (I.weight j)) (assigns : I.IsAssignment other)
    (keeps : I.Keeps R other) (within : I.makespanUnder R other ≤ I.makespanUnder R head)
    (even : 0 < claim.squarePrice → I.squares other ≤ I.squares head) :
    I.surplus R start claim head ≤ start.moves other * claim.movePrice := by
  have grain : 0 ≤ I.grain := by
    rw [Instance.grain, ← Rat.divInt_ofNat]
    exact Rat.divInt_nonneg (Int.natCast_nonneg _) (Int.natCast_nonneg _)
  have paid := Rat.natCast_le_natCast.2 (start.charges_le claim.movePrice keeps claim.limitPrices)
  rw [surplus]
  generalize I.tolls R claim.limitPrices = tolls at paid ⊢
  have bound := prices_bound_costs (T := (I.makespanUnder R head * R.capacity ·))
    (I.payment claim (start.charge claim.movePrice tolls)) (start.charge claim.movePrice tolls · ·)
    (fun load => claim.squarePrice * load ^ 2)
    (fun v =>
      collection claim (I.loopLoads.getD v 0) I.grain (I.makespanUnder R head * R.capacity v) v)
    (fun v taken fits => by
      obtain ⟨k, load⟩ := fits.load_eq whole
      refine Rat.le_trans ?_
        (income_le Rat.natCast_nonneg Rat.natCast_nonneg grain k (load ▸ fits.within))
      rw [← load, income, ← sumOf_mul (claim.machinePrice v),
        Rat.sub_eq_add_neg, Rat.sub_eq_add_neg]
      refine Rat.add_le_add_right.2 (sumOf_le_sumOf fun j mem => ?_)
      exact Rat.sub_right_le_iff_le_add.2 (payment_le (fits.own j (mem_filter.1 mem).2)))
    assigns (load_le_of_makespanUnder_le within)
  have refund : claim.squarePrice * I.squares other ≤ claim.squarePrice * I.squares head := by
    obtain zero | positive := Nat.eq_zero_or_pos claim.squarePrice
    · simp [zero]
    · exact Rat.mul_le_mul_of_nonneg_left (even positive) Rat.natCast_nonneg
  have loads (v) : sumOf I.weight ((finRange n).filter (head · = v)) = I.load head v := rfl
  rw [sumOf_natCast, sumOf_mul] at bound
  rw [Rat.natCast_add, Rat.natCast_mul] at paid
  simp only [highestLoad_eq, getD_groupSums, loads, squares] at refund ⊢
  clear even whole loads keeps
  grind

end Instance

/-- Checks the count of a plan's moves, and the bound on them. -/
def checkPlan {n : Nat} (I : Instance n) (start : Start n) (head : Fin n → Machine)
    (claim : MovesClaim n) (R : Rules n := {}) : Check := do
  require (claim.made = start.moves head)
    s!"the moves are stated as {claim.made}, but are {start.moves head}"
  require (claim.squarePrice = 0 ∨ R.capacities.isNone)
    "a price on squares cannot go with capacities"
  R.checkPriced claim.limitPrices
  match claim.jobPrices with
  | some prices => checkJobPrices I R start claim (I.highestLoad head R) prices
  | none =>
    let g := I.grain
    requireEach (finRange n) (fun j => ¬ I.IsLoop j → IsMultiple g (I.weight j))
      (s!"the weight of {jobName ·} is negative")
    checkLeast claim (I.surplus R start claim head)
