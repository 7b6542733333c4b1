import Std.Data.TreeMap
import Std.Data.TreeSet
import Checker.Knapsack
import Checker.Problem
import Checker.Sums

/-! The lower bound, by prices and by cases, once all numbers are whole. -/

open List

/-- An instance in whole numbers, and for each machine the load that it is to stay below. -/
structure Scaled (n : Nat) where
  machines : Fin n → List Machine
  weight : Fin n → Nat
  bound : Machine → Nat

/-- Some jobs have been decided: each is now dedicated load of the machine that it went to. -/
structure Case (n : Nat) where
  decided : Std.TreeSet (Fin n) := {}
  dedicated : Std.TreeMap Machine Nat := {}
  overloaded : Bool := false

variable {n : Nat}

def jobName (j : Fin n) : String := s!"row {j.val + 1}"

namespace Scaled
variable (S : Scaled n)

/-- The weight that `v` gets from these jobs. -/
def load (head : Fin n → Machine) (jobs : List (Fin n)) (v : Machine) : Nat :=
  total S.weight (jobs.filter (head · = v))

/-- What a certificate refutes: an assignment in this case, with every load below its bound. -/
structure Fits (case : Case n) (head : Fin n → Machine) : Prop where
  assigns : ∀ j, head j ∈ S.machines j
  not_overloaded : case.overloaded = false
  below : ∀ jobs : List (Fin n), jobs.Nodup → (∀ j ∈ jobs, j ∉ case.decided) →
    ∀ v, case.dedicated.getD v 0 + S.load head jobs v < S.bound v

/-! ## Deciding a job -/

/-- The part of a case in which job `j` goes to `v`. -/
def assign (case : Case n) (j : Fin n) (v : Machine) : Case n :=
  let load := case.dedicated.getD v 0 + S.weight j
  ⟨case.decided.insert j, case.dedicated.insert v load, case.overloaded || S.bound v ≤ load⟩

/-- The case that holds all assignments: only the loops are decided. -/
def root (overloaded := false) : Case n :=
  (finRange n).foldl (init := { overloaded }) fun case j =>
    match S.machines j with
    | [v] => if j ∈ case.decided then case else S.assign case j v
    | _ => case

variable {S} {case : Case n} {head : Fin n → Machine}

theorem Fits.assign (fits : S.Fits case head) {j : Fin n} (undecided : j ∉ case.decided) :
    S.Fits (S.assign case j (head j)) head where
  assigns := fits.assigns
  not_overloaded := by
    simpa [Scaled.assign, load, fits.not_overloaded] using
      fits.below [j] (by simp) (by simpa) (head j)
  below jobs distinct others v := by
    simp only [Scaled.assign, Std.TreeSet.mem_insert, Std.compare_eq_iff_eq, not_or] at others
    have := fits.below (j :: jobs) (by grind) (by grind) v
    simp only [Scaled.assign, Std.TreeMap.getD_insert, Std.compare_eq_iff_eq]
    grind [load]

theorem fits_root (assigns : ∀ j, head j ∈ S.machines j)
    (below : ∀ v, S.load head (finRange n) v < S.bound v) : S.Fits S.root head := by
  apply foldlRecOn (motive := (S.Fits · head))
  · refine ⟨assigns, rfl, fun jobs distinct _ v => Nat.lt_of_le_of_lt ?_ (below v)⟩
    simpa [load] using total_le_of_nodup S.weight (distinct.filter _) (by grind)
  · intro case fits j _
    have := assigns j
    have := fits.assign (j := j)
    grind

/-! ## Prices -/

/-- Checks that no job is decided, or listed twice. -/
def checkUndecided (decided : Std.TreeSet (Fin n)) : List (Fin n) → Check
  | [] => .ok ()
  | j :: jobs => do
    require (j ∉ decided) s!"{jobName j} is a loop, or is decided or priced already"
    checkUndecided (decided.insert j) jobs

theorem checkUndecided_sound {decided : Std.TreeSet (Fin n)} {jobs : List (Fin n)}
    (h : checkUndecided decided jobs = .ok ()) : jobs.Nodup ∧ ∀ j ∈ jobs, j ∉ decided := by
  induction jobs generalizing decided with
  | nil => simp
  | cons j jobs ih =>
    simp only [checkUndecided, both_ok, require_ok] at h
    have := ih h.2
    simp only [Std.TreeSet.mem_insert, Std.compare_eq_iff_eq] at this
    grind

/-- What it costs if a job goes to a machine. The job is worth that much less there. -/
abbrev Cost (n : Nat) := Fin n → Machine → Nat

