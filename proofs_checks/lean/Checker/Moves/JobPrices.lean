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

/-- `v` could run just these jobs in a plan within `T`. They include those that have no other
machine. -/
structure CanTake (T : Rat) (v : Machine) (taken : Fin n → Bool) : Prop where
  own : ∀ j, taken j → v ∈ I.machines j
  dedicated : ∀ j, I.machines j = [v] → taken j
  within : sumOf I.weight ((finRange n).filter taken) ≤ T

variable {I} {T : Rat} {head : Fin n → Machine}

/-- The general form. A job may have any cost at each machine, and a machine any cost for its
load. -/
theorem prices_bound_costs (price : Fin n → Rat) (cost : Fin n → Machine → Rat)
    (loadCost : Rat → Rat) (best : Machine → Rat)
    (most : ∀ v taken, I.CanTake T v taken →
      sumOf (fun j => price j - cost j v) ((finRange n).filter taken) -
        loadCost (sumOf I.weight ((finRange n).filter taken)) ≤ best v)
    (assigns : I.IsAssignment head) (within : I.makespan head ≤ T) :
    sumOf price (finRange n) - sumOf best I.allMachines ≤
      sumOf (fun j => cost j (head j)) (finRange n) +
        sumOf (fun v => loadCost (I.load head v)) I.allMachines := by
  have earned (v) : sumOf (fun j => price j - cost j (head j)) ((finRange n).filter (head · = v)) -
      loadCost (I.load head v) ≤ best v := by
    rw [sumOf_congr (g := fun j => price j - cost j v) (by grind)]
    exact most v (head · = v) ⟨fun j => by grind [assigns j], fun j => by grind [assigns j],
      Rat.le_trans (load_le_makespan v) within⟩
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
  have bound := prices_bound_costs price (start.cost · · * 1) (fun _ => 0) best
    (fun v taken fits => by simpa [Rat.sub_eq_add_neg, Rat.add_zero] using most v taken fits)
    assigns within
  rwa [sumOf_cost, sumOf_zero (f := fun _ => 0) (by simp), Rat.mul_one, Rat.add_zero] at bound

end Instance
