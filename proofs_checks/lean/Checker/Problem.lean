/-! The problem, and what a solution states. The theorem is in these terms alone. -/

abbrev Machine := String

/-- `n` jobs. One with two machines is an edge; one with a single machine is dedicated load. -/
structure Instance (n : Nat) where
  machines : Fin n → List Machine
  weight : Fin n → Rat

namespace Instance
variable {n : Nat} (I : Instance n)

/-- Each job runs on one of its own machines, its head. -/
def IsAssignment (head : Fin n → Machine) : Prop :=
  ∀ j, head j ∈ I.machines j

/-- The weight of the jobs that run on `v`. -/
def load (head : Fin n → Machine) (v : Machine) : Rat :=
  (((List.finRange n).filter (head · = v)).map I.weight).sum

/-- The highest load of a machine that has a job, or 0 without jobs. -/
def makespan (head : Fin n → Machine) : Rat :=
  ((List.finRange n).map fun j => I.load head (head j)).foldr max 0

/-- `opt` is the least makespan of any assignment: the paper's OPT. -/
def IsOptimum (opt : Rat) : Prop :=
  (∃ head, I.IsAssignment head ∧ I.makespan head = opt) ∧
    ∀ head, I.IsAssignment head → opt ≤ I.makespan head

end Instance

/-- The jobs that share a limit: a group by its number, or `none` for all jobs. -/
abbrev Pool := Option Nat

/-- The limit on how many of a pool's jobs a machine may take. `Limits/Rules.lean` defines it. -/
abbrev Limit := Pool × Machine

/-- A node of a proof by cases. -/
inductive Node (n : Nat) where
  | split (job : Fin n)
  | leaf (prices : List (Fin n × Nat))

/-- The proof of a lower bound. A job or a limit that is not listed has price 0. -/
inductive Certificate (n : Nat) where
  | prices (prices : List (Fin n × Nat)) (limitPrices : List (Limit × Nat))
  | cases (nodes : List (Node n))

/-- The keys of a solution's document. `none` means that it does not state that one. -/
structure Solution (n : Nat) where
  heads : Option (Fin n → Machine)
  makespan : Option Rat
  lowerBound : Rat
  certificate : Certificate n
  status : Option String
  guarantee : Option Rat
  target : Option Rat
  step : Option String
  solverBound : Option Rat