variable (S) in
/-- For each machine, the priced jobs that may run on it, at what they are worth there. -/
def itemsAt (cost : Cost n) (prices : List (Fin n × Nat)) : Std.HashMap Machine (List Item) :=
  grouped <| prices.flatMap fun (j, price) =>
    (S.machines j).map fun v => (v, ⟨S.weight j, price - cost j v⟩)

variable (S) in
/-- The sum of best(v). -/
def capacity (case : Case n) (cost : Cost n) (prices : List (Fin n × Nat)) (limit : Nat) : Nat :=
  let items := S.itemsAt cost prices
  items.keys |> total fun v =>
    best ((items.getD v []).filter (0 < ·.price)) (S.bound v - 1 - case.dedicated.getD v 0) limit

variable (S) in
/-- Checks that the prices add up to more than the machines can hold below the bound, with `spare`
on top for the costs of the priced jobs. -/
def checkPrices (case : Case n) (cost : Cost n) (spare : Int) (prices : List (Fin n × Nat))
    (limit : Nat) : Check := do
  checkUndecided case.decided (prices.map (·.1))
  let worth := total (·.2) prices
  -- With a limit of 0 no states are listed, which is quick, and often enough.
  require (case.overloaded || [0, limit].any (S.capacity case cost prices · + spare < worth))
    s!"the prices do not prove the lower bound: they add up to {worth}, which is not more than \
      the {S.capacity case cost prices limit + spare} that the machines may hold below that load"

theorem taken_among_itemsAt (assigns : ∀ j, head j ∈ S.machines j) (cost : Cost n)
    (prices : List (Fin n × Nat)) (v : Machine) :
    (prices.filter (head ·.1 = v)).map (fun (j, price) => ⟨S.weight j, price - cost j (head j)⟩) <+
      (S.itemsAt cost prices).getD v [] := by
  rw [itemsAt, getD_grouped]
  induction prices with
  | nil => simp
  | cons first prices ih =>
    rw [flatMap_cons, ← singleton_append, filter_append, filter_append, map_append, map_append]
    refine .append ?_ ih
    by_cases here : head first.1 = v
    · subst here
      simpa using ⟨_, assigns first.1, rfl, rfl⟩
    · simp [here]

/-- Why a certificate is a proof: below the bound, the machines collect every price between them,
less its job's cost. So the prices add up to at most the capacity and the costs. -/
theorem certificate_is_a_proof (fits : S.Fits case head) {prices : List (Fin n × Nat)}
    (distinct : (prices.map (·.1)).Nodup) (undecided : ∀ j ∈ prices.map (·.1), j ∉ case.decided)
    (cost : Cost n) (limit : Nat) :
    total (·.2) prices ≤
      S.capacity case cost prices limit + total (fun j => cost j (head j)) (prices.map (·.1)) := by
  suffices total (fun p => p.2 - cost p.1 (head p.1)) prices ≤ S.capacity case cost prices limit by
    refine Nat.le_trans ?_ (Nat.add_le_add_right this _)
    rw [total_map, ← total_add]
    exact total_le_total fun _ _ => by omega
  have among := taken_among_itemsAt fits.assigns cost prices
  refine Nat.le_trans (total_le_total_groups _ (head ·.1) _ _ fun job priced => ?_)
    (total_le_total fun v _ => ?_)
  · have := (among (head job.1)).subset (mem_map_of_mem (mem_filter.2 ⟨priced, by simp⟩))
    refine Std.HashMap.mem_keys.2 (Decidable.byContradiction fun absent => ?_)
    simp [Std.HashMap.getD_eq_fallback absent] at this
  · have below := fits.below _ distinct undecided v
    simp only [load, filter_map, total_map, Function.comp_def] at below
    refine Nat.le_trans ?_ (best_sound _ ((among v).filter (0 < ·.price)) ?_)
    · rw [total_filter (f := Item.price), total_map]
      exact total_le_total (by grind)
    · exact Nat.le_trans (total_sublist _ filter_sublist) (by simp only [total_map]; omega)

theorem checkPrices_sound {cost : Cost n} {spare : Int} {prices : List (Fin n × Nat)} {limit : Nat}
    (h : S.checkPrices case cost spare prices limit = .ok ())
    (enough : total (fun j => cost j (head j)) (prices.map (·.1)) ≤ spare) :
    ¬ S.Fits case head := by
  intro fits
  simp only [checkPrices, both_ok, require_ok, fits.not_overloaded] at h
  obtain ⟨distinct, undecided⟩ := checkUndecided_sound h.1
  have := certificate_is_a_proof fits distinct undecided cost
  grind [this 0, this limit]

