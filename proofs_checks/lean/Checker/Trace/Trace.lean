import Checker.Algorithm.Definition

/-! What a trace states, and what it means for that to be true. A trace records the choices that one
implementation of GB2W made: its targets, flows, matchings and moves. It is true if those very
choices are allowed by the rules in `Algorithm/Definition.lean`. docs/trace.md has the format. -/

open Graph

/-- `amount` of an edge's weight goes to the end `gainer`, from the other end. -/
structure Shift (n : Nat) where
  edge : Fin n
  gainer : Machine
  amount : Nat

inductive MoveKind where
  | leaf | tree | rotation

/-- `vertex` is the leaf, or the vertex at which a rotation's cycle begins. -/
structure RecordedMove (n : Nat) where
  kind : MoveKind
  vertex : Machine
  shifts : List (Shift n)

/-- For each edge, what it sends to its first end and to its second. -/
abbrev Flow (n : Nat) := Vector (Nat × Nat) n

/-- A search needs only the flow to know that a probe succeeds, so it may leave it `unrounded`. -/
inductive Outcome (n : Nat) where
  | fail (cut : List (Fin n))
  | unrounded (flow : Flow n)
  | rounded (flow : Flow n) (moves : List (RecordedMove n)) (head : Heads n)

/-- One run of GB2W(T). -/
structure Probe (n : Nat) where
  target : Nat
  step : Step
  outcome : Outcome n

/-- Targets and weights are whole multiples of `unit`. A trace that is no search has one probe. -/
structure Trace (n : Nat) where
  unit : Rat
  isSearch : Bool
  probes : List (Probe n)

variable {n : Nat}

/-- Steps 3 and 5.3 round their flow by moves, and Steps 4, 5.1 and 5.2 by a matching. -/
abbrev Step.HasMoves (step : Step) : Prop := step = .allSmall ∨ step = .lemma4

def Probe.succeeds (probe : Probe n) : Bool := !probe.outcome matches .fail _

def Probe.heads (probe : Probe n) : Option (Heads n) :=
  match probe.outcome with
  | .rounded _ _ head => some head
  | _ => none

/-- The target and the heads of the last success, if it was rounded. -/
def Trace.answer (trace : Trace n) : Option (Nat × Heads n) :=
  (trace.probes.reverse.find? Probe.succeeds).bind fun last => last.heads.map (last.target, ·)

namespace Graph
variable (G : Graph n) (T : Nat)

def shares (flow : Flow n) : Shares n := fun e z =>
  if z = G.u e then flow[e].1 else if z = G.v e then flow[e].2 else 0

/-- The arc along which a shift sends weight. -/
def arc (shift : Shift n) : Arc n := ⟨shift.edge, G.other shift.edge shift.gainer⟩

/-- The network of the step that applies at `T`. -/
def network : Network n :=
  match G.step T with
  | .lemma1 => G.slotNetwork T 1
  | .lemma2 => G.slotNetwork T (T / G.r)
  | .lemma3 => G.slotNetwork T (if G.r + G.s ≤ T then T / G.r - 1 else T / G.r)
  | _ => G.weightNetwork T

/-- Each recorded move, with just its arcs and amounts, is a `Move`, and they end at `head`. -/
inductive Replays : Shares n → List (RecordedMove n) → Heads n → Prop
  | done {x head} : G.IsOrientation head → (∀ e ∈ G.edges, x e (head e) = G.weight e) →
    Replays x [] head
  | move {x move moves head} (amount : Arc n → Nat) :
    (∀ shift ∈ move.shifts, shift.amount = amount (G.arc shift)) →
    G.Move T x (G.shift x (move.shifts.map G.arc) amount) →
    Replays (G.shift x (move.shifts.map G.arc) amount) moves head → Replays x (move :: moves) head

/-- The step's rounding leads from this flow to these heads. -/
def RoundsTo (x : Shares n) (moves : List (RecordedMove n)) (head : Heads n) : Prop :=
  if (G.step T).HasMoves then G.Replays T x moves head
  else moves = [] ∧ G.Matches (G.network T) x head

/-- The probe is a run of GB2W, by the step, the flow and the rounding that it records. -/
def IsRun (probe : Probe n) : Prop :=
  let T := probe.target
  probe.step = G.step T ∧
    match probe.outcome with
    | .fail _ => G.GB2W T none
    | .unrounded flow => (∃ head, G.GB2W T (some head)) ∧ G.Saturates (G.network T) (G.shares flow)
    | .rounded flow moves head => G.GB2W T (some head) ∧
      G.Saturates (G.network T) (G.shares flow) ∧ G.RoundsTo T (G.shares flow) moves head

end Graph
