import Checker.Distinct
import Checker.Problem
import Checker.RationalSums

/-! A plan is an assignment that is reached from a start. These are the terms in which the theorems
on its moves are stated. A move is here a job that changes its machine, and no step of a
rounding. -/

open List

/-- The machine that each job is on today, or `none` if the job is new. It need not be one of the
job's own machines, as when a machine is to be emptied. -/
abbrev Start (n : Nat) := Fin n → Option Machine

/-- What a plan states about its moves, with the prices that prove `least`. -/
structure MovesClaim (n : Nat) where
  (made least movePrice squarePrice : Nat)
  machinePrice : Machine → Nat
  limitPrices : List (Limit × Nat)
  /-- If there are these, they are the proof, in place of the prices on machines and squares. -/
  jobPrices : Option (List (Fin n × Nat))

variable {n : Nat}

/-- 1 if job `j` has to move to get to `v`, and otherwise 0. Placing a new job is no move. -/
def Start.cost (start : Start n) (j : Fin n) (v : Machine) : Nat :=
  if (start j).any (· ≠ v) then 1 else 0

def Start.moves (start : Start n) (head : Fin n → Machine) : Nat :=
  total (fun j => start.cost j (head j)) (finRange n)

/-- Each machine that some job lists, once. -/
def Instance.allMachines (I : Instance n) : List Machine :=
  withoutRepeats ((finRange n).flatMap I.machines)

/-- The sum of the loads' squares. The lower it is, the more even is the plan. -/
def Instance.squares (I : Instance n) (head : Fin n → Machine) : Rat :=
  sumOf (fun v => I.load head v ^ 2) I.allMachines
