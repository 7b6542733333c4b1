import Checker.Algorithm.Graph

/-! GB2W, after Page and Solis-Oba, as a relation between a target and an outcome. It holds for
every choice that the algorithm leaves open: of a flow, of a matching, and of the next move. The
outcome `none` is FAIL. No rule speaks of OPT, or of the loads after it. The paper divides by T;
here its inequalities are multiplied out, and `/` rounds down. -/

/-- source → edge node → (buffer of an end →) vertex node of an end → sink -/
structure Network (n : Nat) where
  units : Fin n → Nat
  buffered : Fin n → Bool
  buffer : Machine → Nat
  capacity : Machine → Nat

/-- The paper's Steps 2, 3, 4, 5.1, 5.2 and 5.3. -/
inductive Step where
  | tooLarge | allSmall | lemma1 | lemma2 | lemma3 | lemma4
  deriving DecidableEq

namespace Graph
variable {n : Nat} (G : Graph n) (T : Nat)

/-- `x` is an integral flow in `N` that fills every arc out of the source. -/
structure Saturates (N : Network n) (x : Shares n) : Prop where
  sent : ∀ e ∈ G.edges, x e (G.u e) + x e (G.v e) = N.units e
  buffer : ∀ v, total (x · v) ((G.edgesAt v).filter N.buffered) ≤ N.buffer v
  capacity : ∀ v, total (x · v) (G.edgesAt v) ≤ N.capacity v

/-! ## Algorithm 3, for Lemmas 1 to 3 -/

/-- An r-edge has one unit, and an s-edge has `u`: k in Figure 1, and k - 1 in Figure 2. The
capacity is the paper's k - β_v, in a form that suits any dedicated load. -/
def slotNetwork (u : Nat) : Network n where
  units e := if G.weight e = G.s then u else 1
  buffered e := G.weight e = G.s
  buffer v := if G.q v + G.s ≤ T then u else 0
  capacity v := max ((T - G.q v) / G.r) (if G.q v + G.s ≤ T then (T - G.q v - G.s) / G.r + u else 0)

/-- Each edge goes to an end that got at least half of its units. For a buffered edge, that is a
neighbour in G', and no two share one: they are matched. Any other goes where its one unit went. -/
structure Matches (N : Network n) (x : Shares n) (head : Heads n) : Prop where
  orients : G.IsOrientation head
  half : ∀ e ∈ G.edges, N.units e ≤ 2 * x e (head e)
  matching : ((G.edges.filter N.buffered).map head).Nodup

inductive BigSmall (N : Network n) : Option (Heads n) → Prop
  | fail : (¬ ∃ x, G.Saturates N x) → BigSmall N none
  | success {x head} : G.Saturates N x → G.Matches N x head → BigSmall N (some head)

/-! ## The rounding, for Step 3 and Lemma 4 -/

/-- An edge sends its weight, and a vertex takes at most `s` from big edges. Step 3 has none. -/
def weightNetwork : Network n := ⟨G.weight, (G.Big T ·), fun _ => G.s, (T - G.q ·)⟩

/-- The cycle was closed by a walk in G_x that takes a big edge whenever there is one. The walk
could have left the cycle's first vertex by the last edge, so if that edge is big, the first one is
too. -/
structure IsWalked (x : Shares n) (cycle : List (Arc n)) : Prop
    extends G.IsCycle (G.splitAt x) cycle where
  prefers_big : ∀ turn ∈ cycle.zip cycle.tail,
    ∀ e ∈ G.bigSplitAt T x turn.2.tail, e ≠ turn.1.edge → G.Big T turn.2.edge
  closes : ∀ last ∈ cycle.getLast?, ∀ first ∈ cycle.head?, G.Big T last.edge → G.Big T first.edge

/-- A leaf assignment or a tree assignment, at a vertex `v` whose only split edge is `e`; or a
rotation, if there is no such vertex. -/
inductive Move (x : Shares n) : Shares n → Prop
  | leaf {v e} : G.splitAt x v = [e] → 2 * x e (G.other e v) ≤ T →
    Move x (G.shift x [⟨e, G.other e v⟩] x.atTail)
  | tree {v e tree} : G.splitAt x v = [e] → T < 2 * x e (G.other e v) →
    (∀ a, a ∈ tree ↔ G.Onward (G.bigSplitAt T x) ⟨e, v⟩ a) → Move x (G.shift x tree x.atTail)
  | rotation {cycle δ} : (∀ v, (G.splitAt x v).length ≠ 1) → G.IsWalked T x cycle →
    (cycle.map x.atTail).min? = some δ → Move x (G.shift x cycle fun _ => δ)

