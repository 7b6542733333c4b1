import Checker.Limits.Rules
import Checker.Read.Solution

/-! Reads the keys `capacities`, `spread` and `counts`, which docs/solution-format.md specifies. -/

variable (rows : Array Row)

def readCapacities (value : Json) :
    Except Fault (Machine → { capacity : Rat // 0 < capacity }) := do
  let given ← readByMachine "capacities" "CAPACITY" value fun machine entry => do
    let capacity ← entry.toRat s!"the capacity of {machine.quote}"
    if positive : 0 < capacity then return ⟨capacity, positive⟩
    else throw (.rejected s!"the capacity of {machine.quote} is not above 0")
  for row in rows do
    if let some machine := row.machines.find? (· ∉ given) then
      throw (.rejected s!"machine {machine.quote} has no capacity")
  return (given.getD · ⟨1, by decide⟩)

def readWholes (key : String) (value : Option Json) : Except Fault (Array Nat) := do
  (← (value.getD .null).toArray key).mapM (readWhole s!"an entry of {key}")

def readCrowded (key : String) (value : Json) : Except Fault (List (Fin rows.size)) := do
  let listed ← readWholes s!"{key}.crowded" (value.get? "crowded" <|> some (.list #[]))
  listed.toList.mapM fun row =>
    if h : 1 ≤ row ∧ row ≤ rows.size then pure ⟨row - 1, by omega⟩
    else throw (.rejected s!"{key}.crowded names row {row}, which the instance does not have")

def readSpread (jobs : Nat) (value : Json) : Except Fault (Spread rows.size) := do
  requireKeys "spread" ["groups", "slack"] ["crowded", "names"] value
  let groups ← readWholes "spread.groups" (value.get? "groups")
  if groups.size ≠ jobs then
    throw (.rejected s!"spread.groups has {groups.size} entries for {jobs} jobs")
  return {
    group := (groups.getD ·.val 0)
    slack := ← readWholes "spread.slack" (value.get? "slack")
    crowded := ← readCrowded rows "spread" value
  }

def readCounts (value : Json) : Except Fault (Counts rows.size) := do
  requireKeys "counts" ["slack"] ["crowded"] value
  return {
    slack := ← readWhole "counts.slack" ((value.get? "slack").getD .null)
    crowded := ← readCrowded rows "counts" value
  }

def readRules (document : Json) : Except Fault (Rules rows.size) := do
  if !isFormat4 document then return {}
  let jobs := match document.get? "heads" with
    | some (.list heads) => heads.size
    | _ => rows.size
  return {
    capacities := ← (document.get? "capacities").mapM (readCapacities rows)
    jobs
    spread := ← (document.get? "spread").mapM (readSpread rows jobs)
    counts := ← (document.get? "counts").mapM (readCounts rows)
  }
