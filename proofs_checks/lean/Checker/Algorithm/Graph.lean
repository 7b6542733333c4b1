import Checker.Problem
import Checker.RationalSums
import Checker.Sums

/-! The input of GB2W: a multigraph with two whole weights, and any dedicated loads. Step 1 makes it
from an `Instance`, by `ScalesTo`. The jobs keep their numbers, so an orientation of the graph is an
assignment of the instance as it stands. -/

open List

/-- Job `j` joins `u j` and `v j`, and is an edge if they differ. Any other job has no choice to
make, and counts only in `q`, the dedicated load of its machine.

The fields from `vertices` to `s` follow from the first four, by the equations below them. They are
stored so that the checker of traces can evaluate the very definitions that the theorems are
about. -/
structure Graph (n : Nat) where
  (u v : Fin n → Machine)
  weight : Fin n → Nat
  q : Machine → Nat
  vertices : List Machine
  edges : List (Fin n)
  edgesAt : Machine → List (Fin n)
  (r s : Nat)
  nodup_vertices : vertices.Nodup
  ends_mem : ∀ j, u j ∈ vertices ∧ v j ∈ vertices
  edges_eq : edges = (finRange n).filter fun j => u j ≠ v j
  edgesAt_eq : ∀ z, edgesAt z = edges.filter fun e => z = u e ∨ z = v e
  q_outside : ∀ z, z ∉ vertices → q z = 0
  r_eq : r = (edges.map weight).min?.getD 0
  s_eq : s = highest (edges.map weight)
  two_weights : ∀ e ∈ edges, 0 < weight e ∧ (weight e = r ∨ weight e = s)

/-- Step 1: `G` is `I` in whole multiples of `unit`. A job of weight 0 stays at one machine. Only
the sum of a machine's loops must be whole, so two loops of weight 1 suit the unit 2. -/
structure Instance.ScalesTo {n : Nat} (I : Instance n) (unit : Rat) (G : Graph n) : Prop where
  positive : 0 < unit
  ends : ∀ j, G.u j ∈ I.machines j ∧ G.v j ∈ I.machines j
  only_ends : ∀ j, I.weight j ≠ 0 → ∀ z ∈ I.machines j, z = G.u j ∨ z = G.v j
  weight : ∀ e ∈ G.edges, I.weight e = G.weight e * unit
  dedicated : ∀ z,
    sumOf I.weight ((finRange n).filter fun j => G.u j = z ∧ G.v j = z) = G.q z * unit

/-- For each job, the machine that takes it. -/
abbrev Heads (n : Nat) := Fin n → Machine

/-- `x e v` is what edge `e` sends to its end `v`. In LP1 that is p_e x_ev, a part of its weight. -/
abbrev Shares (n : Nat) := Fin n → Machine → Nat

/-- An edge with a direction, which leads away from the end `tail`. -/
structure Arc (n : Nat) where
  edge : Fin n
  tail : Machine
  deriving DecidableEq, Hashable

/-- The part of an arc's edge that its tail holds. -/
abbrev Shares.atTail {n : Nat} (x : Shares n) (a : Arc n) : Nat := x a.edge a.tail

/-- Each arc of a closed walk, paired with the next one. The last is paired with the first. -/
def turns {α : Type} (cycle : List α) : List (α × α) := cycle.zip (cycle.tail ++ cycle.take 1)

namespace Graph
variable {n : Nat} (G : Graph n) (T : Nat)

def IsOrientation (head : Heads n) : Prop := ∀ j, head j = G.u j ∨ head j = G.v j

def load (head : Heads n) (v : Machine) : Nat :=
  G.q v + total G.weight ((G.edgesAt v).filter (head · = v))

/-- OPT ≤ T: some orientation keeps every load within `T`. -/
def Feasible : Prop := ∃ head, G.IsOrientation head ∧ ∀ v, G.load head v ≤ T

/-- The end of `e` that is not `z`. -/
def other (e : Fin n) (z : Machine) : Machine :=
  if z = G.u e then G.v e else if z = G.v e then G.u e else z

abbrev head (a : Arc n) : Machine := G.other a.edge a.tail

abbrev Big (e : Fin n) : Prop := T < 2 * G.weight e

abbrev Split (x : Shares n) (e : Fin n) : Prop := 0 < x e (G.u e) ∧ 0 < x e (G.v e)

/-! A subgraph is given by its edges at each vertex. These are G_B, G_x, and their common part. -/

def bigAt (v : Machine) : List (Fin n) := (G.edgesAt v).filter (G.Big T ·)

def splitAt (x : Shares n) (v : Machine) : List (Fin n) := (G.edgesAt v).filter (G.Split x ·)

def bigSplitAt (x : Shares n) (v : Machine) : List (Fin n) := (G.bigAt T v).filter (G.Split x ·)

/-- A cycle of the subgraph `H`, as its arcs in order. Two parallel edges are a cycle. -/
structure IsCycle (H : Machine → List (Fin n)) (cycle : List (Arc n)) : Prop where
  within : ∀ a ∈ cycle, a.edge ∈ H a.tail
  simple : (cycle.map (·.tail)).Nodup
  closed : ∀ turn ∈ turns cycle, turn.2.tail = G.head turn.1 ∧ turn.2.edge ≠ turn.1.edge

/-- The arcs of the walks in `H` that begin with `first`, and never turn back along an edge. -/
inductive Onward (H : Machine → List (Fin n)) (first : Arc n) : Arc n → Prop
  | first : Onward H first first
  | next {a e} : Onward H first a → e ∈ H (G.head a) → e ≠ a.edge → Onward H first ⟨e, G.head a⟩

/-- The shares after `amount a` has gone along each of the arcs, from its tail to its head. -/
def shift (x : Shares n) (arcs : List (Arc n)) (amount : Arc n → Nat) : Shares n := fun e v =>
  if ⟨e, v⟩ ∈ arcs then x e v - amount ⟨e, v⟩
  else if ⟨e, G.other e v⟩ ∈ arcs then x e v + amount ⟨e, G.other e v⟩
  else x e v

end Graph