/-- Moves are made until every edge is whole at its head. -/
inductive Rounds : Shares n → Heads n → Prop
  | done {x head} : G.IsOrientation head → (∀ e ∈ G.edges, x e (head e) = G.weight e) →
    Rounds x head
  | move {x y head} : G.Move T x y → Rounds y head → Rounds x head

inductive Step3 : Option (Heads n) → Prop
  | fail : (¬ ∃ x, G.Saturates (G.weightNetwork T) x) → Step3 none
  | success {x head} : G.Saturates (G.weightNetwork T) x → G.Rounds T x head → Step3 (some head)

/-- Some part of G_B, and so its component, has more edges than vertices. -/
def Overfull : Prop :=
  ∃ (part : List (Fin n)) (ends : List Machine), part.Nodup ∧ ends.length < part.length ∧
    ∀ e ∈ part, e ∈ G.edges ∧ G.Big T e ∧ G.u e ∈ ends ∧ G.v e ∈ ends

/-- The arc is on a way in G_B that leads off a cycle of G_B. -/
def AwayFromCycle (a : Arc n) : Prop :=
  ∃ cycle, G.IsCycle (G.bigAt T) cycle ∧ ∃ on ∈ cycle, ∃ off ∈ G.bigAt T on.tail,
    off ∉ cycle.map (·.edge) ∧ G.Onward (G.bigAt T) ⟨off, on.tail⟩ a

/-- The edges off the cycles are oriented away from them, and the rest solves LP1. An edge that is
whole at its head is as good as dedicated load: it takes up room, and no move touches it. -/
structure SolvesLP1 (x : Shares n) : Prop extends G.Saturates (G.weightNetwork T) x where
  away : ∀ a, G.AwayFromCycle T a → x a.edge (G.head a) = G.weight a.edge

inductive Lemma4 : Option (Heads n) → Prop
  | overfull : G.Overfull T → Lemma4 none
  | fail : (¬ ∃ x, G.SolvesLP1 T x) → Lemma4 none
  | success {x head} : G.SolvesLP1 T x → G.Rounds T x head → Lemma4 (some head)

/-! ## GB2W(T), and the search -/

def step : Step :=
  let k := T / G.r
  if T < G.s ∨ ∃ v ∈ G.vertices, T < G.q v then .tooLarge
  else if 2 * G.s ≤ T then .allSmall
  else if T < 2 * G.r then .lemma1
  else if k * T ≤ G.s * (k + 1) then .lemma2
  else if (k - 1) * T ≤ G.s * k then .lemma3
  else .lemma4

def GB2W (outcome : Option (Heads n)) : Prop :=
  let k := T / G.r
  match G.step T with
  | .tooLarge => outcome = none
  | .allSmall => G.Step3 T outcome
  | .lemma1 => G.BigSmall (G.slotNetwork T 1) outcome
  | .lemma2 => G.BigSmall (G.slotNetwork T k) outcome
  | .lemma3 => G.BigSmall (G.slotNetwork T (if G.r + G.s ≤ T then k - 1 else k)) outcome
  | .lemma4 => G.Lemma4 T outcome

/-- The states of a binary search with the decision procedure `run`. `low` is one more than the last
target that FAILed, and `high` is the last success. Any target between them may be next. -/
inductive Probed (run : Nat → Option (Heads n) → Prop) : Nat → Option (Nat × Heads n) → Prop
  | start : Probed run 0 none
  | fail {low high T} : Probed run low high → low ≤ T → (∀ last ∈ high, T < last.1) →
    run T none → Probed run (T + 1) high
  | success {low high T head} : Probed run low high → low ≤ T → (∀ last ∈ high, T < last.1) →
    run T (some head) → Probed run low (some (T, head))

/-- The search ends when no target is left between the two, and returns its last success. -/
def Search (head : Heads n) : Prop := Probed G.GB2W T (some (T, head))

end Graph
