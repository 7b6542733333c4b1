import Checker.Algorithm.Incidence
import Checker.Distinct
import Checker.Scaling

/-! Step 1 turns an instance into a graph in whole numbers. Every instance with two weights has a
unit in which that can be done, and loads in the graph are then loads in the instance, divided by
the unit. That is what carries Theorem 5 from graphs over to the definitions in `Problem.lean`. -/

open List

namespace Instance
variable {n : Nat} (I : Instance n)

/-- The instances of the paper. A job has one machine or two, and those with two weigh `r` or `s`.
A job with one machine is dedicated load, and may have any weight. So that nothing need be left out
of a real instance, a job of weight 0 is allowed too, with any number of machines. -/
structure HasTwoWeights : Prop where
  nonnegative : ∀ j, 0 ≤ I.weight j
  some_machine : ∀ j, I.machines j ≠ []
  jobs : ∃ r s, ∀ j, I.weight j = 0 ∨ (∃ v, I.machines j = [v]) ∨
    (∃ u v, I.machines j = [u, v]) ∧ (I.weight j = r ∨ I.weight j = s)

/-! ## Loads are kept -/

variable {I} {unit : Rat} {G : Graph n} {head : Heads n}

theorem ScalesTo.isAssignment (scaled : I.ScalesTo unit G) (orients : G.IsOrientation head) :
    I.IsAssignment head := fun j => by grind [orients j, scaled.ends j]

theorem ScalesTo.load_eq (scaled : I.ScalesTo unit G) (orients : G.IsOrientation head)
    (z : Machine) : I.load head z = G.load head z * unit := by
  have edges := sumOf_multiples (xs := (G.edgesAt z).filter (head · = z)) fun e mem =>
    scaled.weight e (Graph.edge_of_mem (mem_filter.1 mem).1)
  rw [Graph.load, Rat.natCast_add, Rat.add_mul, ← scaled.dedicated, ← edges, load, ← sumOf]
  simp only [G.edgesAt_eq, G.edges_eq, sumOf_filter, ← sumOf_add]
  exact sumOf_congr fun j _ => by grind [orients j]

/-- An assignment has the loads of an orientation, as they differ only in jobs of weight 0. -/
theorem ScalesTo.exists_orientation (scaled : I.ScalesTo unit G) (assigns : I.IsAssignment head) :
    ∃ same, G.IsOrientation same ∧ ∀ z, I.load same z = I.load head z := by
  refine ⟨fun j => if head j = G.v j then G.v j else G.u j, fun j => by grind, fun z => ?_⟩
  simp only [load, ← sumOf.eq_1, sumOf_filter]
  exact sumOf_congr fun j _ => by grind [fun h => scaled.only_ends j h _ (assigns j)]

theorem makespan_le {limit : Rat} (nonnegative : 0 ≤ limit) (h : ∀ v, I.load head v ≤ limit) :
    I.makespan head ≤ limit := by
  rw [makespan]
  induction finRange n <;> grind

/-- If OPT > T in the graph, then OPT ≥ T + 1, as its loads are whole. -/
theorem ScalesTo.lower_bound (scaled : I.ScalesTo unit G) {low : Nat}
    (least : ∀ T, G.Feasible T → low ≤ T) (assigns : I.IsAssignment head) :
    low * unit ≤ I.makespan head := by
  obtain ⟨same, orients, loads⟩ := scaled.exists_orientation assigns
  obtain ⟨z, full⟩ : ∃ z, low ≤ G.load same z := Classical.byContradiction fun none => by
    have := least (low - 1) ⟨same, orients, fun z => by grind [not_exists.1 none z]⟩
    grind [not_exists.1 none ""]
  refine Rat.le_trans ?_ (load_le_makespan z)
  rw [← loads, scaled.load_eq orients]
  exact Rat.mul_le_mul_of_nonneg_right (Rat.natCast_le_natCast.2 full)
    (Rat.le_of_lt scaled.positive)

theorem ScalesTo.upper_bound (scaled : I.ScalesTo unit G) {limit : Nat}
    (orients : G.IsOrientation head) (within : ∀ v, G.load head v ≤ limit) :
    I.makespan head ≤ limit * unit := by
  have positive := Rat.le_of_lt scaled.positive
  refine makespan_le (Rat.mul_nonneg Rat.natCast_nonneg positive) fun z => ?_
  rw [scaled.load_eq orients]
  exact Rat.mul_le_mul_of_nonneg_right (Rat.natCast_le_natCast.2 (within z)) positive

