import Checker.Moves.Plan
import Checker.Read.Solution

/-! Reads a start, and the keys `previous_heads` and `moves` of a plan, which
docs/solution-format.md specifies. -/

variable (rows : Array Row)

/-- A list with each row's machine today. `null` or an empty name marks a new job. -/
def readHomes (key : String) : Json → Except Fault (Vector (Option Machine) rows.size) :=
  let readHome (place : String) : Json → Except Fault (Option Machine)
    | .null => pure none
    | home => return (some (← readHead place home)).filter (· ≠ "")
  byRow rows key readHome fun _ => none

def readStart (document : Json) : Except String (Vector (Option Machine) rows.size) :=
  (readHomes rows "the start" document).mapError fun | .unreadable fault | .rejected fault => fault

/-- Rejects `previous_heads` if it differs from the start in a row that it lists. -/
def requireSameStart (start : Start rows.size) (value : Json) : Except Fault Unit := do
  let homes ← readHomes rows "previous_heads" value
  let listed := (List.finRange rows.size).take (← value.toArray "previous_heads").size
  if let some j := listed.find? fun j => homes[j] ≠ start j then
    throw (.rejected s!"the plan was made from another start, which differs in row {j.val + 1}")

def readMoves (isFormat4 : Bool) (moves : Json) : Except Fault (MovesClaim rows.size) := do
  requireKeys "moves" ["made", "least", "move_price", "square_price", "machine_prices"]
    (if isFormat4 then "job_prices" :: limitPriceKeys else []) moves
  let entry (key : String) := (moves.get? key).getD .null
  let number (key : String) := readWhole s!"moves.{key}" (entry key)
  let prices ← readMachinePrices "moves.machine_prices" (entry "machine_prices")
  let claim : MovesClaim rows.size := {
    made := ← number "made"
    least := ← number "least"
    movePrice := ← number "move_price"
    squarePrice := ← number "square_price"
    machinePrice := (prices.getD · 0)
    limitPrices := ← readLimitPrices "moves" moves
    jobPrices := ← (moves.get? "job_prices").mapM (readJobPrices rows "moves.job_prices")
  }
  if claim.jobPrices.isSome && (!prices.isEmpty || claim.squarePrice ≠ 0) then
    throw (.rejected "prices on jobs cannot go with prices on machines or on squares")
  return claim
