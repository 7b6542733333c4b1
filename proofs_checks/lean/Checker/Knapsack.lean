import Checker.Basic

/-! best(v): the most that a machine's jobs can be worth, if their weight must fit in its room. -/

open List

/-- The weight and the price of a job, or of a choice of jobs. -/
structure Item where
  weight : Nat
  price : Nat

/-- No choice among `items` that fits in `room` is worth more than `bound`. -/
def WorthAtMost (items : List Item) (room bound : Nat) : Prop :=
  ∀ chosen, chosen <+ items → total (·.weight) chosen ≤ room → total (·.price) chosen ≤ bound

variable {items chosen : List Item} {room bound : Nat}

theorem WorthAtMost.of_sorted {le : Item → Item → Bool}
    (h : WorthAtMost (items.mergeSort le) room bound) : WorthAtMost items room bound := by
  intro chosen among
  obtain ⟨sorted, same, among⟩ := exists_perm_sublist among (mergeSort_perm items le).symm
  simpa only [total_perm _ same] using h sorted among

/-! ## At most two weights: try each count of one, and take the dearest of each -/

/-- Entry `k` is what the `k` dearest items are worth. -/
def dearest (items : List Item) : Array Nat :=
  ((items.mergeSort (·.price ≥ ·.price)).scanl (· + ·.price) 0).toArray

def byCounts (items : List Item) (room r s : Nat) : Nat :=
  let rs := dearest (items.filter (·.weight = r))
  let ss := dearest (items.filter (!·.weight = r))
  highest <| ((range ss.size).filter (· * s ≤ room)).map fun k =>
    ss[k]! + rs[min ((room - k * s) / r) (rs.size - 1)]!

theorem le_total_take (sorted : items.Pairwise (·.price ≥ ·.price)) (among : chosen <+ items)
    {k : Nat} (few : chosen.length ≤ k) :
    total (·.price) chosen ≤ total (·.price) (items.take k) := by
  induction items generalizing chosen k with
  | nil => simp_all
  | cons item items ih =>
    match chosen, k with
    | [], _ => simp
    | first :: rest, k + 1 =>
      rw [take_succ_cons, total_cons, total_cons]
      refine Nat.add_le_add ?_ (ih sorted.tail among.tail (by simpa using few))
      obtain rfl | later := mem_cons.1 (among.subset mem_cons_self)
      · exact Nat.le_refl _
      · exact rel_of_pairwise_cons sorted later

@[simp] theorem size_dearest : (dearest items).size = items.length + 1 := by simp [dearest]

theorem le_dearest (among : chosen <+ items) {k : Nat} (few : chosen.length ≤ k)
    (enough : k ≤ items.length) : total (·.price) chosen ≤ (dearest items)[k]! := by
  let le (a b : Item) : Bool := a.price ≥ b.price
  obtain ⟨sorted, same, among⟩ := exists_perm_sublist among (mergeSort_perm items le).symm
  have falling := pairwise_mergeSort (le := le) (by grind) (by grind) items
  have := le_total_take (by simpa [le] using falling) among (same.length_eq ▸ few)
  rw [total_perm _ same] at this
  simpa [dearest, getElem?_scanl, enough, total] using this

theorem total_weight_eq {w : Nat} (h : ∀ item ∈ items, item.weight = w) :
    total (·.weight) items = items.length * w := by
  induction items <;> grind

theorem byCounts_sound {r s : Nat} (positive : 0 < r)
    (two : ∀ item ∈ items, item.weight = r ∨ item.weight = s) :
    WorthAtMost items room (byCounts items room r s) := by
  intro chosen among fits
  rw [total_split _ (·.weight = r)] at fits ⊢
  rw [total_weight_eq (w := r) (by simp), total_weight_eq (w := s) (by grind)] at fits
  have rs := among.filter (·.weight = r)
  have ss := among.filter (!·.weight = r)
  have := rs.length_le
  have := ss.length_le
  refine Nat.le_trans ?_ (le_highest_map _ (x := (chosen.filter (!·.weight = r)).length) ?_)
  · rw [Nat.add_comm]
    refine Nat.add_le_add (le_dearest ss (Nat.le_refl _) ss.length_le) (le_dearest rs ?_ ?_)
    · simp only [Nat.le_min, Nat.le_div_iff_mul_le positive, size_dearest]; omega
    · simp only [size_dearest]; omega
  · simp only [mem_filter, mem_range, size_dearest, decide_eq_true_eq]; omega

