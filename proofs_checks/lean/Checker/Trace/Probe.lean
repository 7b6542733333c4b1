import Checker.Algorithm.GB2W
import Checker.Trace.Moves

/-! Checks one run of GB2W(T). The definition lets a step FAIL only if its network has no saturating
flow, which no checker can see by looking. So a FAIL comes with a cut: some edges that have more
units than their ends can pass on. That serves for all of Lemma 4's FAILs too, since an overfull
component of big edges is such a cut. -/

open List

/-- The paper's number for the step. -/
def Step.name : Step → String
  | .tooLarge => "2"
  | .allSmall => "3"
  | .lemma1 => "4"
  | .lemma2 => "5.1"
  | .lemma3 => "5.2"
  | .lemma4 => "5.3"

namespace Graph
variable {n : Nat} (G : Graph n) (T : Nat) (N : Network n) (x : Shares n)

def checkFlow : Check := do
  let buffered (v : Machine) := total (x · v) ((G.edgesAt v).filter N.buffered)
  let all (v : Machine) := total (x · v) (G.edgesAt v)
  requireEach G.edges (fun e => x e (G.u e) + x e (G.v e) = N.units e)
    fun e => s!"{jobName e} sends {x e (G.u e) + x e (G.v e)} units, and has {N.units e}"
  requireEach G.vertices (fun v => buffered v ≤ N.buffer v)
    fun v => s!"the buffer of {v.quote} gets {buffered v} units, and can pass on {N.buffer v}"
  requireEach G.vertices (fun v => all v ≤ N.capacity v)
    fun v => s!"{v.quote} gets {all v} units, and can pass on {N.capacity v}"

def checkCut (cut : List (Fin n)) : Check :=
  let listed := Std.HashSet.ofList cut
  let units := total N.units (G.edges.filter listed.contains)
  let through := total (G.throughput N listed.contains) G.vertices
  require (through < units)
    s!"the cut does not block the flow: its edges have {units} units, and their ends can pass on \
      {through}"

def checkMatching (head : Heads n) : Check := do
  G.checkOrientation head
  requireEach G.edges (fun e => N.units e ≤ 2 * x e (head e))
    fun e => s!"{jobName e} goes to {(head e).quote}, which got less than half of its units"
  requireDistinct (s!"two big edges are matched to {·.quote}")
    ((G.edges.filter N.buffered).map head)

def checkRounding (flow : Flow n) (moves : List (RecordedMove n)) (head : Heads n) : Check :=
  if (G.step T).HasMoves then G.checkMoves T head 1 flow G.vertices moves
  else do
    require moves.isEmpty s!"Step {(G.step T).name} rounds by a matching, and makes no moves"
    G.checkMatching (G.network T) (G.shares flow) head

def checkProbe (probe : Probe n) : Check := do
  let T := probe.target
  require (probe.step = G.step T)
    s!"the step is stated as {probe.step.name}, but is {(G.step T).name}"
  require (probe.step = .tooLarge → !probe.succeeds) "Step 2 has no flow: it always FAILs"
  match probe.outcome with
  | .fail cut => if probe.step = .tooLarge then .ok () else G.checkCut (G.network T) cut
  | .unrounded flow => G.checkFlow (G.network T) (G.shares flow)
  | .rounded flow moves head => do
    G.checkFlow (G.network T) (G.shares flow)
    G.checkRounding T flow moves head

variable {G T N x} {head : Heads n} {moves : List (RecordedMove n)}

theorem checkFlow_sound (h : G.checkFlow N x = .ok ()) : G.Saturates N x := by
  simp only [checkFlow, both_ok, requireEach_ok] at h
  refine ⟨h.1, fun v => ?_, fun v => ?_⟩ <;> by_cases mem : v ∈ G.vertices
  · exact h.2.1 v mem
  · simp [edgesAt_eq_nil mem]
  · exact h.2.2 v mem
  · simp [edgesAt_eq_nil mem]

theorem checkCut_sound {cut : List (Fin n)} (h : G.checkCut N cut = .ok ()) :
    ¬ ∃ x, G.Saturates N x :=
  fun ⟨_, flow⟩ => Nat.not_le.2 (require_ok.1 h) (flow.le_throughput _)

