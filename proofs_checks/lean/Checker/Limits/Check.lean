import Checker.Certificate
import Checker.Limits.Rules

/-! `checkLimits`: the heads keep the limits, and each slack is the least possible.

A slack is the least if, with one less, some crowded jobs outnumber the places on their machines. -/

open List

variable {n : Nat} {I : Instance n} {R : Rules n} {head : Fin n → Machine}

/-! ## Without capacities and limits -/

theorem Rules.capacity_pos (R : Rules n) (v : Machine) : 0 < R.capacity v := by
  unfold capacity
  cases R.capacities with
  | none => exact (by decide : (0 : Rat) < 1)
  | some given => exact (given v).property

@[simp] theorem Instance.makespanUnder_nothing : I.makespanUnder {} head = I.makespan head := by
  have whole (x : Rat) : x / 1 = x := by grind
  simp [makespanUnder, makespan, Rules.capacity, whole]

@[simp] theorem Instance.keeps_nothing : I.Keeps {} head := by
  intro pool v
  simp [jobsOn, Rules.members, Rules.pools, filter_eq_nil_iff.2]

/-! ## The limits in numbers -/

namespace Rules

theorem nodup_pools (R : Rules n) (j : Fin n) : (R.pools j).Nodup := by
  unfold pools
  cases R.spread <;> cases R.counts <;> split <;> simp

/-- The limits that job `j` counts against if it goes to `v`. -/
def limitsAt (R : Rules n) (j : Fin n) (v : Machine) : List Limit := (R.pools j).map (·, v)

theorem nodup_limitsAt (R : Rules n) (j : Fin n) (v : Machine) : (R.limitsAt j v).Nodup :=
  nodup_map_of_injective (R.nodup_pools j) (by simp)

theorem jobsOn_members (R : Rules n) (head : Fin n → Machine) (limit : Limit) :
    jobsOn (R.members limit.1) head limit.2 =
      ((finRange n).filter fun j => limit ∈ R.limitsAt j (head j)).length := by
  rw [jobsOn, members, filter_filter]
  exact congrArg _ (filter_congr (by grind [limitsAt]))

/-- The most jobs that a limit allows, given each pool's density. -/
def allowed (R : Rules n) (densities : Std.HashMap Pool Rat) (limit : Limit) : Nat :=
  (densities.getD limit.1 0 * R.capacity limit.2).ceil.toNat + R.slack limit.1

end Rules

def poolName : Pool → String
  | some group => s!"of group {group}"
  | none => "in all"

namespace Instance

def densities (I : Instance n) (R : Rules n) : Std.HashMap Pool Rat :=
  (indexBy R.pools (finRange n)).map fun _ => I.density R

theorem allowed_eq (limit : Limit) :
    R.allowed (I.densities R) limit = I.share R limit.1 limit.2 + R.slack limit.1 := by
  rw [Rules.allowed, densities, getD_map_lists (by simp [density, Rat.div_def]),
    getD_indexBy R.nodup_pools]
  simp [share, Rules.members]

/-! ## The heads keep the limits -/

def checkKept (R : Rules n) (allowed : Limit → Nat) (head : Fin n → Machine) : Check :=
  let jobs := indexBy (fun j => R.limitsAt j (head j)) (finRange n)
  requireEach jobs.keys (fun limit => (jobs.getD limit []).length ≤ allowed limit) fun limit =>
    s!"machine {limit.2.quote} has {(jobs.getD limit []).length} jobs {poolName limit.1}, \
      above its limit of {allowed limit}"

theorem checkKept_sound (h : checkKept R (R.allowed (I.densities R)) head = .ok ()) :
    I.Keeps R head := by
  intro pool v
  simp only [checkKept, requireEach_ok, Std.HashMap.mem_keys, allowed_eq] at h
  have indexed := getD_indexBy (fun j => R.nodup_limitsAt j (head j)) (finRange n) (pool, v)
  rw [R.jobsOn_members head (pool, v)]
  by_cases used : (pool, v) ∈ indexBy (fun j => R.limitsAt j (head j)) (finRange n)
  · grind [h _ used]
  · grind [Std.HashMap.getD_eq_fallback (fallback := []) used]