/-! ## More weights: a list of states, with the items by falling price per weight -/

/-- `b` has no more price per weight than `a`. -/
abbrev Item.Outranks (a b : Item) : Prop := b.price * a.weight ≤ a.price * b.weight

theorem Item.Outranks.trans {a b c : Item} (ab : a.Outranks b) (bc : b.Outranks c)
    (positive : 0 < b.weight) : a.Outranks c := by
  have := Nat.mul_le_mul_right c.weight ab
  have := Nat.mul_le_mul_right a.weight bc
  exact Nat.le_of_mul_le_mul_right (by grind) positive

/-- Drops each state that the one before it matches in price, with no more weight. -/
def undominated : List Item → List Item
  | a :: b :: rest =>
    if a.weight ≤ b.weight ∧ b.price ≤ a.price then undominated (a :: rest)
    else a :: undominated (b :: rest)
  | states => states
termination_by states => states.length

/-- The states after one more item. One that cannot beat `most` at this item's rate is dropped. -/
def nextStates (room most : Nat) (item : Item) (states : List Item) : List Item :=
  let hopeful := states.filter fun s =>
    (most - s.price) * item.weight < (room - s.weight) * item.price
  let grown := (hopeful.filter (·.weight + item.weight ≤ room)).map fun s =>
    ⟨s.weight + item.weight, s.price + item.price⟩
  undominated <| hopeful.merge grown fun a b =>
    a.weight < b.weight ∨ a.weight = b.weight ∧ b.price ≤ a.price

/-- The exact answer, or `none` if it takes over `limit` states. `most` is the best so far. -/
def knapsack (room limit : Nat) (states : List Item) (most : Nat) : List Item → Option Nat
  | [] => some most
  | item :: items =>
    let states := nextStates room most item states
    if states.length > limit then none
    else knapsack room limit states (max most (highest (states.map (·.price)))) items

theorem undominated_covers (states : List Item) :
    ∀ s ∈ states, ∃ t ∈ undominated states, t.weight ≤ s.weight ∧ s.price ≤ t.price := by
  fun_induction undominated states with
  | case1 a _ _ _ ih =>
    obtain ⟨t, kept, _⟩ := ih a mem_cons_self
    simp only [forall_mem_cons] at ih ⊢
    exact ⟨ih.1, ⟨t, kept, by omega⟩, ih.2⟩
  | case2 _ _ _ _ ih =>
    exact forall_mem_cons.2 ⟨by simp, fun s h => (ih s h).imp fun _ => .imp_left (.tail _)⟩
  | case3 => exact fun s h => ⟨s, h, by omega⟩

theorem le_at_rate {rate : Item} (h : ∀ item ∈ items, rate.Outranks item) :
    total (·.price) items * rate.weight ≤ rate.price * total (·.weight) items := by
  induction items <;> simp_all [Nat.add_mul, Nat.mul_add, Nat.add_le_add]

