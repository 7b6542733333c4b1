import Lean.Util.CollectAxioms
import Lean.Elab.Command
import Checker.Limits.Soundness
import Checker.Moves.Soundness
import Checker.Soundness
import Checker.Trace.Soundness

/-! `lake build Axioms` prints the axioms that the main theorems rest on. It fails if anything in
the files behind them rests on more than Lean's usual three, as a gap in a proof would. -/

#print axioms soundness
#print axioms fail_is_right
#print axioms guarantee_holds
#print axioms success_is_right
#print axioms optimal_is_right

#print axioms soundness_under_rules
#print axioms slack_is_least
#print axioms guarantee_holds_under_rules
#print axioms optimal_is_right_under_rules

#print axioms run_exists
#print axioms run_fails_rightly
#print axioms run_succeeds_rightly
#print axioms theorem5
#print axioms search_bounds_optimum
#print axioms search_exists
#print axioms optimum_exists
#print axioms one_network_suffices

#print axioms trace_is_a_run
#print axioms trace_is_within

#print axioms Instance.prices_bound_moves
#print axioms moves_are_right
#print axioms moves_are_right_under_rules

open Lean in
run_cmd do
  let header := (← getEnv).header
  let usual := [``propext, ``Classical.choice, ``Quot.sound]
  for file in header.moduleNames, contents in header.moduleData do
    if (`Checker).isPrefixOf file then
      for name in contents.constNames do
        if let some other := (← collectAxioms name).find? (· ∉ usual) then
          throwError "{name} rests on {other}"
  logInfo m!"nothing rests on more than {usual}"
