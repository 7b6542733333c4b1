import Checker.Read.Solution
import Checker.Soundness

/-! `gbp2w-check INSTANCE.csv SOLUTION.json`: reads both files, and runs `check`. -/

/-- Says what the theorems make of an accepted solution. -/
def proved {n : Nat} (I : Instance n) (s : Solution n) : String :=
  match s.heads.map I.highestLoad with
  | none =>
    s!"no assignment has makespan {s.target.getD 0} or less; the optimum is at least {s.lowerBound}"
  | some makespan =>
    if makespan = s.lowerBound then s!"makespan {makespan} is optimal"
    else if s.lowerBound ≤ 0 then s!"makespan {makespan}; no lower bound is proved"
    else s!"makespan {makespan}, and the optimum is at least {s.lowerBound}"

def readFile {α : Type} (path : String) (read : String → Except String α) : IO α := do
  let some text := String.fromUTF8? (← IO.FS.readBinFile path)
    | throw (.userError s!"{path}: the text is not UTF-8")
  IO.ofExcept ((read text).mapError (s!"{path}: {·}"))

def verify (instancePath solutionPath : String) : IO UInt32 := do
  let rows ← readFile instancePath readRows
  let document ← readFile solutionPath (parse json)
  let I := toInstance rows
  let reject (fault : String) : IO UInt32 := IO.println s!"rejected: {fault}" *> pure 1
  match readSolution rows document with
  | .error (.unreadable fault) => throw (.userError s!"{solutionPath}: {fault}")
  | .error (.rejected fault) => reject fault
  | .ok s =>
    if let .error fault := check I s then return ← reject fault
    for key in unreadKeys document do IO.eprintln s!"warning: {key.quote} was not checked"
    if s.solverBound.isSome then IO.eprintln "warning: solver_bound is a claim without a proof"
    IO.println s!"verified: {proved I s}"
    return 0

/-- The exit status is 0 if the solution is verified, 1 if it is rejected, and 2 on bad input. -/
def main (arguments : List String) : IO UInt32 := do
  try
    let [instancePath, solutionPath] := arguments
      | throw (.userError "usage: gbp2w-check INSTANCE.csv SOLUTION.json")
    verify instancePath solutionPath
  catch error =>
    IO.eprintln s!"error: {error}"
    return 2
