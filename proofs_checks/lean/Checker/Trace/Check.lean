import Checker.Algorithm.Step1
import Checker.Trace.Probe

/-! `checkTrace`, the function that the program runs on a trace. It scales the instance by the
trace's unit, checks each probe, and then checks that their targets are those of a search. -/

open List Graph

variable {n : Nat}

/-! ## Step 1 -/

namespace Instance
variable (I : Instance n) (unit : Rat)

def checkScalable : Check := do
  let edges := (finRange n).filter (I.IsEdge ·)
  let r := (edges.map I.weight).headD 0
  let s := ((edges.map I.weight).find? (· ≠ r)).getD r
  require (0 < unit) "the unit is not positive"
  requireEach (finRange n) (I.machines · ≠ []) (s!"{jobName ·} has no machine")
  requireEach (finRange n)
    (fun j => I.weight j ≠ 0 → ∀ z ∈ I.machines j, z = I.firstEnd j ∨ z = I.secondEnd j)
    (s!"GB2W is for jobs with at most two machines, and {jobName ·} has more")
  requireEach edges (fun e => I.weight e = r ∨ I.weight e = s)
    fun e => s!"GB2W is for two weights, and {jobName e} has a third: \
      {I.weight e} beside {r} and {s}"
  requireEach edges (fun e => IsMultiple unit (I.weight e))
    (s!"the weight of {jobName ·} is no whole multiple of the unit {unit}")
  requireEach I.dedicatedLoads.toList (IsMultiple unit ·.2)
    (s!"the dedicated load of {·.1.quote} is no whole multiple of the unit {unit}")

variable {I unit}

theorem checkScalable_sound (h : I.checkScalable unit = .ok ()) : I.Scalable unit := by
  simp only [checkScalable, both_ok, require_ok, requireEach_ok, mem_filter, mem_finRange, true_and,
    forall_const, decide_eq_true_eq] at h
  obtain ⟨positive, some_machine, two_ends, two_weights, edges, loads⟩ := h
  refine ⟨positive, some_machine, two_ends, ⟨_, _, two_weights⟩, edges, fun z => ?_⟩
  rw [Std.HashMap.getD_eq_getD_getElem?]
  cases found : I.dedicatedLoads[z]? with
  | none => simpa using isMultiple_mul unit 0
  | some load => exact loads (z, load) (Std.HashMap.mem_toList_iff_getElem?_eq_some.2 found)

end Instance

/-! ## The probes, and the search -/

variable (G : Graph n)

def checkProbes (number : Nat) : List (Probe n) → Check
  | [] => .ok ()
  | probe :: probes => do
    (G.checkProbe probe).mapError (s!"probe {number}, at T = {probe.target}: {·}")
    checkProbes (number + 1) probes

/-- Checks that each target lies between the last FAIL and the last success, and that those two end
as neighbours. `low` is one more than the last target that FAILed. -/
def checkSearch (number low : Nat) (high : Option (Probe n)) : List (Probe n) → Check
  | [] =>
    match high with
    | none => .error "the search ends without a success"
    | some last => do
      require (last.target = low)
        s!"the search ends too soon: {last.target} succeeds, but {last.target - 1} has not FAILed"
      require last.heads.isSome "the last success has no heads"
  | probe :: probes => do
    require (low ≤ probe.target ∧ ∀ last ∈ high, probe.target < last.target)
      s!"probe {number}: T = {probe.target} is not between the last FAIL and the last success"
    if probe.succeeds then checkSearch (number + 1) low probe probes
    else checkSearch (number + 1) (probe.target + 1) high probes

def checkDecision : List (Probe n) → Check
  | [probe] => require (probe.succeeds → probe.heads.isSome) "the success has no heads"
  | probes => .error s!"a decision has one probe, and this has {probes.length}"

def checkTrace (I : Instance n) (trace : Trace n) : Check :=
  match scalable : I.checkScalable trace.unit with
  | .error fault => .error fault
  | .ok () => do
    checkProbes (I.toGraph (I.checkScalable_sound scalable)) 1 trace.probes
    if trace.isSearch then checkSearch 1 0 none trace.probes else checkDecision trace.probes

variable {G} {number : Nat} {probes : List (Probe n)}

theorem checkProbes_sound (h : checkProbes G number probes = .ok ()) :
    ∀ probe ∈ probes, G.IsRun probe := by
  induction probes generalizing number with
  | nil => simp
  | cons probe probes ih =>
    simp only [checkProbes, both_ok, mapError_ok] at h
    exact forall_mem_cons.2 ⟨checkProbe_sound h.1, ih h.2⟩

/-- A run succeeds with its own heads if it has any, and otherwise with some. -/
theorem Graph.IsRun.outcome {probe : Probe n} (run : G.IsRun probe) :
    if probe.succeeds then ∃ head, G.GB2W probe.target (some head) ∧ ∀ own ∈ probe.heads, own = head
    else G.GB2W probe.target none := by
  obtain ⟨T, step, _ | _ | _⟩ := probe
  · exact run.2
  · exact run.2.1.imp fun _ ran => ⟨ran, nofun⟩
  · exact ⟨_, run.2.1, by simp [Probe.heads]⟩

/-- `state` is the last success with heads for it, which exist even where the trace has none. -/
theorem checkSearch_sound {low : Nat} {state : Option (Probe n × Heads n)}
    (h : checkSearch number low (state.map (·.1)) probes = .ok ())
    (runs : ∀ probe ∈ probes, G.IsRun probe)
    (probed : Probed G.GB2W low (state.map fun last => (last.1.target, last.2)))
    (own : ∀ last ∈ state, ∀ head ∈ last.1.heads, head = last.2) :
    ∃ last head, (probes.reverse.find? Probe.succeeds).or (state.map (·.1)) = some last ∧
      last.heads = some head ∧ G.Search last.target head := by
  induction probes generalizing number low state with
  | nil =>
    obtain _ | ⟨last, head⟩ := state
    · contradiction
    simp only [checkSearch, Option.map_some, both_ok, require_ok, Option.isSome_iff_exists] at h
    obtain ⟨rfl, _, heads⟩ := h
    obtain rfl := own _ rfl _ heads
    exact ⟨last, _, rfl, heads, probed⟩
  | cons probe probes ih =>
    simp only [checkSearch, both_ok, require_ok] at h
    obtain ⟨⟨above, below⟩, h⟩ := h
    obtain ⟨run, runs⟩ := forall_mem_cons.1 runs
    have outcome := run.outcome
    replace below : ∀ last ∈ state.map fun last => (last.1.target, last.2),
        probe.target < last.1 := by
      cases state with
      | none => nofun
      | some => simpa using below
    split at h <;> rename_i succeeds
    · obtain ⟨head, ran, same⟩ := (if_pos succeeds).mp outcome
      simpa [succeeds] using ih (state := some (probe, head)) h runs
        (probed.success above below ran) (by simpa using same)
    · simpa [succeeds] using ih h runs (probed.fail above below ((if_neg succeeds).mp outcome)) own