/-! ## The slack is the least -/

/-- The pigeonhole principle, for jobs and their hosts. -/
theorem length_le_places (assigns : I.IsAssignment head) {jobs : List (Fin n)}
    {places : Machine → Nat} (fit : ∀ v, jobsOn jobs head v ≤ places v) :
    jobs.length ≤ total places (I.hosts jobs) :=
  Nat.le_trans (length_le_total_groups head (I.hosts jobs) jobs fun j mem =>
    mem_withoutRepeats.2 (mem_flatMap.2 ⟨j, mem, assigns j⟩)) (total_le_total fun v _ => fit v)

theorem KeepsWith.some_jobs {pool : Pool} {slack : Nat} (keeps : I.KeepsWith R head pool slack)
    {jobs : List (Fin n)} (distinct : jobs.Nodup) (among : ∀ j ∈ jobs, pool ∈ R.pools j)
    (v : Machine) : jobsOn jobs head v ≤ I.share R pool v + slack :=
  Nat.le_trans (length_le_of_nodup (distinct.filter _) (by grind [Rules.members])) (keeps v)

variable (I R)

def checkCrowded (crowded : List (Fin n)) : Check := do
  requireDistinct (s!"{jobName ·} is crowded twice") crowded
  requireEach crowded (·.val < R.jobs) (s!"{jobName ·} is crowded, but is no job")

def slackFault (pool : Pool) : String :=
  s!"the slack {R.slack pool} for the jobs {poolName pool} is not shown to be the least: \
    with one less, the crowded jobs have places enough"

def checkSpread (allowed : Limit → Nat) (spread : Spread n) : Check := do
  requireEach (finRange n) (fun j => j.val < R.jobs → spread.group j < spread.slack.size)
    fun j => s!"{jobName j} is in group {spread.group j}, which has no slack"
  checkCrowded R spread.crowded
  let byPool := indexBy R.pools spread.crowded
  requireEach (range spread.slack.size)
    (fun group => 0 < R.slack (some group) →
      total (fun v => allowed (some group, v) - 1) (I.hosts (byPool.getD (some group) [])) <
        (byPool.getD (some group) []).length)
    (slackFault R <| some ·)

/-- For each machine, the groups of those jobs that list it. -/
def groupsAt (spread : Spread n) (jobs : List (Fin n)) : Std.HashMap Machine (List Nat) :=
  grouped (jobs.flatMap fun j => (I.machines j).map (·, spread.group j))

def checkCounts (allowed : Limit → Nat) (counts : Counts n) : Check := do
  checkCrowded R counts.crowded
  let groups := R.spread.map (I.groupsAt · counts.crowded)
  let places (v : Machine) := groups.elim (allowed (none, v) - 1) fun groups =>
    min (allowed (none, v) - 1)
      (total (fun group => allowed (some group, v)) (withoutRepeats (groups.getD v [])))
  require (0 < counts.slack → total places (I.hosts counts.crowded) < counts.crowded.length)
    (slackFault R none)

def checkLimits (head : Fin n → Machine) : Check := do
  let densities := I.densities R
  R.spread.elim (.ok ()) (I.checkSpread R (R.allowed densities))
  checkKept R (R.allowed densities) head
  R.counts.elim (.ok ()) (I.checkCounts R (R.allowed densities))

variable {I R}

