import Checker.Limits.Soundness
import Checker.Moves.Soundness
import Checker.Read.Moves
import Checker.Read.Rules
import Checker.Read.Trace
import Checker.Soundness
import Checker.Trace.Soundness

/-! `gbp2w-check` reads its files, runs the checks that the theorems are about, and prints the
verdict. -/

def usage : String := "usage: gbp2w-check INSTANCE.csv SOLUTION.json [--start START.json]
   or: gbp2w-check INSTANCE.csv --trace TRACE.json"

def counted (count : Nat) (noun : String) : String :=
  s!"{count} {noun}{if count = 1 then "" else "s"}"

/-- Says what the theorems make of an accepted solution. -/
def proved {n : Nat} (I : Instance n) (s : Solution n) (R : Rules n) : String :=
  let within := if R.spread.isSome || R.counts.isSome then " within the limits" else ""
  match s.heads.map (I.highestLoad · R) with
  | none =>
    s!"no assignment has makespan {s.target.getD 0} or less; the optimum is at least {s.lowerBound}"
  | some makespan =>
    let stated := s!"makespan {makespan}{if R.capacities.isSome then " per capacity" else ""}"
    if makespan = s.lowerBound then s!"{stated} is optimal{within}"
    else if s.lowerBound ≤ 0 then s!"{stated}{within}; no lower bound is proved"
    else s!"{stated}, and the optimum{within} is at least {s.lowerBound}"

def provedOfMoves (made least : Nat) : String :=
  if made = least then s!"{counted made "move"}, the fewest"
  else if least = 0 then counted made "move"
  else s!"{counted made "move"}; no plan as good has fewer than {least}"

/-- Says what the theorems make of an accepted trace, in the instance's own unit. -/
def provedOfTrace {n : Nat} (I : Instance n) (trace : Trace n) : String :=
  let moves :=
    total (match ·.outcome with | .rounded _ moves _ => moves.length | _ => 0) trace.probes
  let target := total (·.target) trace.probes * trace.unit
  match trace.isSearch, trace.answer with
  | true, some (T, head) =>
    s!"a run of the search, with {counted trace.probes.length "probe"} and {counted moves "move"}; \
      makespan {I.highestLoad head}, and the optimum is at least {T * trace.unit}"
  | false, some (_, head) =>
    s!"a run of GB2W at target {target}, with {counted moves "move"}; makespan {I.highestLoad head}"
  | _, none => s!"a run of GB2W at target {target}, which FAILs; the optimum is above {target}"

/-- The work on one document. It ends early with the reason for a rejection. -/
abbrev Verdict := ExceptT String IO

def badInput {α : Type} (message : String) : Verdict α := throwThe IO.Error (.userError message)

def readFile {α : Type} (path : String) (read : String → Except String α) : Verdict α := do
  let some text := String.fromUTF8? (← IO.FS.readBinFile path)
    | badInput s!"{path}: the text is not UTF-8"
  match read text with
  | .ok value => pure value
  | .error fault => badInput s!"{path}: {fault}"

def contents {α : Type} (path : String) : Except Fault α → Verdict α
  | .ok value => pure value
  | .error (.rejected fault) => throw fault
  | .error (.unreadable fault) => badInput s!"{path}: {fault}"

def verifySolution (instancePath solutionPath : String) (startPath : Option String) :
    Verdict String := do
  let rows ← readFile instancePath readRows
  let document ← readFile solutionPath (parse json)
  let start ← startPath.mapM (readFile · (parse json · >>= readStart rows))
  let I := toInstance rows
  let s ← contents solutionPath (readSolution rows document)
  let R ← contents solutionPath (readRules rows document)
  let claim ← contents solutionPath <|
    (start *> document.get? "moves").mapM (readMoves rows (isFormat4 document))
  liftExcept (check I s R)
  let mut verdict := proved I s R
  if let some start := start then
    if let some previous := document.get? "previous_heads" then
      contents solutionPath (requireSameStart rows start.get previous)
    match s.heads, claim with
    | some head, some claim =>
      liftExcept (checkPlan I start.get head claim R)
      verdict := s!"{verdict}; {provedOfMoves claim.made claim.least}"
    | some head, none => verdict := s!"{verdict}; {provedOfMoves (Start.moves start.get head) 0}"
    | none, some _ => throw "there are no heads, so there are no moves"
    | none, none => pure ()
  let checkedByStart := if start.isSome then ["moves", "previous_heads"] else []
  for key in (unreadKeys document).removeAll checkedByStart do
    IO.eprintln s!"warning: {key.quote} was not checked"
  if s.solverBound.isSome then IO.eprintln "warning: solver_bound is a claim without a proof"
  return verdict

def verifyTrace (instancePath tracePath : String) : Verdict String := do
  let I := toInstance (← readFile instancePath readRows)
  let trace ← contents tracePath (readTrace I (← readFile tracePath (parse json)))
  liftExcept (checkTrace I trace)
  return provedOfTrace I trace

def verify : List String → Verdict String
  | [instancePath, "--trace", tracePath] => verifyTrace instancePath tracePath
  | [instancePath, path, "--start", startPath] => verifySolution instancePath path startPath
  | [_, "--trace"] | [_, "--start"] => badInput usage
  | [instancePath, path] => verifySolution instancePath path none
  | _ => badInput usage

/-- The exit status is 0 if the document is verified, 1 if it is rejected, and 2 on bad input. -/
def main (arguments : List String) : IO UInt32 := do
  try
    match ← (verify arguments).run with
    | .ok verdict => IO.println s!"verified: {verdict}" *> pure 0
    | .error fault => IO.println s!"rejected: {fault}" *> pure 1
  catch error =>
    IO.eprintln s!"error: {error}"
    return 2
