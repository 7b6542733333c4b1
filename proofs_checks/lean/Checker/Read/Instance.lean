import Checker.Problem
import Checker.Read.Text

/-! Reads an instance in the plain form, which docs/lean.md describes. -/

structure Row where
  machines : List Machine
  weight : Rat
  /-- A dedicated load that was no row of the original input, so a solution need not list it. -/
  isAdded : Bool

def toInstance (rows : Array Row) : Instance rows.size := ⟨(rows[·].machines), (rows[·].weight)⟩

/-- `a;b;c`, or `["a", "b", "c"]`. -/
def listedNames (cell : String) : Except String (List String) := do
  if !cell.startsWith "[" then return cell.splitOn ";"
  let fault := s!"{cell.quote} is not a JSON list of texts"
  let .ok (.list names) := parse json cell | throw fault
  names.toList.mapM fun | .text name => pure name | _ => throw fault

def readRow (header cells : Array String) : Except String Row := do
  if cells.size ≠ header.size then throw s!"it has {cells.size} cells, not {header.size}"
  let cell (heading : String) := trimmed (cells.getD (header.idxOf heading) "")
  let names ← if header.contains "u" then pure [cell "u", cell "v"]
    else listedNames (cell "machines")
  let machines := (names.map trimmed).eraseDups
  if machines.isEmpty || machines.contains "" then throw "a machine's name is missing"
  let weight ← toNumber "the weight" (cell "weight")
  if weight < 0 then throw s!"the weight {cell "weight"} is negative"
  return ⟨machines, weight, machines.length = 1 && cell "note" = "dedicated load"⟩

def readRows (text : String) : Except String (Array Row) := do
  let table ← parse csv text
  let header := (table.getD 0 #[]).map trimmed
  let headings := (header.toList.erase "note").mergeSort
  if headings ≠ ["u", "v", "weight"] && headings ≠ ["machines", "weight"] then
    throw "the header is neither u,v,weight nor machines,weight; `gbp2w convert` writes that form"
  (table.extract 1).mapIdxM fun i cells => (readRow header cells).mapError (s!"row {i + 1}: {·}")
