import Checker.Moves.Plan
import Checker.Read.Solution

/-! Reads a start, and the key `moves` of a plan, which docs/formats.md specifies. -/

/-- A list with each row's machine today. `null` or an empty name marks a new job. -/
def readStart (rows : Array Row) (document : Json) :
    Except String (Vector (Option Machine) rows.size) :=
  let readHome (place : String) : Json → Except Fault (Option Machine)
    | .null => pure none
    | home => return (some (← readHead place home)).filter (· ≠ "")
  (byRow rows "the start" readHome (fun _ => none) document).mapError
    fun | .unreadable fault | .rejected fault => fault

def readMoves (moves : Json) : Except Fault MovesClaim := do
  let keys := ["made", "least", "move_price", "square_price", "machine_prices"]
  if !(moves.entries.map (·.1)).isPerm keys then
    throw (.unreadable s!"moves must have just the keys {", ".intercalate keys}")
  let whole (what : String) : Json → Except Fault Nat
    | .integer (.ofNat value) => pure value
    | .integer _ => throw (.rejected s!"{what} is negative")
    | _ => throw (.unreadable s!"{what} must be a whole number")
  let number (key : String) := whole s!"moves.{key}" ((moves.get? key).getD .null)
  let malformed := Fault.unreadable "moves.machine_prices must be a list of [MACHINE, PRICE]"
  let some (.list pairs) := moves.get? "machine_prices" | throw malformed
  let mut prices : Std.HashMap Machine Nat := {}
  for pair in pairs do
    let .list #[name, price] := pair | throw malformed
    let .ok machine := readHead "" name | throw malformed
    if machine ∈ prices then throw (.unreadable s!"moves.machine_prices has {machine.quote} twice")
    prices := prices.insert machine (← whole s!"the price of {machine.quote}" price)
  return {
    made := ← number "made"
    least := ← number "least"
    movePrice := ← number "move_price"
    squarePrice := ← number "square_price"
    machinePrice := (prices.getD · 0)
  }