theorem checkSpread_sound {spread : Spread n} (stated : R.spread = some spread)
    (h : I.checkSpread R (R.allowed (I.densities R)) spread = .ok ()) {group slack : Nat}
    (assigns : I.IsAssignment head) (keeps : I.KeepsWith R head (some group) slack) :
    R.slack (some group) ≤ slack := by
  simp only [checkSpread, checkCrowded, both_ok, requireEach_ok, getD_indexBy R.nodup_pools,
    allowed_eq, mem_range] at h
  obtain ⟨-, ⟨distinct, -⟩, crowded⟩ := h
  refine Nat.le_of_not_lt fun less => ?_
  have listed : group < spread.slack.size := by grind [Rules.slack]
  refine Nat.not_le.2 (crowded group listed (by omega)) (length_le_places assigns fun v => ?_)
  exact Nat.le_trans (keeps.some_jobs ((requireDistinct_sound distinct).1.filter _) (by simp) v)
    (by omega)

/-- A machine takes no more of some jobs than the limits of their groups allow. -/
theorem jobsOn_le_groups {spread : Spread n} (stated : R.spread = some spread)
    (assigns : I.IsAssignment head)
    (keeps : ∀ group, I.KeepsWith R head (some group) (R.slack (some group)))
    {jobs : List (Fin n)} (distinct : jobs.Nodup) (counted : ∀ j ∈ jobs, j.val < R.jobs)
    (v : Machine) :
    jobsOn jobs head v ≤ total (fun group => I.share R (some group) v + R.slack (some group))
      (withoutRepeats ((I.groupsAt spread jobs).getD v [])) := by
  refine Nat.le_trans (length_le_total_groups spread.group _ _ fun j mem => ?_)
    (total_le_total fun group _ => ?_)
  · simp only [mem_withoutRepeats, groupsAt, getD_grouped, mem_map, mem_filter, mem_flatMap]
      at mem ⊢
    exact ⟨(head j, spread.group j), ⟨⟨j, mem.1, _, assigns j, rfl⟩, mem.2⟩, rfl⟩
  · have := (keeps group).some_jobs (distinct.filter (spread.group · = group))
      (by grind [Rules.pools]) v
    simpa only [jobsOn, filter_filter, Bool.and_comm] using this

theorem checkCounts_sound {counts : Counts n} (stated : R.counts = some counts)
    (h : I.checkCounts R (R.allowed (I.densities R)) counts = .ok ()) {slack : Nat}
    (assigns : I.IsAssignment head)
    (groups : ∀ group, I.KeepsWith R head (some group) (R.slack (some group)))
    (keeps : I.KeepsWith R head none slack) : R.slack none ≤ slack := by
  simp only [checkCounts, checkCrowded, both_ok, requireEach_ok, require_ok, allowed_eq] at h
  obtain ⟨⟨distinct, counted⟩, crowded⟩ := h
  replace distinct := (requireDistinct_sound distinct).1
  have same : R.slack none = counts.slack := by simp [Rules.slack, stated]
  refine Nat.le_of_not_lt fun less =>
    Nat.not_le.2 (crowded (by omega)) (length_le_places assigns fun v => ?_)
  have inAll := keeps.some_jobs distinct (by grind [Rules.pools]) v
  cases spread : R.spread with
  | none => simp only [Option.map_none, Option.elim_none]; omega
  | some _ =>
    exact Nat.le_min.2 ⟨by omega, jobsOn_le_groups spread assigns groups distinct counted v⟩

theorem checkLimits_sound (h : I.checkLimits R head = .ok ()) :
    I.Keeps R head ∧ I.HasLeastSlack R := by
  simp only [checkLimits, both_ok] at h
  obtain ⟨spread, kept, counts⟩ := h
  refine ⟨checkKept_sound kept, fun _ _ _ assigns keeps => ?_, fun _ _ assigns groups keeps => ?_⟩
  · cases stated : R.spread with
    | none => simp [Rules.slack, stated]
    | some _ => exact checkSpread_sound stated (by simpa [stated] using spread) assigns keeps
  · cases stated : R.counts with
    | none => simp [Rules.slack, stated]
    | some _ => exact checkCounts_sound stated (by simpa [stated] using counts) assigns groups keeps

end Instance