/-! ## The graph of an instance -/

variable (I)

def firstEnd (j : Fin n) : Machine := (I.machines j).headD ""

/-- A job of weight 0 is no edge, so both of its ends are its first machine. -/
def secondEnd (j : Fin n) : Machine :=
  if I.weight j = 0 then I.firstEnd j else (I.machines j).getLastD ""

abbrev IsEdge (j : Fin n) : Prop := I.firstEnd j ≠ I.secondEnd j

/-- The dedicated load of each machine. -/
def dedicatedLoads : Std.HashMap Machine Rat :=
  groupSums I.weight I.firstEnd ((finRange n).filter (¬ I.IsEdge ·))

/-- What it takes for the instance to be a graph with two weights that are whole in this unit. -/
structure Scalable (unit : Rat) : Prop where
  positive : 0 < unit
  some_machine : ∀ j, I.machines j ≠ []
  two_ends : ∀ j, I.weight j ≠ 0 → ∀ z ∈ I.machines j, z = I.firstEnd j ∨ z = I.secondEnd j
  two_weights : ∃ r s, ∀ e, I.IsEdge e → I.weight e = r ∨ I.weight e = s
  whole_edges : ∀ e, I.IsEdge e → IsMultiple unit (I.weight e)
  whole_loads : ∀ z, IsMultiple unit (I.dedicatedLoads.getD z 0)

variable {I}

/-- If a list has only two values, they are its least and its highest. -/
theorem least_or_highest {values : List Nat} {r s x : Nat} (two : ∀ y ∈ values, y = r ∨ y = s)
    (mem : x ∈ values) : x = values.min?.getD 0 ∨ x = highest values := by
  obtain ⟨low, least⟩ := Option.isSome_iff_exists.1 (isSome_min?_of_mem mem)
  obtain ⟨high, most⟩ := Option.isSome_iff_exists.1 (isSome_max?_of_mem mem)
  have := (min?_eq_some_iff.1 least).2 x mem
  have := (max?_eq_some_iff.1 most).2 x mem
  have := two _ (min?_mem least)
  have := two _ (max?_mem most)
  have := two x mem
  simp only [highest, least, most, Option.getD_some]
  omega

/-- Step 1. The tables are made once, so that each look-up in the graph is quick. -/
def toGraph (h : I.Scalable unit) : Graph n :=
  let us := Vector.ofFn I.firstEnd
  let vs := Vector.ofFn I.secondEnd
  let weights := Vector.ofFn fun j => inUnits unit (I.weight j)
  let loads := I.dedicatedLoads
  let edges := (finRange n).filter (I.IsEdge ·)
  let incident := grouped (edges.flatMap fun e => [(us[e], e), (vs[e], e)])
  { u := (us[·]), v := (vs[·]), weight := (weights[·]), edges
    q z := inUnits unit (loads.getD z 0)
    vertices := withoutRepeats ((finRange n).flatMap fun j => [us[j], vs[j]])
    edgesAt z := incident.getD z []
    r := (edges.map (weights[·])).min?.getD 0
    s := highest (edges.map (weights[·]))
    nodup_vertices := nodup_withoutRepeats
    ends_mem j := by simp only [mem_withoutRepeats, mem_flatMap]; exact ⟨⟨j, by simp⟩, j, by simp⟩
    edges_eq := by simp [edges, us, vs]
    edgesAt_eq z := by
      have apart : ∀ e ∈ edges, us[e] ≠ vs[e] := by simp [edges, us, vs]
      simp only [incident, getD_grouped]
      generalize edges = some at apart
      induction some with
      | nil => rfl
      | cons e some ih =>
        rw [flatMap_cons, filter_append, map_append, ih fun e mem => apart e (.tail _ mem)]
        have := apart e mem_cons_self
        clear ih apart
        grind
    q_outside z outside := by
      have elsewhere (j : Fin n) : I.firstEnd j ≠ z := fun same =>
        outside (mem_withoutRepeats.2 (mem_flatMap.2 ⟨j, by simp [us, same]⟩))
      simp [loads, dedicatedLoads, elsewhere, filter_eq_nil_iff.2, inUnits, Rat.div_def]
    r_eq := rfl
    s_eq := rfl
    two_weights e mem := by
      obtain ⟨r, s, two⟩ := h.two_weights
      have edge : I.IsEdge e := by simpa [edges] using mem
      refine ⟨Nat.pos_of_ne_zero fun zero => edge ?_, least_or_highest (r := inUnits unit r)
        (s := inUnits unit s) (forall_mem_map.2 fun f mem => ?_) (mem_map_of_mem mem)⟩
      · have : I.weight e = 0 := by
          rw [h.whole_edges e edge, show inUnits unit _ = 0 by simpa [weights] using zero]
          simp
        simp [secondEnd, this]
      · obtain same | same := two f (by simpa [edges] using mem) <;> simp [weights, same] }

