import Checker.RationalSums
import Checker.Scaling

/-! `check`, the function that the program runs: every claim must follow from heads and prices. -/

open List

namespace Instance
variable {n : Nat} (I : Instance n)

/-- `makespanUnder`, with one pass over the jobs for all the loads. -/
def highestLoad (head : Fin n → Machine) (R : Rules n := {}) : Rat :=
  let loads := groupSums I.weight head (finRange n)
  ((finRange n).map fun j => loads.getD (head j) 0 / R.capacity (head j)).foldr max 0

@[simp] theorem highestLoad_eq (head : Fin n → Machine) (R : Rules n) :
    I.highestLoad head R = I.makespanUnder R head := by
  simp [highestLoad, makespanUnder, load, sumOf]

/-- The step that applies at target `T`, and the makespan that its lemma promises. -/
def stepAndLimit (T : Rat) : String × Rat :=
  let (loops, others) := (finRange n).partition fun j => (I.machines j).length = 1
  let dedicated := grouped (loops.flatMap fun j => (I.machines j).map (·, I.weight j))
  let edges := others.filter (0 < I.weight ·)
  let sizes := edges.map I.weight
  let (r, s) := (sizes.min?.getD 0, sizes.max?.getD 0)
  let k : Rat := (T / r).floor
  if T < s ∨ dedicated.values.any (T < ·.sum) then ("2", T)
  else if edges.any fun j => 2 < (I.machines j).length then ("LST", if r = s then T else T + s)
  else if 2 * s ≤ T then ("3", T + s)
  else if sizes.any fun size => size ≠ r ∧ size ≠ s then ("LP", 7 / 4 * T)
  else if T < 2 * r then ("4", T)
  else if k * T ≤ s * (k + 1) then ("5.1", 3 / 2 * T)
  else if (k - 1) * T ≤ s * k then ("5.2", 3 / 2 * T)
  else ("5.3", 3 / 2 * T)

end Instance

variable {n : Nat} (I : Instance n) (s : Solution n)

/-- Checks the heads, and all that is stated about their makespan. -/
def checkHeads (R : Rules n) (head : Fin n → Machine) : Check := do
  requireEach (finRange n) (fun j => head j ∈ I.machines j)
    fun j => s!"the head of {jobName j} is {(head j).quote}, which is none of its machines"
  I.checkLimits R head
  let makespan := I.highestLoad head R
  let status := if makespan = s.lowerBound then "optimal" else "bounded"
  let base := s.target.getD s.lowerBound
  requireEach s.makespan.toList (· = makespan)
    (s!"the makespan is stated as {·}, but is {makespan}")
  requireEach s.status.toList (· = status)
    (s!"the status is {·.quote}, but makespan {makespan} and the lower bound make it {status}")
  requireEach s.guarantee.toList (fun g => 0 < g ∧ makespan ≤ g * base)
    (s!"the guarantee {·} is not positive, or makespan {makespan} is above that times {base}")
  requireEach s.solverBound.toList (· ≤ makespan)
    (s!"solver_bound {·} is above the makespan {makespan}")
  requireEach s.target.toList (fun T => makespan ≤ (I.stepAndLimit T).2)
    fun T => s!"makespan {makespan} is above {(I.stepAndLimit T).2}, the most for target {T}"

/-- Checks that a solution without heads is a FAIL. -/
def checkFail : Check := do
  require (s.status = some "fail" ∧ s.makespan = none)
    "there are no heads, so nothing is shown about any load"
  require (s.target.any (· < s.lowerBound))
    s!"the status \"fail\" needs a target below the lower bound {s.lowerBound}"
  require (s.guarantee = none ∧ s.solverBound = none)
    "a FAIL has no makespan to hold a guarantee or a solver_bound against"

def checkStep (step : String) : Check :=
  match s.target with
  | none => .error s!"step {step.quote} is stated without a target"
  | some T => require (step = (I.stepAndLimit T).1)
    s!"the step is stated as {step.quote}, but at {T} it is {(I.stepAndLimit T).1}"

/-- Checks everything that a solution states. -/
def check (R : Rules n := {}) : Check := do
  require (s.target.isNone ∨ R.capacities.isNone ∧ R.spread.isNone ∧ R.counts.isNone)
    "a target cannot go with capacities or limits"
  s.heads.elim (checkFail s) (checkHeads I s R)
  I.checkLowerBound R s.lowerBound s.certificate
  s.step.elim (.ok ()) (checkStep I s)

/-- All that the theorems need to know of `check`. -/
theorem of_accepted {I : Instance n} {s : Solution n} {R : Rules n}
    (accepted : check I s R = .ok ()) :
    (∀ other, I.IsAssignment other → I.Keeps R other → s.lowerBound ≤ I.makespanUnder R other) ∧
    match s.heads with
    | none => s.status = some "fail" ∧ s.makespan = none ∧ s.guarantee = none ∧
      ∃ T ∈ s.target, T < s.lowerBound
    | some head => I.IsAssignment head ∧ I.checkLimits R head = .ok () ∧
      (∀ m ∈ s.makespan, m = I.makespanUnder R head) ∧ s.status ≠ some "fail" ∧
      (s.status = some "optimal" → I.makespanUnder R head = s.lowerBound) ∧
      ∀ g ∈ s.guarantee, 0 < g ∧ I.makespanUnder R head ≤ g * s.target.getD s.lowerBound := by
  simp only [check, both_ok] at accepted
  obtain ⟨-, claims, bound, -⟩ := accepted
  refine ⟨fun _ => Instance.checkLowerBound_sound bound, ?_⟩
  clear bound
  split <;> simp_all [checkFail, checkHeads, Instance.IsAssignment, Option.any_eq_true]
  grind
