import Checker.Algorithm.Incidence

/-! What a cycle is like at one vertex: an arc comes in if one goes out, there is only one of each,
and their edges differ. The rotation and the orienting away from cycles both argue vertex by
vertex. -/

open List

section
variable {α : Type} {cycle : List α} {a b : α}

theorem perm_next (cycle : List α) : cycle.tail ++ cycle.take 1 ~ cycle := by
  cases cycle <;> simp

theorem map_fst_turns (cycle : List α) : (turns cycle).map (·.1) = cycle :=
  map_fst_zip (Nat.le_of_eq (perm_next cycle).length_eq.symm)

theorem map_snd_turns (cycle : List α) : (turns cycle).map (·.2) ~ cycle :=
  (map_snd_zip (Nat.le_of_eq (perm_next cycle).length_eq)).symm ▸ perm_next cycle

theorem mem_of_turn (h : (a, b) ∈ turns cycle) : a ∈ cycle ∧ b ∈ cycle :=
  (of_mem_zip h).imp_right (perm_next cycle).mem_iff.1

theorem exists_next (h : a ∈ cycle) : ∃ b, (a, b) ∈ turns cycle := by
  rw [← map_fst_turns cycle] at h
  simpa using h

theorem exists_previous (h : b ∈ cycle) : ∃ a, (a, b) ∈ turns cycle := by
  simpa using (map_snd_turns cycle).mem_iff.2 h

/-- A turn lies inside the list, or closes the cycle. -/
theorem turn_cases (h : (a, b) ∈ turns cycle) :
    (a, b) ∈ cycle.zip cycle.tail ∨ a ∈ cycle.getLast? ∧ b ∈ cycle.head? := by
  have step (first last : α) (rest : List α) : (a, b) ∈ (first :: rest).zip (rest ++ [last]) →
      (a, b) ∈ (first :: rest).zip rest ∨ a ∈ (first :: rest).getLast? ∧ b = last := by
    induction rest generalizing first with
    | nil => simp +contextual
    | cons second rest ih =>
      simp only [cons_append, zip_cons_cons, mem_cons, getLast?_cons_cons]
      grind [ih second]
  match cycle with
  | [] => contradiction
  | first :: rest => exact (step first first rest h).imp_right (.imp_right (by simp [·]))

end

namespace Graph.IsCycle
variable {n : Nat} {G : Graph n} {H : Machine → List (Fin n)} {cycle : List (Arc n)} {a b : Arc n}

theorem eq_of_tail (h : G.IsCycle H cycle) (ha : a ∈ cycle) (hb : b ∈ cycle)
    (same : a.tail = b.tail) : a = b := eq_of_nodup_map h.simple ha hb same

theorem eq_of_head (h : G.IsCycle H cycle) (ha : a ∈ cycle) (hb : b ∈ cycle)
    (same : G.head a = G.head b) : a = b := by
  refine eq_of_nodup_map (key := G.head) ?_ ha hb same
  have tails := ((map_snd_turns cycle).map (·.tail)).nodup_iff.2 h.simple
  rw [← map_fst_turns cycle]
  rw [map_map] at tails ⊢
  exact (congrArg Nodup (map_congr_left fun turn mem => (h.closed turn mem).1)).mp tails

/-- No edge is passed in both directions. -/
theorem one_way (h : G.IsCycle H cycle) {e : Fin n} {v : Machine} (mem : ⟨e, v⟩ ∈ cycle) :
    ⟨e, G.other e v⟩ ∉ cycle := by
  intro back
  obtain ⟨b, turn⟩ := exists_next mem
  obtain ⟨follows, different⟩ := h.closed _ turn
  obtain rfl := h.eq_of_tail (mem_of_turn turn).2 back follows
  exact different rfl

/-- The cycle misses `v`, or enters it by one edge `e` and leaves it by another, `f`. -/
theorem at_vertex (h : G.IsCycle H cycle) (v : Machine) :
    (∀ g, ⟨g, v⟩ ∉ cycle ∧ ⟨g, G.other g v⟩ ∉ cycle) ∨
    ∃ e f, (⟨e, G.other e v⟩, ⟨f, v⟩) ∈ turns cycle ∧ f ≠ e ∧
      ∀ g, (⟨g, v⟩ ∈ cycle ↔ g = f) ∧ (⟨g, G.other g v⟩ ∈ cycle ↔ g = e) := by
  by_cases leaves : ∃ f, ⟨f, v⟩ ∈ cycle
  · obtain ⟨f, out⟩ := leaves
    obtain ⟨⟨e, w⟩, turn⟩ := exists_previous out
    obtain ⟨follows, different⟩ := h.closed _ turn
    obtain rfl : w = G.other e v := by simp_all [head]
    have into := (mem_of_turn turn).1
    refine .inr ⟨e, f, turn, different,
      fun g => ⟨⟨fun mem => ?_, (· ▸ out)⟩, fun mem => ?_, (· ▸ into)⟩⟩
    · exact congrArg Arc.edge (h.eq_of_tail mem out rfl)
    · exact congrArg Arc.edge (h.eq_of_head mem into (by simp [head]))
  · refine .inl fun g => ⟨not_exists.1 leaves g, fun mem => ?_⟩
    obtain ⟨⟨f, w⟩, turn⟩ := exists_next mem
    obtain rfl : w = v := by simpa [head] using (h.closed _ turn).1
    exact leaves ⟨f, (mem_of_turn turn).2⟩

end Graph.IsCycle
