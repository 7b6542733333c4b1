import Checker.Distinct
import Checker.Problem
import Checker.RationalSums

/-! Capacities, and limits on how many jobs a machine may take. These are the terms in which the
theorems on a solution of format 4 are stated. -/

open List

/-- A limit on the jobs of each group. The crowded jobs show that no less slack will do. -/
structure Spread (n : Nat) where
  group : Fin n → Nat
  slack : Array Nat
  crowded : List (Fin n)

/-- A limit on all the jobs. -/
structure Counts (n : Nat) where
  slack : Nat
  crowded : List (Fin n)

/-- What a solution adds to its instance. `{}` adds nothing, as in formats 1 to 3. -/
structure Rules (n : Nat) where
  capacities : Option (Machine → { capacity : Rat // 0 < capacity }) := none
  /-- Only this many rows count against limits. Any others stand for dedicated load. -/
  jobs : Nat := n
  spread : Option (Spread n) := none
  counts : Option (Counts n) := none

variable {n : Nat}

namespace Rules
variable (R : Rules n)

def capacity (v : Machine) : Rat := R.capacities.elim 1 fun given => (given v).val

/-- The pools that job `j` is in: its group if there is a spread, and all jobs if there are
counts. -/
def pools (j : Fin n) : List Pool :=
  if j.val < R.jobs then
    R.spread.toList.map (fun spread => some (spread.group j)) ++ R.counts.toList.map fun _ => none
  else []

def members (pool : Pool) : List (Fin n) := (finRange n).filter (pool ∈ R.pools ·)

def slack : Pool → Nat
  | some group => R.spread.elim 0 (·.slack.getD group 0)
  | none => R.counts.elim 0 (·.slack)

end Rules

/-- How many of these jobs run on `v`. -/
def jobsOn (jobs : List (Fin n)) (head : Fin n → Machine) (v : Machine) : Nat :=
  (jobs.filter (head · = v)).length

namespace Instance
variable (I : Instance n) (R : Rules n)

/-- The highest load per capacity of a machine that has a job, or 0 without jobs. -/
def makespanUnder (head : Fin n → Machine) : Rat :=
  ((finRange n).map fun j => I.load head (head j) / R.capacity (head j)).foldr max 0

/-- Each machine that one of these jobs lists, once. -/
def hosts (jobs : List (Fin n)) : List Machine := withoutRepeats (jobs.flatMap I.machines)

/-- How many of these jobs there are for each unit of their hosts' capacity. -/
def density (jobs : List (Fin n)) : Rat := jobs.length / sumOf R.capacity (I.hosts jobs)

/-- A machine's share of a pool's jobs, by capacity and rounded up. -/
def share (pool : Pool) (v : Machine) : Nat :=
  (I.density R (R.members pool) * R.capacity v).ceil.toNat

/-- No machine takes more of the pool's jobs than its share and this slack. -/
def KeepsWith (head : Fin n → Machine) (pool : Pool) (slack : Nat) : Prop :=
  ∀ v, jobsOn (R.members pool) head v ≤ I.share R pool v + slack

/-- All the stated limits are kept. -/
def Keeps (head : Fin n → Machine) : Prop := ∀ pool, I.KeepsWith R head pool (R.slack pool)

/-- No assignment can do with less slack: for a group even on its own, and for all jobs together
with the groups' limits. -/
structure HasLeastSlack : Prop where
  spread : ∀ head group slack, I.IsAssignment head → I.KeepsWith R head (some group) slack →
    R.slack (some group) ≤ slack
  counts : ∀ head slack, I.IsAssignment head →
    (∀ group, I.KeepsWith R head (some group) (R.slack (some group))) →
    I.KeepsWith R head none slack → R.slack none ≤ slack

end Instance