theorem checkRounding_sound {flow : Flow n} (h : G.checkRounding T flow moves head = .ok ()) :
    G.RoundsTo T (G.shares flow) moves head := by
  unfold checkRounding at h
  split at h
  next has => exact (if_pos has).mpr (checkMoves_sound h leavesAmong_vertices)
  next lacks =>
    simp only [checkMatching, both_ok, require_ok, checkOrientation_ok, requireEach_ok] at h
    exact (if_neg lacks).mpr ⟨by simpa using h.1, h.2.1, h.2.2.1, (requireDistinct_sound h.2.2.2).1⟩

/-- In Step 5.3 every saturating flow solves LP1, so a trace need not say which edges were oriented
away from cycles. -/
theorem solvesLP1_of_step (step : G.step T = .lemma4) (flow : G.Saturates (G.weightNetwork T) x) :
    G.SolvesLP1 T x := by
  have range := G.step_range T
  rw [step] at range
  exact away_from_cycles (by grind [both_fit range, G.r_le_s]) flow

theorem fails_of_blocked (blocked : ¬ ∃ x, G.Saturates (G.network T) x) : G.GB2W T none := by
  unfold GB2W
  cases step : G.step T <;> simp only [network, step] at blocked ⊢
  case lemma4 => exact .fail fun ⟨x, solves⟩ => blocked ⟨x, solves.toSaturates⟩
  all_goals exact .fail blocked

theorem succeeds_of_rounded (passes : G.step T ≠ .tooLarge) (flow : G.Saturates (G.network T) x)
    (rounded : G.RoundsTo T x moves head) : G.GB2W T (some head) := by
  unfold GB2W
  cases step : G.step T <;>
    simp only [RoundsTo, Step.HasMoves, network, step, reduceCtorEq, or_self, or_true, true_or,
      reduceIte] at flow rounded ⊢
  case tooLarge => exact passes step
  case allSmall => exact .success flow rounded.rounds
  case lemma4 => exact .success (solvesLP1_of_step step flow) rounded.rounds
  all_goals exact .success flow rounded.2

/-- A saturating flow can always be rounded, so a search need not do it to know of a success. -/
theorem succeeds_of_flow (passes : G.step T ≠ .tooLarge) (flow : G.Saturates (G.network T) x) :
    ∃ head, G.GB2W T (some head) := by
  match (G.gb2w_decides T).runs with
  | ⟨some head, ran⟩ => exact ⟨head, ran⟩
  | ⟨none, failed⟩ =>
    have range := G.step_range T
    unfold GB2W at failed ⊢
    cases step : G.step T <;> simp only [network, step] at flow failed range ⊢
    case tooLarge => exact absurd step passes
    case lemma4 =>
      exact (rounding_exists (both_fit range) (flow.conditions (passes_iff.2 passes).q_le)).imp
        fun _ => .success (solvesLP1_of_step step flow)
    all_goals cases failed with | fail blocked => exact (blocked ⟨x, flow⟩).elim

theorem checkProbe_sound {probe : Probe n} (h : G.checkProbe probe = .ok ()) : G.IsRun probe := by
  obtain ⟨T, step, outcome⟩ := probe
  simp only [checkProbe, both_ok, require_ok] at h
  obtain ⟨rfl, fails, h⟩ := h
  refine ⟨rfl, ?_⟩
  cases outcome with
  | fail cut =>
    by_cases large : G.step T = .tooLarge
    · simp [GB2W, large]
    · exact fails_of_blocked (checkCut_sound (by simpa only [if_neg large] using h))
  | unrounded flow =>
    have flow := checkFlow_sound h
    exact ⟨succeeds_of_flow (by simpa [Probe.succeeds] using fails) flow, flow⟩
  | rounded flow moves head =>
    have flow := checkFlow_sound (both_ok.1 h).1
    have rounded := checkRounding_sound (both_ok.1 h).2
    exact ⟨succeeds_of_rounded (by simpa [Probe.succeeds] using fails) flow rounded, flow, rounded⟩

end Graph