/-! ## The costs of the loops -/

variable (S) in
/-- What the loops cost in every assignment. -/
def loopCosts (cost : Cost n) : Nat :=
  total (fun j => cost j ((S.machines j).headD ""))
    ((finRange n).filter fun j => (S.machines j).length = 1)

variable (S) in
/-- Checks that each priced job has a choice, and has only one price. -/
def checkEdges (jobs : List (Fin n)) : Check := do
  requireEach jobs (fun j => (S.machines j).length ≠ 1) (s!"{jobName ·} is a loop, but has a price")
  checkUndecided {} jobs

theorem loopCosts_add_le {jobs : List (Fin n)} (h : S.checkEdges jobs = .ok ())
    (assigns : ∀ j, head j ∈ S.machines j) (cost : Cost n) :
    S.loopCosts cost + total (fun j => cost j (head j)) jobs ≤
      total (fun j => cost j (head j)) (finRange n) := by
  simp only [checkEdges, both_ok, requireEach_ok] at h
  rw [total_split _ (fun j => (S.machines j).length = 1) (finRange n)]
  refine Nat.add_le_add (total_le_total fun j loop => ?_)
    (total_le_of_nodup _ (checkUndecided_sound h.2).1 fun j mem => by simpa using h.1 j mem)
  obtain ⟨v, one⟩ := length_eq_one_iff.1 (of_decide_eq_true (mem_filter.1 loop).2)
  have : head j = v := by simpa [one] using assigns j
  simp [one, this]

/-! ## Cases -/

/-- The states that a knapsack may keep, so that no certificate can make the checker hang. -/
def statesInLeaf : Nat := 500
def statesFor (pricedJobs : Nat) : Nat := max statesInLeaf (2500000 / pricedJobs)

variable (S)

/-- Checks that the nodes, from the one with this number on, refute a stack of cases. -/
def checkCases (number : Nat) : List (Node n) → List (Case n) → Check
  | [], [] => .ok ()
  | [], _ :: _ => .error "the proof ends before its last case"
  | _ :: _, [] => .error s!"node {number} comes after the last case"
  | .split j :: nodes, case :: cases => do
    require (j ∉ case.decided) s!"node {number}: {jobName j} is a loop, or is decided already"
    checkCases (number + 1) nodes ((S.machines j).map (S.assign case j) ++ cases)
  | .leaf prices :: nodes, case :: cases => do
    (S.checkPrices case (fun _ _ => 0) 0 prices statesInLeaf).mapError (s!"node {number}: {·}")
    checkCases (number + 1) nodes cases

/-- Checks that no assignment fits in `case`, if its costs add up to at most `most`. -/
def checkCertificate (case : Case n) (cost : Cost n) (most : Nat) : Certificate n → Check
  | .prices prices _ => do
    S.checkEdges (prices.map (·.1))
    S.checkPrices case cost (most - S.loopCosts cost) prices (statesFor prices.length)
  | .cases nodes => S.checkCases 1 nodes [case]

variable {S}

/-- Any assignment follows one path down the tree, and that path's leaf refutes it. -/
theorem cases_are_a_proof {number : Nat} {nodes : List (Node n)} {cases : List (Case n)}
    (h : S.checkCases number nodes cases = .ok ()) : ∀ case ∈ cases, ¬ S.Fits case head := by
  fun_induction checkCases with
  | case1 => simp
  | case2 | case3 => contradiction
  | case4 _ j _ case _ ih =>
    simp only [both_ok, require_ok, forall_mem_append, forall_mem_map, forall_mem_cons] at h ih ⊢
    exact ⟨fun fits => (ih h.2).1 _ (fits.assigns j) (fits.assign h.1), (ih h.2).2⟩
  | case5 _ _ _ _ _ ih =>
    simp only [both_ok, mapError_ok, forall_mem_cons] at h ⊢
    exact ⟨checkPrices_sound h.1 (by simp [total_zero]), ih h.2⟩

theorem checkCertificate_sound {cost : Cost n} {most : Nat} {certificate : Certificate n}
    (h : S.checkCertificate case cost most certificate = .ok ())
    (within : total (fun j => cost j (head j)) (finRange n) ≤ most) : ¬ S.Fits case head := by
  cases certificate with
  | cases _ => exact cases_are_a_proof h _ mem_cons_self
  | prices _ _ =>
    obtain ⟨edges, prices⟩ := both_ok.1 h
    intro fits
    have := loopCosts_add_le edges fits.assigns cost
    exact checkPrices_sound prices (by omega) fits

end Scaled
