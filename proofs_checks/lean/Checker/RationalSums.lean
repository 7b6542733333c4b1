import Checker.Basic

/-! Sums of rational numbers over a list. An instance's weights are rational, so its loads are sums
of this kind until they are scaled. -/

open List

variable {α β : Type} {xs : List α} {f g : α → Rat}

/-- The sum of `f` over a list. -/
def sumOf (f : α → Rat) (xs : List α) : Rat := (xs.map f).sum

@[simp, grind =] theorem sumOf_nil : sumOf f [] = 0 := rfl

@[simp, grind =] theorem sumOf_cons {x : α} : sumOf f (x :: xs) = f x + sumOf f xs := rfl

theorem sumOf_congr (h : ∀ x ∈ xs, f x = g x) : sumOf f xs = sumOf g xs := by
  induction xs <;> grind

theorem sumOf_le_sumOf (h : ∀ x ∈ xs, f x ≤ g x) : sumOf f xs ≤ sumOf g xs := by
  induction xs <;> grind

theorem sumOf_zero (h : ∀ x ∈ xs, f x = 0) : sumOf f xs = 0 := by
  induction xs <;> grind

theorem sumOf_add : sumOf (fun x => f x + g x) xs = sumOf f xs + sumOf g xs := by
  induction xs <;> grind

theorem sumOf_sub : sumOf (fun x => f x - g x) xs = sumOf f xs - sumOf g xs := by
  induction xs <;> grind

theorem sumOf_mul (c : Rat) : sumOf (fun x => c * f x) xs = c * sumOf f xs := by
  induction xs <;> grind

theorem sumOf_filter (p : α → Bool) :
    sumOf f (xs.filter p) = sumOf (fun x => if p x then f x else 0) xs := by
  induction xs <;> grind

/-- Whole multiples of a unit add up as their whole numbers do. -/
theorem sumOf_multiples {count : α → Nat} {unit : Rat} (h : ∀ x ∈ xs, f x = count x * unit) :
    sumOf f xs = total count xs * unit := by
  induction xs with
  | nil => simp
  | cons x xs ih => simp [ih (by grind), h x, Rat.add_mul]

theorem sumOf_natCast (count : α → Nat) : sumOf (fun x => count x) xs = total count xs := by
  simpa using sumOf_multiples (f := fun x => count x) (unit := 1) (count := count) (by simp)

theorem sumOf_single [DecidableEq α] (distinct : xs.Nodup) (a : α) (c : Rat) :
    sumOf (fun x => if a = x then c else 0) xs = if a ∈ xs then c else 0 := by
  induction xs <;> grind

/-- A sum may be taken group by group. -/
theorem sumOf_groups [DecidableEq β] {groups : List β} (distinct : groups.Nodup) (group : α → β)
    (among : ∀ x ∈ xs, group x ∈ groups) :
    sumOf (fun b => sumOf f (xs.filter (group · = b))) groups = sumOf f xs := by
  simp only [sumOf_filter, decide_eq_true_eq]
  induction xs with
  | nil => exact sumOf_zero (by simp)
  | cons x xs ih => simp [sumOf_add, sumOf_single distinct, among x, ih (by grind)]

/-- The sum of `f` in each group, with one pass over the list. -/
def groupSums (f : α → Rat) (group : α → String) (xs : List α) : Std.HashMap String Rat :=
  (grouped (xs.map fun x => (group x, f x))).map fun _ => sum

@[simp] theorem getD_groupSums (group : α → String) (key : String) :
    (groupSums f group xs).getD key 0 = sumOf f (xs.filter (group · = key)) := by
  rw [groupSums, getD_map_lists sum_nil]
  simp [sumOf, getD_grouped, filter_map, Function.comp_def]

/-- How many times `unit` goes into `x`, if `x` is a whole multiple of it. -/
def inUnits (unit x : Rat) : Nat := (x / unit).num.toNat

abbrev IsMultiple (unit x : Rat) : Prop := x = inUnits unit x * unit

theorem isMultiple_mul (unit : Rat) (count : Nat) : IsMultiple unit (count * unit) := by
  by_cases zero : unit = 0
  · simp [IsMultiple, zero]
  · simp [IsMultiple, inUnits, Rat.mul_div_cancel zero]
