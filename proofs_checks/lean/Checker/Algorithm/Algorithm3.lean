import Checker.Algorithm.Hall
import Checker.Algorithm.Step2

/-! Algorithm 3 (BigSmall), which Lemmas 1, 2 and 3 share. A vertex has k = ⌊T/r⌋ slots, of which an
r-edge takes up one and an s-edge `u`. Whatever fits within T fits the slots, so a FAIL is right. A
vertex that is matched to an s-edge had given it half of its slots already, so it ends at most u/2
slots over. The three lemmas differ only in the arithmetic that turns this into a load. -/

open List

namespace Graph
variable {n : Nat} {G : Graph n} {T u : Nat} {x : Shares n} {head : Heads n}

/-- What a lemma says of a decision procedure at `T`: it has a run, a FAIL means OPT > T, and any
other run gives an orientation with no load above `limit`. As loads are whole, `3 * T / 2` is as
good a limit as 3T/2. -/
structure Decides (G : Graph n) (T : Nat) (run : Option (Heads n) → Prop) (limit : Nat) : Prop where
  runs : ∃ outcome, run outcome
  fail : run none → ¬ G.Feasible T
  success : ∀ head, run (some head) → G.IsOrientation head ∧ ∀ v, G.load head v ≤ limit

theorem Decides.mono {run : Option (Heads n) → Prop} {limit higher : Nat}
    (h : G.Decides T run limit) (le : limit ≤ higher) : G.Decides T run higher :=
  ⟨h.runs, h.fail, fun head ran => (h.success head ran).imp_right fun within v =>
    Nat.le_trans (within v) le⟩

/-- The s-edges that `v` takes, and the others. -/
def heavyAt (G : Graph n) (head : Heads n) (v : Machine) : List (Fin n) :=
  ((G.edgesAt v).filter (head · = v)).filter (G.weight · = G.s)

def lightAt (G : Graph n) (head : Heads n) (v : Machine) : List (Fin n) :=
  ((G.edgesAt v).filter (head · = v)).filter (!G.weight · = G.s)

theorem load_by_counts (head : Heads n) (v : Machine) :
    G.load head v = G.q v + (G.heavyAt head v).length * G.s + (G.lightAt head v).length * G.r := by
  rw [load, total_split _ (G.weight · = G.s), Nat.add_assoc, ← total_const, ← total_const] <;>
    first | rfl | grind [heavyAt, lightAt, → weight_cases]

/-- An orientation within T is a saturating flow. -/
theorem slots_suffice (big : T < 2 * G.s) (feasible : G.Feasible T) :
    ∃ x, G.Saturates (G.slotNetwork T u) x := by
  obtain ⟨head, orients, within⟩ := feasible
  refine ⟨_, saturates_wholeFlow orients within (by grind [slotNetwork])
    (fun e mem _ => ?_) fun v => ?_⟩
  · have := Nat.le_trans (weight_le_load (orients.mem_edgesAt mem)) (within _)
    grind [slotNetwork]
  · have fits := load_by_counts head v ▸ within v
    have positive := G.r_pos (by omega)
    rw [total_split _ (G.weight · = G.s), total_const (c := u) (by grind [slotNetwork]),
      total_const (c := 1) (by grind [slotNetwork])]
    change (G.heavyAt head v).length * u + (G.lightAt head v).length * 1 ≤ max _ _
    generalize (G.lightAt head v).length = light at fits ⊢
    match (G.heavyAt head v).length, fits with
    | 0, fits =>
      have : light ≤ (T - G.q v) / G.r := (Nat.le_div_iff_mul_le positive).2 (by omega)
      omega
    | 1, fits =>
      have : light ≤ (T - G.q v - G.s) / G.r := (Nat.le_div_iff_mul_le positive).2 (by omega)
      rw [if_pos (by omega)]
      omega
    | _ + 2, fits => simp only [Nat.add_mul] at fits; omega

