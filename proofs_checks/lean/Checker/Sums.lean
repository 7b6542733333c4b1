import Checker.Basic

/-! More facts about `total`, the sum over a list. The proof of Theorem 5 is mostly counting, and
Lean's core library has no theory of finite sums. -/

open List

variable {α β : Type} {xs ys : List α} {f g : α → Nat} {a b : α}

@[simp] theorem total_append : total f (xs ++ ys) = total f xs + total f ys := by
  simp [total_eq_sum]

theorem total_congr (h : ∀ x ∈ xs, f x = g x) : total f xs = total g xs := by
  induction xs <;> grind

theorem total_add : total (fun x => f x + g x) xs = total f xs + total g xs := by
  induction xs <;> grind

theorem total_const {c : Nat} (h : ∀ x ∈ xs, f x = c) : total f xs = xs.length * c := by
  induction xs <;> grind

theorem total_zero (h : ∀ x ∈ xs, f x = 0) : total f xs = 0 := total_const h

theorem total_mul (c : Nat) : total (fun x => c * f x) xs = c * total f xs := by
  induction xs <;> grind

theorem total_filter (p : α → Bool) :
    total f (xs.filter p) = total (fun x => if p x then f x else 0) xs := by
  induction xs <;> grind

theorem total_swap (f : α → β → Nat) (xs : List α) (ys : List β) :
    total (fun x => total (f x) ys) xs = total (fun y => total (f · y) xs) ys := by
  induction xs with
  | nil => exact (total_zero (by simp)).symm
  | cons x xs ih => simp only [total_cons, total_add, ih]

theorem le_total (f : α → Nat) (h : a ∈ xs) : f a ≤ total f xs := by
  induction xs <;> grind

theorem pair_le_total (f : α → Nat) (ha : a ∈ xs) (hb : b ∈ xs) (different : a ≠ b) :
    f a + f b ≤ total f xs := by
  simpa using total_le_of_nodup f (xs := [a, b]) (ys := xs) (by simpa) (by simp [ha, hb])

theorem total_single [DecidableEq α] (distinct : xs.Nodup) (a : α) (c : Nat) :
    total (fun x => if x = a then c else 0) xs = if a ∈ xs then c else 0 := by
  induction xs <;> grind

/-- If only one term may grow, the sum grows by no more than that term does. -/
theorem total_le_add (distinct : xs.Nodup) (a : α) {c : Nat} (gain : g a ≤ f a + c)
    (others : ∀ x ∈ xs, x ≠ a → g x ≤ f x) : total g xs ≤ total f xs + c := by
  classical
  have : total g xs ≤ total (fun x => f x + if x = a then c else 0) xs := total_le_total (by grind)
  rw [total_add, total_single distinct] at this
  grind

theorem total_le_single (distinct : xs.Nodup) (a : α) (others : ∀ x ∈ xs, x ≠ a → f x = 0) :
    total f xs ≤ f a := by
  have := total_le_add (f := fun _ => 0) (g := f) (c := f a) distinct a (by omega) (by grind)
  rwa [total_zero (f := fun _ => 0) (by simp), Nat.zero_add] at this

theorem total_lt_total (le : ∀ x ∈ xs, f x ≤ g x) (h : a ∈ xs) (lt : f a < g a) :
    total f xs < total g xs := by
  induction xs with
  | nil => contradiction
  | cons x xs ih =>
    obtain ⟨first, rest⟩ := forall_mem_cons.1 le
    have := total_le_total rest
    grind

/-- A sum is at most the sums of some groups, if each term is in one of them. -/
theorem total_le_total_groups [DecidableEq β] (f : α → Nat) (group : α → β) (groups : List β)
    (xs : List α) (among : ∀ x ∈ xs, group x ∈ groups) :
    total f xs ≤ total (fun b => total f (xs.filter (group · = b))) groups := by
  induction groups generalizing xs with
  | nil => simp_all [eq_nil_iff_forall_not_mem.2]
  | cons b groups ih =>
    rw [total_split f (group · = b), total_cons, Nat.add_le_add_iff_left]
    exact Nat.le_trans (ih _ (by grind))
      (total_le_total fun _ _ => total_sublist _ (filter_sublist.filter _))

theorem length_le_total_groups [DecidableEq β] (group : α → β) (groups : List β) (xs : List α)
    (among : ∀ x ∈ xs, group x ∈ groups) :
    xs.length ≤ total (fun b => (xs.filter (group · = b)).length) groups := by
  have ones (ys : List α) : total (fun _ => 1) ys = ys.length := by simp [total_const (c := 1)]
  simpa only [ones] using total_le_total_groups (fun _ => 1) group groups xs among

/-- The pigeonhole principle. -/
theorem length_le_of_nodup (distinct : xs.Nodup) (among : xs ⊆ ys) : xs.length ≤ ys.length := by
  simpa [total_const (c := 1)] using total_le_of_nodup (fun _ => 1) distinct among

theorem eq_of_nodup_map {key : α → β} (distinct : (xs.map key).Nodup) (ha : a ∈ xs) (hb : b ∈ xs)
    (same : key a = key b) : a = b := by
  induction xs <;> grind

theorem nodup_map_of_injective {key : α → β} (distinct : xs.Nodup)
    (injective : ∀ a ∈ xs, ∀ b ∈ xs, key a = key b → a = b) : (xs.map key).Nodup :=
  pairwise_map.2 (distinct.imp_of_mem fun ha hb different same =>
    different (injective _ ha _ hb same))
