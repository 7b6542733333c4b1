import Std.Data.TreeMap
import Std.Data.TreeSet
import Checker.Knapsack
import Checker.Problem

/-! The lower bound, by prices and by cases, once all numbers are whole. -/

open List

/-- An instance in whole numbers, and the lower bound that is to be proved for it. -/
structure Scaled (n : Nat) where
  machines : Fin n → List Machine
  weight : Fin n → Nat
  bound : Nat

/-- Some jobs have been decided: each is now dedicated load of the machine that it went to. -/
structure Case (n : Nat) where
  decided : Std.TreeSet (Fin n) := {}
  dedicated : Std.TreeMap Machine Nat := {}
  overloaded : Bool := false

variable {n : Nat} {α : Type}

def jobName (j : Fin n) : String := s!"row {j.val + 1}"

namespace Scaled
variable (S : Scaled n)

/-- The weight that `v` gets from these jobs. -/
def load (head : Fin n → Machine) (jobs : List (Fin n)) (v : Machine) : Nat :=
  total S.weight (jobs.filter (head · = v))

/-- What a certificate refutes: an assignment in this case, with every load below the bound. -/
structure Fits (case : Case n) (head : Fin n → Machine) : Prop where
  assigns : ∀ j, head j ∈ S.machines j
  not_overloaded : case.overloaded = false
  below : ∀ jobs : List (Fin n), jobs.Nodup → (∀ j ∈ jobs, j ∉ case.decided) →
    ∀ v, case.dedicated.getD v 0 + S.load head jobs v < S.bound

/-! ## Deciding a job -/

/-- The part of a case in which job `j` goes to `v`. -/
def assign (case : Case n) (j : Fin n) (v : Machine) : Case n :=
  let load := case.dedicated.getD v 0 + S.weight j
  ⟨case.decided.insert j, case.dedicated.insert v load, case.overloaded || S.bound ≤ load⟩

/-- The case that holds all assignments: only the loops are decided. -/
def root : Case n :=
  (finRange n).foldl (init := { overloaded := S.bound = 0 }) fun case j =>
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
    (below : ∀ v, S.load head (finRange n) v < S.bound) : S.Fits S.root head := by
  apply foldlRecOn (motive := (S.Fits · head))
  · refine ⟨assigns, by grind [below ""], fun jobs distinct _ v => Nat.lt_of_le_of_lt ?_ (below v)⟩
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

variable (S) in
/-- For each machine, the priced jobs that may run on it. -/
def itemsAt (prices : List (Fin n × Nat)) : Std.HashMap Machine (List Item) :=
  grouped <| prices.flatMap fun (j, price) => (S.machines j).map (·, ⟨S.weight j, price⟩)

variable (S) in
/-- The sum of best(v). -/
def capacity (case : Case n) (prices : List (Fin n × Nat)) (limit : Nat) : Nat :=
  let items := S.itemsAt prices
  total (fun v => best (items.getD v []) (S.bound - 1 - case.dedicated.getD v 0) limit) items.keys

variable (S) in
/-- Checks that the prices add up to more than the machines can hold below the bound. -/
def checkPrices (case : Case n) (prices : List (Fin n × Nat)) (limit : Nat) : Check := do
  checkUndecided case.decided (prices.map (·.1))
  let prices := prices.filter (0 < ·.2)
  let worth := total (·.2) prices
  -- With a limit of 0 no states are listed, which is quick, and often enough.
  require (case.overloaded || [0, limit].any (S.capacity case prices · < worth))
    s!"the prices do not prove the lower bound: they add up to {worth}, which is not more than \
      the {S.capacity case prices limit} that the machines may hold below that load"

theorem taken_among_itemsAt (assigns : ∀ j, head j ∈ S.machines j) (prices : List (Fin n × Nat))
    (v : Machine) :
    (prices.filter (head ·.1 = v)).map (fun (j, price) => ⟨S.weight j, price⟩) <+
      (S.itemsAt prices).getD v [] := by
  rw [itemsAt, getD_grouped]
  induction prices with
  | nil => simp
  | cons first prices ih =>
    rw [flatMap_cons, ← singleton_append, filter_append, filter_append, map_append, map_append]
    refine .append ?_ ih
    by_cases here : head first.1 = v
    · simpa [here] using here ▸ assigns first.1
    · simp [here]

/-- The machines collect every price between them. -/
theorem prices_are_collected (price : α → Nat) (place : α → Machine) (machines : List Machine)
    (jobs : List α) (placed : ∀ j ∈ jobs, place j ∈ machines) :
    total price jobs ≤ total (fun v => total price (jobs.filter (place · = v))) machines := by
  induction machines generalizing jobs with
  | nil => simp_all [eq_nil_iff_forall_not_mem.2]
  | cons v machines ih =>
    rw [total_split price (place · = v), total_cons, Nat.add_le_add_iff_left]
    exact Nat.le_trans (ih _ (by grind))
      (total_le_total fun _ _ => total_sublist _ (filter_sublist.filter _))

/-- Why a certificate is a proof: below the bound, the prices add up to at most the capacity. -/
theorem certificate_is_a_proof (fits : S.Fits case head) {prices : List (Fin n × Nat)}
    (distinct : (prices.map (·.1)).Nodup) (undecided : ∀ j ∈ prices.map (·.1), j ∉ case.decided)
    (limit : Nat) : total (·.2) prices ≤ S.capacity case prices limit := by
  have among := taken_among_itemsAt fits.assigns prices
  refine Nat.le_trans (prices_are_collected _ (head ·.1) _ _ fun job priced => ?_)
    (total_le_total fun v _ => ?_)
  · have := (among (head job.1)).subset (mem_map_of_mem (mem_filter.2 ⟨priced, by simp⟩))
    refine Std.HashMap.mem_keys.2 (Decidable.byContradiction fun absent => ?_)
    simp [Std.HashMap.getD_eq_fallback absent] at this
  · have below := fits.below _ distinct undecided v
    simp only [load, filter_map, total_map, Function.comp_def] at below
    simpa using best_sound _ (among v) (by simp only [total_map]; omega)

theorem checkPrices_sound {prices : List (Fin n × Nat)} {limit : Nat}
    (h : S.checkPrices case prices limit = .ok ()) : ¬ S.Fits case head := by
  intro fits
  simp only [checkPrices, both_ok, require_ok, fits.not_overloaded] at h
  obtain ⟨distinct, undecided⟩ := checkUndecided_sound h.1
  have priced := (filter_sublist (p := (0 < ·.2)) (l := prices)).map (·.1)
  have := certificate_is_a_proof fits (distinct.sublist priced) (undecided · <| priced.subset ·)
  grind [this 0, this limit]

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
    (S.checkPrices case prices statesInLeaf).mapError (s!"node {number}: {·}")
    checkCases (number + 1) nodes cases

def checkCertificate : Certificate n → Check
  | .prices prices => S.checkPrices S.root prices (statesFor prices.length)
  | .cases nodes => S.checkCases 1 nodes [S.root]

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
    exact ⟨checkPrices_sound h.1, ih h.2⟩

theorem checkCertificate_sound {certificate : Certificate n}
    (h : S.checkCertificate certificate = .ok ()) : ¬ S.Fits S.root head :=
  match certificate with
  | .prices _ => checkPrices_sound h
  | .cases _ => cases_are_a_proof h _ mem_cons_self

end Scaled