theorem knapsack_sound {limit most : Nat} {states : List Item}
    (sorted : items.Pairwise Item.Outranks) (positive : ∀ item ∈ items, 0 < item.weight)
    (noted : ∀ s ∈ states, s.price ≤ most)
    (result : knapsack room limit states most items = some bound) :
    most ≤ bound ∧ ∀ s ∈ states, ∀ chosen, chosen <+ items →
      s.weight + total (·.weight) chosen ≤ room → s.price + total (·.price) chosen ≤ bound := by
  induction items generalizing states most with
  | nil => grind [knapsack]
  | cons item items ih =>
    simp only [knapsack, Option.ite_none_left_eq_some] at result
    obtain ⟨grows, later⟩ := ih sorted.tail (by grind)
      (fun s h => Nat.le_trans (le_highest_map (·.price) h) (Nat.le_max_right ..)) result.2
    refine ⟨by omega, fun s listed chosen among fits => ?_⟩
    by_cases hopeful : (most - s.price) * item.weight < (room - s.weight) * item.price
    · -- The state lives on, with or without the item, or one as good does.
      have covered : ∀ u ∈ (_ : List Item), ∃ t ∈ nextStates room most item states, _ :=
        undominated_covers _
      simp only [mem_merge, mem_map, mem_filter, decide_eq_true_eq] at covered
      cases among with
      | cons _ among =>
        obtain ⟨t, kept, _⟩ := covered s (.inl ⟨listed, hopeful⟩)
        have := later t kept _ among
        omega
      | cons_cons _ among =>
        simp only [total_cons] at fits ⊢
        obtain ⟨t, kept, _⟩ := covered _ (.inr ⟨s, ⟨⟨listed, hopeful⟩, by omega⟩, rfl⟩)
        have := later t kept _ among
        grind
    · -- No later item has a better rate, so the state cannot beat `most`.
      have gain : total (·.price) chosen * item.weight ≤ (most - s.price) * item.weight := calc
        _ ≤ item.price * total (·.weight) chosen := le_at_rate fun later h => by
          obtain rfl | h := mem_cons.1 (among.subset h)
          · exact Nat.le_refl _
          · exact rel_of_pairwise_cons sorted h
        _ ≤ item.price * (room - s.weight) := Nat.mul_le_mul_left _ (by omega)
        _ ≤ _ := by grind
      have := Nat.le_of_mul_le_mul_right gain (positive item mem_cons_self)
      have := noted s listed
      omega

/-! ## Too many states: at most one big item, and the others in fractions -/

/-- The first item that does not fit whole, if they are taken in order. -/
def critical (room : Nat) : List Item → Item
  | [] => ⟨1, 0⟩
  | item :: items => if room < item.weight then item else critical (room - item.weight) items

/-- The fractional knapsack, in its dual form: all the room at the critical item's rate, and what
each item is worth above that rate. This is an upper bound whatever the rate. -/
def fill (items : List Item) (room : Nat) : Nat :=
  let rate := critical room items
  let surplus := total (fun item => item.price * rate.weight - rate.price * item.weight) items
  (rate.price * room + surplus) / rate.weight

def upperBound (items : List Item) (room : Nat) : Nat :=
  let room := room - room % items.foldr (Nat.gcd ·.weight) 0
  let small := items.filter (2 * ·.weight ≤ room)
  let big := items.filter (!2 * ·.weight ≤ room)
  highest <| (⟨0, 0⟩ :: big).map fun item => item.price + fill small (room - item.weight)

theorem fill_sound : WorthAtMost items room (fill items room) := by
  intro chosen among fits
  have positive : 0 < (critical room items).weight := by
    clear among fits
    fun_induction critical <;> grind
  rw [fill, Nat.le_div_iff_mul_le positive]
  generalize critical room items = rate
  refine Nat.le_trans ?_ (Nat.add_le_add (Nat.mul_le_mul_left _ fits) (total_sublist _ among))
  clear among fits
  induction chosen with
  | nil => simp
  | cons => simp only [total_cons, Nat.add_mul, Nat.mul_add]; omega

theorem gcd_dvd_total (among : chosen <+ items) :
    items.foldr (Nat.gcd ·.weight) 0 ∣ total (·.weight) chosen := by
  induction among with
  | slnil => simp
  | cons _ _ ih => exact Nat.dvd_trans (Nat.gcd_dvd_right ..) ih
  | cons_cons _ _ ih =>
    exact total_cons ▸ Nat.dvd_add (Nat.gcd_dvd_left ..) (Nat.dvd_trans (Nat.gcd_dvd_right ..) ih)

