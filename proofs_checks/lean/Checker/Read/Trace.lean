import Checker.Algorithm.Step1
import Checker.Read.Solution
import Checker.Trace.Probe

/-! Reads a trace, which docs/trace.md specifies. It refuses a key that the format does not have, so
that an accepted trace holds nothing unchecked. -/

namespace Json

def toNat (what : String) : Json → Except String Nat
  | .integer (.ofNat value) => pure value
  | _ => throw s!"{what} must be a whole number >= 0"

def toMachine (what : String) (value : Json) : Except String Machine :=
  (readHead what value).mapError fun _ => s!"{what} must be a machine's name"

/-- The value under a key that must be there. -/
def field (value : Json) (key : String) : Except String Json :=
  (value.get? key).elim (throw s!"{key} is missing") pure

def requireKeysAmong (value : Json) (keys : List String) : Except String Unit := do
  let .object entries := value | throw "it must be an object"
  if let some (key, _) := entries.find? (·.1 ∉ keys) then
    throw s!"the key {key.quote} is none of {", ".intercalate keys}"

end Json

/-- Says in which part of the trace a fault lies. -/
def inside {α : Type} (place : String) (result : Except Fault α) : Except Fault α :=
  result.mapError fun
    | .unreadable fault => .unreadable s!"{place}: {fault}"
    | .rejected fault => .rejected s!"{place}: {fault}"

variable {n : Nat} (I : Instance n)

/-- An edge is named by its row, from 1. -/
def readEdge (value : Json) : Except Fault (Fin n) := do
  let row ← value.toNat "a row"
  if h : 1 ≤ row ∧ row ≤ n then
    let edge : Fin n := ⟨row - 1, by omega⟩
    if I.IsEdge edge then return edge
    throw (.rejected s!"row {row} is no edge")
  else throw (.rejected s!"the instance has no row {row}")

/-- Reads a list with an entry for each edge, in the order of the rows. -/
def byEdge {α : Type} (key : String) (read : Json → Except String α) (default : Fin n → α)
    (value : Json) : Except Fault (Vector α n) := do
  let entries ← value.toArray key
  let edges := (List.finRange n).filter (I.IsEdge ·)
  if entries.size ≠ edges.length then
    throw (.rejected s!"{key} has {entries.size} entries for {edges.length} edges")
  (edges.zip entries.toList).foldlM (init := .ofFn default) fun table (edge, entry) =>
    return table.set edge (← read entry)

def readSent : Json → Except String (Nat × Nat)
  | .list #[.integer (.ofNat first), .integer (.ofNat second)] => pure (first, second)
  | _ => throw "flow must be a list of pairs of whole numbers >= 0"

def readShift : Json → Except Fault (Shift n)
  | .list #[row, gainer, amount] =>
    return ⟨← readEdge I row, ← gainer.toMachine "the end that gains", ← amount.toNat "an amount"⟩
  | _ => throw (.unreadable "shifts must be a list of [ROW, MACHINE, AMOUNT]")

def readMove (move : Json) : Except Fault (RecordedMove n) := do
  move.requireKeysAmong ["kind", "vertex", "shifts"]
  let kinds := [("leaf", MoveKind.leaf), ("tree", .tree), ("rotation", .rotation)]
  let some kind := kinds.lookup (← (← move.field "kind").toText "kind")
    | throw (.unreadable "kind must be leaf, tree or rotation")
  let shifts ← (← (← move.field "shifts").toArray "shifts").mapM (readShift I)
  return ⟨kind, ← (← move.field "vertex").toMachine "vertex", shifts.toList⟩

def readOutcome (step : Step) (probe : Json) : Except Fault (Outcome n) := do
  let has (key : String) := (probe.get? key).isSome
  let list (key : String) := ((probe.get? key).getD (.list #[])).toArray key
  if has "cut" && has "flow" || has "heads" && !has "flow" || has "moves" && !has "heads" then
    throw (.unreadable "a probe has a cut or a flow; heads need a flow, and moves need heads")
  if !has "flow" then
    let cut ← (← list "cut").mapM (readEdge I)
    if step = .tooLarge && !cut.isEmpty then
      throw (.rejected "Step 2 has no network, and so no cut")
    return .fail cut.toList
  let flow ← byEdge I "flow" readSent (fun _ => (0, 0)) (← probe.field "flow")
  if !has "heads" then return .unrounded flow
  let moves ← (← list "moves").mapIdxM fun i move => inside s!"move {i + 1}" (readMove I move)
  let heads ← byEdge I "heads" (Json.toMachine "a head") I.firstEnd (← probe.field "heads")
  return .rounded flow moves.toList heads.get

def readProbe (probe : Json) : Except Fault (Probe n) := do
  probe.requireKeysAmong ["target", "step", "cut", "flow", "moves", "heads"]
  let name ← (← probe.field "step").toText "step"
  let steps := [Step.tooLarge, .allSmall, .lemma1, .lemma2, .lemma3, .lemma4]
  let some step := steps.find? (·.name = name)
    | throw (.unreadable s!"step {name.quote} is none of 2, 3, 4, 5.1, 5.2 and 5.3")
  return ⟨← (← probe.field "target").toNat "target", step, ← readOutcome I step probe⟩

def readTrace (document : Json) : Except Fault (Trace n) := do
  let some (.text "gbp2w-trace/1") := document.get? "format"
    | throw (.unreadable "the format is not gbp2w-trace/1")
  document.requireKeysAmong ["format", "run", "unit", "probes"]
  let some isSearch := [("search", true), ("decision", false)].lookup
      (← (← document.field "run").toText "run")
    | throw (.unreadable "run must be search or decision")
  let .list #[.integer (.ofNat (top + 1)), .integer (.ofNat (bottom + 1))] ← document.field "unit"
    | throw (.unreadable "unit must be [NUMERATOR, DENOMINATOR], with whole numbers above 0")
  let probes ← (← (← document.field "probes").toArray "probes").mapIdxM fun i probe =>
    inside s!"probe {i + 1}" (readProbe I probe)
  return ⟨mkRat (top + 1) (bottom + 1), isSearch, probes.toList⟩