theorem scalesTo_toGraph (h : I.Scalable unit) : I.ScalesTo unit (toGraph h) where
  positive := h.positive
  ends j := by
    have some := h.some_machine j
    have first : I.firstEnd j ∈ I.machines j := by simp [firstEnd, head?_eq_some_head some]
    simp only [toGraph, Fin.getElem_fin, Vector.getElem_ofFn, first, true_and, secondEnd]
    split <;> simp [first, getLast?_eq_some_getLast some]
  only_ends := by simpa [toGraph] using h.two_ends
  weight := by simpa [toGraph] using h.whole_edges
  dedicated z := by
    refine .trans ?_ (h.whole_loads z)
    simp only [toGraph, Fin.getElem_fin, Vector.getElem_ofFn, dedicatedLoads, getD_groupSums,
      filter_filter]
    exact congrArg _ (filter_congr (by grind))

/-! ## There is a unit -/

theorem exists_unit (values : List Rat) (nonnegative : ∀ x ∈ values, 0 ≤ x) :
    ∃ unit : Rat, 0 < unit ∧ ∀ x ∈ values, ∃ count : Nat, x = count * unit := by
  induction values with
  | nil => exact ⟨1, by decide, by simp⟩
  | cons x values ih =>
    obtain ⟨unit, positive, whole⟩ := ih (by grind)
    -- The quotient is a fraction, and its denominator says how much finer the unit must be.
    obtain ⟨ratio, rfl⟩ : ∃ ratio, x = ratio * unit := ⟨x / unit, by grind⟩
    have finer : (0 : Rat) < ratio.den := Rat.natCast_pos.2 ratio.den_pos
    obtain ⟨count, top⟩ := Int.eq_ofNat_of_zero_le <| Rat.num_nonneg.2 <|
      Rat.le_of_mul_le_mul_right (a := 0) (by simpa using nonnegative _ mem_cons_self) positive
    have fraction : ratio = count / ratio.den := by
      rw [← Rat.intCast_natCast count, ← top, ← Rat.mkRat_eq_div, Rat.mkRat_self]
    refine ⟨unit / ratio.den, Rat.mul_pos positive (Rat.inv_pos.2 finer),
      forall_mem_cons.2 ⟨⟨count, by grind⟩, fun y mem => ?_⟩⟩
    obtain ⟨count, rfl⟩ := whole y mem
    exact ⟨count * ratio.den, by rw [Rat.natCast_mul]; grind⟩

/-- **Step 1.** Every instance with two weights can be scaled to a graph in whole numbers. -/
theorem step1 (two : I.HasTwoWeights) : ∃ unit G, I.ScalesTo unit G := by
  obtain ⟨unit, positive, whole⟩ :=
    exists_unit ((finRange n).map I.weight) (forall_mem_map.2 fun j _ => two.nonnegative j)
  obtain ⟨count, whole⟩ := Classical.skolem.1 fun j => whole _ (mem_map_of_mem (mem_finRange j))
  obtain ⟨r, s, jobs⟩ := two.jobs
  refine ⟨unit, _, scalesTo_toGraph ⟨positive, two.some_machine, fun j => ?_, ⟨r, s, fun j => ?_⟩,
    fun j _ => whole j ▸ isMultiple_mul .., fun z => ?_⟩⟩
  · obtain _ | ⟨_, _⟩ | ⟨⟨_, _, _⟩, -⟩ := jobs j <;> clear whole jobs <;>
      simp +contextual [firstEnd, secondEnd, *]
  · obtain zero | ⟨_, one⟩ | ⟨-, weight⟩ := jobs j
    · simp [IsEdge, secondEnd, zero]
    · simp [IsEdge, firstEnd, secondEnd, one]
    · exact fun _ => weight
  · rw [dedicatedLoads, getD_groupSums, sumOf_multiples fun j _ => whole j]
    exact isMultiple_mul ..

end Instance
