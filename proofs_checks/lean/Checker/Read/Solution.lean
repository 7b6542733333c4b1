import Std.Data.HashMap
import Checker.Read.Instance

/-! Reads a solution's document, which docs/solution-format.md specifies. -/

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

def readWhole (what : String) : Json → Except Fault Nat
  | .integer (.ofNat value) => pure value
  | .integer _ => throw (.rejected s!"{what} is negative")
  | _ => throw (.unreadable s!"{what} must be a whole number")

/-- Refuses an object that lacks a needed key, or has one that is neither needed nor optional. -/
def requireKeys (key : String) (needed optional : List String) (value : Json) :
    Except String Unit :=
  let more := if optional.isEmpty then "" else s!", and perhaps {", ".intercalate optional}"
  if ((value.entries.map (·.1)).removeAll optional).isPerm needed then pure ()
  else throw s!"{key} must have just the keys {", ".intercalate needed}{more}"

/-- Reads a list of pairs, each of a different machine and a value. -/
def readByMachine {α : Type} (key what : String) (value : Json)
    (read : Machine → Json → Except Fault α) : Except Fault (Std.HashMap Machine α) := do
  let malformed := Fault.unreadable s!"{key} must be a list of [MACHINE, {what}]"
  let .list pairs := value | throw malformed
  pairs.foldlM (init := {}) fun values pair => do
    let .list #[name, entry] := pair | throw malformed
    let .ok machine := readHead "" name | throw malformed
    if machine ∈ values then throw (.unreadable s!"{key} has {machine.quote} twice")
    return values.insert machine (← read machine entry)

def readMachinePrices (key : String) (value : Json) : Except Fault (Std.HashMap Machine Nat) :=
  readByMachine key "PRICE" value fun machine => readWhole s!"the price of {machine.quote}"

/-- Reads a price for each row, and lists those above 0. -/
def readJobPrices (key : String) (value : Json) : Except Fault (List (Fin rows.size × Nat)) := do
  let prices ← byRow rows key readPrice (fun _ => 0) value
  return ((List.finRange rows.size).map fun j => (j, prices[j])).filter (0 < ·.2)

def limitPriceKeys : List String := ["group_prices", "count_prices"]

/-- Reads the prices on limits in `certificate` or in `moves`. -/
def readLimitPrices (key : String) (value : Json) : Except Fault (List (Limit × Nat)) := do
  let listed (inner : String) := (value.get? inner).getD (.list #[])
  let malformed := Fault.unreadable s!"{key}.group_prices must be a list of [GROUP, MACHINE, PRICE]"
  let .list triples := listed "group_prices" | throw malformed
  let mut prices : Std.HashMap Limit Nat := {}
  for triple in triples do
    let .list #[number, name, price] := triple | throw malformed
    let .ok machine := readHead "" name | throw malformed
    let group ← readWhole "a priced group's number" number
    if (some group, machine) ∈ prices then
      throw (.unreadable s!"{key}.group_prices has group {group} at {machine.quote} twice")
    prices := prices.insert (some group, machine) (← readWhole "a limit's price" price)
  let onCounts ← readMachinePrices s!"{key}.count_prices" (listed "count_prices")
  return prices.toList ++ onCounts.toList.map fun (machine, price) => ((none, machine), price)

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

def isFormat4 (document : Json) : Bool :=
  document.get? "format" matches some (.text "gbp2w-solution/4")

/-- The key of `certificate` that holds the proof, in this document's format. -/
def proofKey (document : Json) : Except String String :=
  match document.entries.lookup "format" with
  | none | some (.text "gbp2w-solution/1") => pure "prices"
  | some (.text "gbp2w-solution/2") | some (.text "gbp2w-solution/3") => pure "cases"
  | some (.text "gbp2w-solution/4") =>
    pure (if (document.get? "certificate" >>= (·.get? "cases")).isSome then "cases" else "prices")
  | _ => throw "the format is not gbp2w-solution/1, /2, /3 or /4"

def readCertificate (document : Json) : Except Fault (Certificate rows.size) := do
  let key ← proofKey document
  let certificate := document.get? "certificate"
  let proof := (certificate.bind (·.get? key)).getD .null
  let limitPrices ←
    if isFormat4 document then readLimitPrices "certificate" (certificate.getD .null) else pure []
  if key = "cases" then
    if isFormat4 document && (certificate.bind (·.get? "prices")).isSome then
      throw (.rejected "the lower bound has both prices and cases; one proof is enough")
    if !limitPrices.isEmpty then
      throw (.rejected "prices on limits cannot go with a proof by cases")
    let nodes ← proof.toArray "certificate.cases"
    return .cases (← nodes.mapIdxM fun i => readNode rows.size s!"node {i + 1}").toList
  if certificate.isNone then return .prices [] []
  return .prices (← readJobPrices rows "certificate.prices" proof) limitPrices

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

/-- The keys that `readSolution` and `readRules` pass over. `ids` and `machines` are only labels,
and claim nothing. -/
def unreadKeys (document : Json) : List String :=
  let known := ["format", "heads", "makespan", "lower_bound", "certificate", "status", "guarantee",
    "target", "step", "solver_bound", "ids", "machines"]
  let (rules, proofs) :=
    if isFormat4 document then
      (["capacities", "spread", "counts"], "prices" :: "cases" :: limitPriceKeys)
    else ([], (proofKey document).toOption.toList)
  let inner := ((document.get? "certificate").getD .null).entries.map (·.1)
  (document.entries.map (·.1)).removeAll (known ++ rules) ++
    (inner.removeAll proofs).map ("certificate." ++ ·)
