import Checker.Read.Instance

/-! Reads a solution's document, which docs/formats.md specifies. -/

/-- Why there is no `Solution` to check. -/
inductive Fault where
  | unreadable (message : String)
  | rejected (message : String)

instance : MonadLift (Except String) (Except Fault) := ⟨(·.mapError .unreadable)⟩

namespace Json

def entries : Json → List (String × Json)
  | .object entries => entries
  | _ => []

/-- The value under a key. `null` counts as absent. -/
def get? (value : Json) (key : String) : Option Json :=
  (value.entries.lookup key).filter (!· matches .null)

def toText (key : String) : Json → Except String String
  | .text value => pure value
  | _ => throw s!"{key} must be text"

def toRat (key : String) : Json → Except String Rat
  | .integer value => pure value
  | .text spelling => toNumber key spelling
  | _ => throw s!"{key} must be a number"

def toArray (key : String) : Json → Except String (Array Json)
  | .list items => pure items
  | _ => throw s!"{key} must be a list"

end Json

variable (rows : Array Row)

/-- Reads a list with an entry for each row. It may stop before the added rows. -/
def byRow {α : Type} (key : String) (read : String → Json → Except Fault α) (default : Row → α)
    (value : Json) : Except Fault (Vector α rows.size) := do
  let entries ← value.toArray key
  if entries.size ≠ rows.size && entries.size ≠ (rows.popWhile (·.isAdded)).size then
    throw (.rejected s!"{key} has {entries.size} entries for {rows.size} rows")
  let given ← entries.mapIdxM fun i => read s!"row {i + 1}"
  return .ofFn fun j => given[j.val]?.getD (default rows[j])

def readHead (place : String) : Json → Except Fault Machine
  | .text name => pure (trimmed name)
  | .integer name => pure (toString name)
  | _ => throw (.rejected s!"the head of {place} is not a name")

def readPrice (place : String) : Json → Except Fault Nat
  | .integer (.ofNat price) => pure price
  | _ => throw (.rejected s!"{place} has a price that is not a whole number >= 0")

def readNode (n : Nat) (place : String) (node : Json) : Except Fault (Node n) :=
  let malformed := Fault.unreadable <|
    place ++ " is neither {\"edge\": E} nor {\"prices\": [[E, PRICE], ...]} with whole numbers"
  let readJob (value : Json) : Except Fault (Fin n) := do
    let .integer edge := value | throw malformed
    if h : 1 ≤ edge ∧ edge ≤ n then return ⟨edge.toNat - 1, by omega⟩
    else throw (.rejected s!"{place} names row {edge}, which the instance does not have")
  match node with
  | .object [("edge", edge)] => .split <$> readJob edge
  | .object [("prices", .list pairs)] => .leaf <$> pairs.toList.mapM fun
    | .list #[edge, price@(.integer _)] => return (← readJob edge, ← readPrice place price)
    | _ => throw malformed
  | _ => throw malformed

/-- The key of `certificate` that holds the proof, in this document's format. -/
def proofKey (document : Json) : Except String String :=
  match document.entries.lookup "format" with
  | none | some (.text "gbp2w-solution/1") => pure "prices"
  | some (.text "gbp2w-solution/2") | some (.text "gbp2w-solution/3") => pure "cases"
  | _ => throw "the format is not gbp2w-solution/1, /2 or /3"

def readCertificate (document : Json) : Except Fault (Certificate rows.size) := do
  let key ← proofKey document
  let certificate := document.get? "certificate"
  let proof := (certificate.bind (·.get? key)).getD .null
  if key = "cases" then
    let nodes ← proof.toArray "certificate.cases"
    return .cases (← nodes.mapIdxM fun i => readNode rows.size s!"node {i + 1}").toList
  if certificate.isNone then return .prices []
  let prices ← byRow rows "certificate.prices" readPrice (fun _ => 0) proof
  return .prices (((List.finRange rows.size).map fun j => (j, prices[j])).filter (0 < ·.2))

def readSolution (document : Json) : Except Fault (Solution rows.size) := do
  if !document.entries.any (·.1 ∈ ["heads", "status"]) then
    throw (.unreadable "this is not a solution: it has neither \"heads\" nor \"status\"")
  let number (key : String) := (document.get? key).mapM (Json.toRat key)
  let text (key : String) := (document.get? key).mapM (Json.toText key)
  let heads ← (document.get? "heads").mapM (byRow rows "heads" readHead (·.machines.head!))
  return {
    heads := heads.map (·.get)
    makespan := ← number "makespan"
    lowerBound := (← number "lower_bound").getD 0
    certificate := ← readCertificate rows document
    status := ← text "status"
    guarantee := ← number "guarantee"
    target := ← number "target"
    step := ← text "step"
    solverBound := ← number "solver_bound"
  }

/-- The keys that `readSolution` passes over. `ids` only labels the jobs, and claims nothing. -/
def unreadKeys (document : Json) : List String :=
  let known := ["format", "heads", "makespan", "lower_bound", "certificate", "status", "guarantee",
    "target", "step", "solver_bound", "ids"]
  let inner := ((document.get? "certificate").getD .null).entries.map (·.1)
  (document.entries.map (·.1)).removeAll known ++
    (inner.removeAll (proofKey document).toOption.toList).map ("certificate." ++ ·)
