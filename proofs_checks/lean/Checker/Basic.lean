import Std.Data.HashMap

/-! What the checks share: how they fail, sums over lists, and grouping by key. -/

open List

/-- A check passes, or names a fault. -/
abbrev Check := Except String Unit

@[macro_inline] def require (claim : Prop) [Decidable claim] (fault : String) : Check :=
  if claim then .ok () else .error fault

@[simp] theorem require_ok {claim : Prop} [Decidable claim] {fault : String} :
    require claim fault = .ok () ↔ claim := by
  simp [require]

@[simp] theorem both_ok {first : Check} {next : Unit → Check} :
    first >>= next = .ok () ↔ first = .ok () ∧ next () = .ok () := by
  cases first <;> simp [bind, Except.bind]

@[simp] theorem mapError_ok {check : Check} {reword : String → String} :
    check.mapError reword = .ok () ↔ check = .ok () := by
  cases check <;> simp [Except.mapError]

variable {α κ : Type} {xs ys : List α}

def requireEach (xs : List α) (claim : α → Prop) [DecidablePred claim] (fault : α → String) :
    Check :=
  match xs.find? (¬ claim ·) with
  | none => .ok ()
  | some x => .error (fault x)

@[simp] theorem requireEach_ok {claim : α → Prop} [DecidablePred claim] {fault : α → String} :
    requireEach xs claim fault = .ok () ↔ ∀ x ∈ xs, claim x := by
  grind [requireEach]

/-- The sum of `f` over a list. -/
@[inline] def total (f : α → Nat) (xs : List α) : Nat := xs.foldl (· + f ·) 0

variable {f g : α → Nat}

theorem total_eq_sum : total f xs = (xs.map f).sum := by
  simp [total, sum_eq_foldl_nat, foldl_map]

@[simp, grind =] theorem total_nil : total f [] = 0 := rfl

@[simp, grind =] theorem total_cons {x : α} : total f (x :: xs) = f x + total f xs := by
  simp [total_eq_sum]

@[simp] theorem total_map {h : κ → α} {ks : List κ} :
    total f (ks.map h) = total (fun k => f (h k)) ks := by
  simp [total, foldl_map]

theorem total_perm (f : α → Nat) (h : xs ~ ys) : total f xs = total f ys := by
  simpa [total_eq_sum] using (h.map f).sum_nat

theorem total_sublist (f : α → Nat) (h : xs <+ ys) : total f xs ≤ total f ys := by
  induction h <;> grind

theorem total_le_total (h : ∀ x ∈ xs, f x ≤ g x) : total f xs ≤ total g xs := by
  induction xs <;> grind

theorem total_split (f : α → Nat) (p : α → Bool) (xs : List α) :
    total f xs = total f (xs.filter p) + total f (xs.filter (!p ·)) := by
  induction xs <;> grind

theorem total_le_of_nodup (f : α → Nat) (distinct : xs.Nodup) (among : xs ⊆ ys) :
    total f xs ≤ total f ys := by
  classical
  induction xs generalizing ys with
  | nil => simp
  | cons x xs ih =>
    have := total_perm f (perm_cons_erase (among mem_cons_self))
    have := ih (ys := ys.erase x) (by grind) (by grind)
    grind

/-- The highest of some numbers, or 0. -/
def highest (numbers : List Nat) : Nat := numbers.max?.getD 0

theorem le_highest_map (f : α → Nat) {x : α} (h : x ∈ xs) : f x ≤ highest (xs.map f) :=
  le_max?_getD_of_mem (mem_map_of_mem h)

variable [BEq κ] [Hashable κ]

/-- For each key, the values that are paired with it, in order. -/
def grouped (pairs : List (κ × α)) : Std.HashMap κ (List α) :=
  pairs.foldr (fun (key, x) groups => groups.insert key (x :: groups.getD key [])) {}

/-- For each key, the entries that have it among their keys, in order. -/
def indexBy (keys : α → List κ) (xs : List α) : Std.HashMap κ (List α) :=
  grouped (xs.flatMap fun x => (keys x).map (·, x))

variable [LawfulBEq κ]

theorem getD_grouped [DecidableEq κ] (pairs : List (κ × α)) (key : κ) :
    (grouped pairs).getD key [] = (pairs.filter (·.1 = key)).map (·.2) := by
  induction pairs <;> grind [grouped]

theorem getD_indexBy [DecidableEq κ] {keys : α → List κ} (distinct : ∀ x, (keys x).Nodup)
    (xs : List α) (key : κ) : (indexBy keys xs).getD key [] = xs.filter (key ∈ keys ·) := by
  have one (x : α) (ks : List κ) (h : ks.Nodup) :
      ((ks.map (·, x)).filter (·.1 = key)).map (·.2) = if key ∈ ks then [x] else [] := by
    induction ks <;> grind
  rw [indexBy, getD_grouped]
  induction xs with
  | nil => rfl
  | cons x xs ih =>
    rw [flatMap_cons, filter_append, map_append, ih, one x _ (distinct x)]
    grind

theorem getD_map_lists {β : Type} {summary : List α → β} {default : β}
    (empty : summary [] = default) (lists : Std.HashMap κ (List α)) (key : κ) :
    (lists.map fun _ => summary).getD key default = summary (lists.getD key []) := by
  cases h : lists[key]? <;> simp [Std.HashMap.getD_eq_getD_getElem?, h, empty]