/-- A vertex ends with r-edges in its slots alone, or with one s-edge that has at least half of its
units there. -/
theorem load_after_matching (flow : G.Saturates (G.slotNetwork T u) x) (positive : 0 < u)
    (matched : G.Matches (G.slotNetwork T u) x head) (v : Machine) :
    ∃ light, G.load head v = G.q v + light * G.r ∧ light ≤ (G.slotNetwork T u).capacity v ∨
      G.load head v = G.q v + G.s + light * G.r ∧ G.q v + G.s ≤ T ∧
        light + (u + 1) / 2 ≤ (G.slotNetwork T u).capacity v := by
  refine ⟨(G.lightAt head v).length, ?_⟩
  have half (e) (mem : e ∈ G.edgesAt v) := matched.half e (edge_of_mem mem)
  have fits : total (x · v) (G.heavyAt head v) + total (x · v) (G.lightAt head v) ≤ _ :=
    total_split .. ▸ Nat.le_trans (total_sublist _ filter_sublist) (flow.capacity v)
  have light := total_le_total (xs := G.lightAt head v) (f := fun _ => 1) (g := (x · v))
    fun e _ => by grind [lightAt, slotNetwork, half e]
  rw [total_const (c := 1) (by simp)] at light
  have distinct : (G.heavyAt head v).Nodup := ((nodup_edgesAt v).filter _).filter _
  have heavy : ∀ e ∈ G.heavyAt head v, e ∈ G.edgesAt v ∧ head e = v ∧ G.weight e = G.s := by
    grind [heavyAt]
  rw [load_by_counts]
  match G.heavyAt head v, heavy, distinct, fits with
  | [], _, _, fits => exact .inl ⟨by simp, by omega⟩
  | [e], heavy, _, fits =>
    obtain ⟨mem, here, weight⟩ := heavy e mem_cons_self
    have got : u ≤ 2 * x e v := by simpa [slotNetwork, here, weight] using half e mem
    have buffer := Nat.le_trans (le_total (a := e) _ (by simp [slotNetwork, *])) (flow.buffer v)
    simp only [total_cons] at fits
    exact .inr ⟨by simp, by grind [slotNetwork], by omega⟩
  | e :: f :: _, heavy, distinct, _ =>
    have he := heavy e (by simp)
    have hf := heavy f (by simp)
    have : e = f := eq_of_nodup_map matched.matching (by simp [slotNetwork, he, edge_of_mem he.1])
      (by simp [slotNetwork, hf, edge_of_mem hf.1]) (by simp [he, hf])
    simp [this] at distinct

/-- Algorithm 3 keeps within any limit that covers these three loads. The last arises only where an
s-edge takes up more slots than `u`. -/
theorem algorithm3 {limit : Nat} (passes : G.Passes T) (big : T < 2 * G.s) (positive : 0 < u)
    (unmatched : T - G.s + u * G.r ≤ limit) (matched : T + u / 2 * G.r ≤ limit)
    (tight : ∀ room ≤ T, G.s ≤ room → (room - G.s) / G.r + u < room / G.r →
      T + G.s ≤ limit + (u + 1) / 2 * G.r) :
    G.Decides T (G.BigSmall (G.slotNetwork T u)) limit where
  runs := by
    by_cases h : ∃ x, G.Saturates (G.slotNetwork T u) x
    · obtain ⟨x, flow⟩ := h
      obtain ⟨head, matching⟩ := matching_exists flow positive
      exact ⟨_, .success flow matching⟩
    · exact ⟨_, .fail h⟩
  fail | .fail blocked, feasible => blocked (slots_suffice big feasible)
  success := by
    rintro head (_ | ⟨flow, matching⟩)
    refine ⟨matching.orients, fun v => ?_⟩
    obtain ⟨light, cases⟩ := load_after_matching flow positive matching v
    have := passes.q_le v
    have := Nat.div_mul_le_self (T - G.q v) G.r
    have := Nat.div_mul_le_self (T - G.q v - G.s) G.r
    have tight := tight (T - G.q v) (by omega)
    simp only [slotNetwork] at cases
    generalize (T - G.q v) / G.r = a, (T - G.q v - G.s) / G.r = b at *
    have times {i j : Nat} (h : i ≤ j) := Nat.mul_le_mul_right G.r h
    obtain ⟨load, fits⟩ | ⟨load, _, fits⟩ := cases
    · obtain fits | ⟨_, fits⟩ : light ≤ a ∨ G.q v + G.s ≤ T ∧ light ≤ b + u := by grind
      · have := times fits; omega
      · have := Nat.add_mul .. ▸ times fits; omega
    · obtain fits | ⟨_, fits⟩ : light ≤ b + u / 2 ∨ b + u < a ∧ light + (u + 1) / 2 ≤ a := by grind
      · have := Nat.add_mul .. ▸ times fits; omega
      · have := Nat.add_mul .. ▸ times fits; omega

end Graph
