import Checker.Limits.Check

/-! Prices on limits. A job pays a toll: the prices of the limits that it counts against. If the
limits are kept, all the tolls add up to at most each price times its limit. -/

open List

variable {n : Nat}

structure Tolls (n : Nat) where
  /-- What a job pays if it goes to a machine. -/
  toll : Fin n → Machine → Nat
  /-- A bound on what all jobs pay. -/
  most : Nat

def Rules.IsStated (R : Rules n) : Pool → Bool
  | some group => R.spread.any (group < ·.slack.size)
  | none => R.counts.isSome

def Rules.checkPriced (R : Rules n) (prices : List (Limit × Nat)) : Check :=
  requireEach prices (R.IsStated ·.1.1)
    (s!"a limit on the jobs {poolName ·.1.1} has a price, but is not stated")

namespace Instance
variable (I : Instance n) (R : Rules n)

def tollsOf (prices : List (Limit × Nat)) : Tolls n :=
  let (byLimit, densities) := (grouped prices, I.densities R)
  { toll := fun j v => total (fun limit => total id (byLimit.getD limit [])) (R.limitsAt j v)
    most := total (fun (limit, price) => R.allowed densities limit * price) prices }

/-- No job could pay a price at a machine that is no host, so such a price is left out. -/
def tolls (prices : List (Limit × Nat)) : Tolls n :=
  let hosted := Std.HashSet.ofList <| (finRange n).flatMap fun j =>
    (I.machines j).flatMap (R.limitsAt j)
  I.tollsOf R (prices.filter (·.1 ∈ hosted))

variable {I R} {head : Fin n → Machine}

theorem tollsOf_le (keeps : I.Keeps R head) (prices : List (Limit × Nat)) :
    total (fun j => (I.tollsOf R prices).toll j (head j)) (finRange n) ≤
      (I.tollsOf R prices).most := by
  have toll (j) : (I.tollsOf R prices).toll j (head j) =
      total (fun p => if p.1 ∈ R.limitsAt j (head j) then p.2 else 0) prices := by
    simp only [tollsOf, getD_grouped, total_map, total_filter, decide_eq_true_eq, id]
    rw [total_swap]
    refine total_congr fun p _ => ?_
    have := total_single (R.nodup_limitsAt j (head j)) p.1 p.2
    exact .trans (total_congr (by grind)) (this.trans (by grind))
  simp only [toll]
  rw [total_swap]
  refine total_le_total fun (limit, price) _ => ?_
  have paid := total_filter (f := fun _ => price) (xs := finRange n)
    fun j => limit ∈ R.limitsAt j (head j)
  rw [total_const fun _ _ => rfl, ← R.jobsOn_members] at paid
  simp only [decide_eq_true_eq] at paid
  simp only [← paid, allowed_eq]
  exact Nat.mul_le_mul_right _ (keeps limit.1 limit.2)

theorem tolls_le (keeps : I.Keeps R head) (prices : List (Limit × Nat)) :
    total (fun j => (I.tolls R prices).toll j (head j)) (finRange n) ≤ (I.tolls R prices).most :=
  tollsOf_le keeps _

end Instance