theorem le_round_down {unit weight : Nat} (whole : unit ∣ weight) (fits : weight ≤ room) :
    weight ≤ room - room % unit := calc
  weight = unit * (weight / unit) := (Nat.mul_div_cancel' whole).symm
  _ ≤ unit * (room / unit) := Nat.mul_le_mul_left _ (Nat.div_le_div_right fits)
  _ = room - room % unit := Nat.mul_div_self_eq_mod_sub_self

theorem upperBound_sound : WorthAtMost items room (upperBound items room) := by
  intro chosen among fits
  replace fits := le_round_down (gcd_dvd_total among) fits
  unfold upperBound
  generalize room - room % _ = room at fits ⊢
  rw [total_split _ (2 * ·.weight ≤ room)] at fits ⊢
  have small (space) := fill_sound (room := space) _ (among.filter (2 * ·.weight ≤ room))
  have big := (among.filter (!2 * ·.weight ≤ room)).subset
  generalize chosen.filter (!2 * ·.weight ≤ room) = taken at fits big ⊢
  match taken with
  | [] => exact Nat.le_trans (by grind) (le_highest_map _ mem_cons_self)
  | [a] =>
    have := small (room - a.weight) (by grind)
    exact Nat.le_trans (by grind) (le_highest_map _ (mem_cons_of_mem _ (big mem_cons_self)))
  | a :: b :: _ =>
    simp only [cons_subset, mem_filter] at big
    grind

/-! ## best(v) -/

/-- Sorts by falling price per weight, the lighter first in a tie. -/
def byRate (items : List Item) : List Item :=
  (items.mergeSort (·.weight ≤ ·.weight)).mergeSort fun a b =>
    -- An item without weight goes last, so that the order is transitive on all items.
    b.weight = 0 ∨ 0 < a.weight ∧ a.Outranks b

theorem byRate_sorted (positive : ∀ item ∈ items, 0 < item.weight) :
    (byRate items).Pairwise Item.Outranks := by
  refine (pairwise_mergeSort (fun a b c => ?_) (by grind) _).imp_of_mem fun _ listed _ => ?_
  · grind [@Item.Outranks.trans a b c]
  · grind [positive _ (by simpa [byRate] using listed)]

/-- best(v), for items that have some weight. -/
def bestOfWeighted (items : List Item) (room limit : Nat) : Nat :=
  let weights := items.map (·.weight)
  let (r, s) := (weights.min?.getD 1, highest weights)
  if 0 < r ∧ ∀ item ∈ items, item.weight = r ∨ item.weight = s then byCounts items room r s
  else
    let items := byRate items
    (knapsack room limit [⟨0, 0⟩] 0 items).getD (upperBound items room)

theorem bestOfWeighted_sound {limit : Nat} (positive : ∀ item ∈ items, 0 < item.weight) :
    WorthAtMost items room (bestOfWeighted items room limit) := by
  simp only [bestOfWeighted]
  split
  next two => exact byCounts_sound two.1 two.2
  suffices WorthAtMost (byRate items) room _ from this.of_sorted.of_sorted
  cases result : knapsack room limit [⟨0, 0⟩] 0 (byRate items) with
  | none => exact upperBound_sound
  | some bound =>
    have := knapsack_sound (byRate_sorted positive) (by simpa [byRate]) (by simp) result
    simpa [WorthAtMost] using this.2

/-- best(v). It is exact, or an upper bound if the knapsack takes over `limit` states. -/
def best (items : List Item) (room limit : Nat) : Nat :=
  let items := items.filter (·.weight ≤ room)
  total (·.price) (items.filter (·.weight = 0)) +
    bestOfWeighted (items.filter (!·.weight = 0)) room limit

theorem best_sound {limit : Nat} : WorthAtMost items room (best items room limit) := by
  intro chosen among fits
  have each_fits : chosen.filter (·.weight ≤ room) = chosen := filter_eq_self.2 fun item h => by
    have := total_sublist (·.weight) (singleton_sublist.2 h)
    grind
  replace among := among.filter (·.weight ≤ room)
  rw [each_fits] at among
  rw [total_split _ (·.weight = 0) chosen] at fits ⊢
  exact Nat.add_le_add (total_sublist _ (among.filter _))
    (bestOfWeighted_sound (by grind) _ (among.filter _) (by omega))
