import Std.Data.HashSet
import Checker.Basic

/-! Repeats in a list, found by hashing. The core library compares every pair, which is too slow for
a list with an entry for each job. -/

open List

variable {α : Type} [DecidableEq α] [Hashable α] {xs : List α}

/-- Each entry once, in no particular order. -/
def withoutRepeats (xs : List α) : List α := (Std.HashSet.ofList xs).toList

@[simp] theorem mem_withoutRepeats {x : α} : x ∈ withoutRepeats xs ↔ x ∈ xs := by
  simp [withoutRepeats]

theorem nodup_withoutRepeats : (withoutRepeats xs).Nodup :=
  Std.HashSet.distinct_toList.imp (by simp)

/-- Checks that no entry stands twice, or has been seen already. -/
def requireDistinct (fault : α → String) (xs : List α) (seen : Std.HashSet α := {}) : Check :=
  match xs with
  | [] => .ok ()
  | x :: xs => if x ∈ seen then .error (fault x) else requireDistinct fault xs (seen.insert x)

theorem requireDistinct_sound {fault : α → String} {seen : Std.HashSet α}
    (h : requireDistinct fault xs seen = .ok ()) : xs.Nodup ∧ ∀ x ∈ xs, x ∉ seen := by
  fun_induction requireDistinct <;> grind
