import Checker.Algorithm.Rounding
import Checker.Certificate
import Checker.Distinct
import Checker.Trace.Trace

/-! Replays the moves of a rounding, and holds each one against the rule of its kind.

A move should cost only the edges at the vertices that it touches. Two things stand in the way. The
definition's shares are a function, which would grow by a layer with each move, so the replay keeps
them in a table. And a rotation is legal only if no vertex at all is a leaf, so the replay keeps a
list of the vertices that may have become one since it last looked. -/

open List

-- Lean would otherwise decide `∀ e ∈ edges, …` by trying every job of the instance.
attribute [local instance high] List.decidableBAll

def MoveKind.name : MoveKind → String
  | .leaf => "leaf assignment"
  | .tree => "tree assignment"
  | .rotation => "rotation"

namespace Graph
variable {n : Nat} (G : Graph n) (T : Nat) (x : Shares n)

/-! ## The tree of a tree assignment -/

/-- Checks that each arc goes on from an earlier one. `entered` has the edge that led to a
vertex. -/
def checkOnward (entered : Std.HashMap Machine (Fin n)) : List (Arc n) → Check
  | [] => .ok ()
  | a :: arcs => do
    require (entered[a.tail]?.any (a.edge ≠ ·) ∧ a.edge ∈ G.bigSplitAt T x a.tail)
      s!"{jobName a.edge} is not a big split edge that leads on from an earlier edge of the tree"
    checkOnward (entered.insert (G.head a) a.edge) arcs

/-- Checks that the arcs are all of those that lead onward from `first`, and no others. -/
def checkTree (first : Arc n) (arcs : List (Arc n)) : Check := do
  require (arcs.head? = some first)
    s!"it does not begin by sending {jobName first.edge} away from {first.tail.quote}"
  G.checkOnward T x (Std.HashMap.insert {} (G.head first) first.edge) arcs.tail
  let listed := Std.HashSet.ofList arcs
  requireEach arcs
    (fun a => ∀ e ∈ G.bigSplitAt T x (G.head a), e ≠ a.edge → ⟨e, G.head a⟩ ∈ listed)
    fun a => s!"it leaves out a big split edge at {(G.head a).quote}"

variable {G T x} {arcs : List (Arc n)} {first : Arc n}

theorem checkOnward_sound {entered : Std.HashMap Machine (Fin n)}
    (h : G.checkOnward T x entered arcs = .ok ())
    (reached : ∀ z e, entered[z]? = some e → G.Onward (G.bigSplitAt T x) first ⟨e, G.other e z⟩) :
    ∀ a ∈ arcs, G.Onward (G.bigSplitAt T x) first a := by
  induction arcs generalizing entered with
  | nil => simp
  | cons a arcs ih =>
    simp only [checkOnward, both_ok, require_ok, Option.any_eq_true, decide_eq_true_eq] at h
    obtain ⟨⟨⟨e, parent, different⟩, big⟩, rest⟩ := h
    have onward : G.Onward (G.bigSplitAt T x) first a := by
      simpa [head] using (reached _ _ parent).next (e := a.edge) (by simpa [head]) different
    refine forall_mem_cons.2 ⟨onward, ih rest fun z f found => ?_⟩
    rw [Std.HashMap.getElem?_insert] at found
    split at found
    next same => simpa [← eq_of_beq same, ← Option.some.inj found, head] using onward
    next => exact reached z f found

theorem checkTree_sound (h : G.checkTree T x first arcs = .ok ()) (a : Arc n) :
    a ∈ arcs ↔ G.Onward (G.bigSplitAt T x) first a := by
  simp only [checkTree, both_ok, require_ok, requireEach_ok, head?_eq_some_iff] at h
  obtain ⟨⟨rest, rfl⟩, onward, closed⟩ := h
  refine ⟨forall_mem_cons.2 ⟨.first, checkOnward_sound onward fun z e found => ?_⟩ a, fun on => ?_⟩
  · obtain ⟨rfl, rfl⟩ : G.head first = z ∧ first.edge = e := by
      simpa [Std.HashMap.getElem?_insert] using found
    simpa [head] using Onward.first
  · induction on with
    | first => exact mem_cons_self
    | next _ big different ih => simpa using closed _ ih _ big different

/-! ## The cycle of a rotation -/

variable (G T x) in
def checkCycle (cycle : List (Arc n)) : Check := do
  requireEach cycle (fun a => a.edge ∈ G.splitAt x a.tail)
    fun a => s!"{jobName a.edge} is not a split edge at {a.tail.quote}"
  requireDistinct (s!"the cycle passes {·.quote} twice") (cycle.map (·.tail))
  requireEach (turns cycle) (fun (a, b) => b.tail = G.head a ∧ b.edge ≠ a.edge)
    fun (a, b) => s!"the cycle does not lead on from {jobName a.edge} to {jobName b.edge}"
  requireEach (cycle.zip cycle.tail)
    (fun (a, b) => ∀ e ∈ G.bigSplitAt T x b.tail, e ≠ a.edge → G.Big T b.edge)
    fun (_, b) => s!"the walk leaves {b.tail.quote} by the small edge in {jobName b.edge}, \
      though it could take a big one"
  require (∀ last ∈ cycle.getLast?, ∀ first ∈ cycle.head?, G.Big T last.edge → G.Big T first.edge)
    "the walk begins by a small edge, though it could take the big one that closes the cycle"

theorem checkCycle_sound (h : G.checkCycle T x arcs = .ok ()) : G.IsWalked T x arcs := by
  simp only [checkCycle, both_ok, require_ok, requireEach_ok] at h
  obtain ⟨within, simple, closed, prefers, closes⟩ := h
  exact ⟨⟨within, (requireDistinct_sound simple).1, closed⟩, prefers, closes⟩

/-! ## One move -/

/-- What the rule of a move sends along an arc. A rotation sends the same along each. -/
def amountOf (x : Shares n) (move : RecordedMove n) : Arc n → Nat :=
  match move.kind with
  | .rotation => fun _ => (move.shifts.head?.map (·.amount)).getD 0
  | _ => x.atTail

variable (G T x) in
/-- Checks the rule of the move's kind, given that every leaf is among the `suspects`. -/
def checkRule (suspects : List Machine) (move : RecordedMove n) : Check :=
  let v := move.vertex
  let arcs := move.shifts.map G.arc
  match move.kind, G.splitAt x v with
  | .leaf, [e] => do
    require (2 * x e (G.other e v) ≤ T)
      s!"{v.quote} would gain {x e (G.other e v)}, which is more than T/2"
    require (arcs = [⟨e, G.other e v⟩]) s!"it must send {jobName e} to {v.quote}, and no other edge"
  | .tree, [e] => do
    require (T < 2 * x e (G.other e v))
      s!"{v.quote} lacks only {x e (G.other e v)} of its edge, which calls for a leaf assignment"
    G.checkTree T x ⟨e, v⟩ arcs
  | .rotation, _ => do
    requireEach (withoutRepeats suspects) (fun z => (G.splitAt x z).length ≠ 1)
      (s!"{·.quote} has just one split edge, so a leaf or tree assignment must come first")
    require (arcs.head?.map (·.tail) = some v) s!"its cycle does not begin at {v.quote}"
    G.checkCycle T x arcs
    require ((arcs.map x.atTail).min? = move.shifts.head?.map (·.amount))
      s!"it must shift {(arcs.map x.atTail).min?.getD 0}, the least that a tail holds"
  | _, split => .error s!"{v.quote} is no leaf, as it has {split.length} split edges"

variable (G T x) in
def checkMove (suspects : List Machine) (move : RecordedMove n) : Check := do
  G.checkRule T x suspects move
  requireDistinct (s!"it shifts {jobName ·} twice") (move.shifts.map (·.edge))
  requireEach move.shifts (fun shift => shift.amount = amountOf x move (G.arc shift))
    fun shift => s!"it shifts {shift.amount} of {jobName shift.edge}, \
      and must shift {amountOf x move (G.arc shift)}"

variable (G x) in
/-- Every leaf of G_x is in the list. -/
def LeavesAmong (suspects : List Machine) : Prop := ∀ z, (G.splitAt x z).length = 1 → z ∈ suspects

variable {suspects : List Machine} {move : RecordedMove n}

/-- The vertices that may be leaves just before a move that passed. A rotation shows that none
is. -/
def stillSuspect (suspects : List Machine) : MoveKind → List Machine
  | .rotation => []
  | _ => suspects

theorem checkRule_sound (h : G.checkRule T x suspects move = .ok ())
    (leaves : G.LeavesAmong x suspects) :
    G.Move T x (G.shift x (move.shifts.map G.arc) (amountOf x move)) ∧
      (∀ a ∈ move.shifts.map G.arc, a.edge ∈ G.splitAt x a.tail) ∧
      G.LeavesAmong x (stillSuspect suspects move.kind) := by
  simp only [checkRule] at h
  generalize arcs_eq : move.shifts.map G.arc = arcs at h ⊢
  split at h <;> try simp only [both_ok, require_ok, requireEach_ok, mem_withoutRepeats] at h
  next e kind leaf =>
    have : e ∈ G.splitAt x move.vertex := by simp [leaf]
    simp only [amountOf, kind, h.2]
    exact ⟨.leaf leaf h.1, by grind, leaves⟩
  next e kind leaf =>
    simp only [amountOf, kind]
    refine ⟨.tree leaf h.1 (checkTree_sound h.2), fun a mem => ?_, leaves⟩
    cases (checkTree_sound h.2 a).1 mem with
    | first => simp [leaf]
    | next _ next => exact (mem_bigSplitAt.1 next).1
  next kind =>
    obtain ⟨none, begins, cycle, least⟩ := h
    have no_leaf (z) (leaf : (G.splitAt x z).length = 1) := none z (leaves z leaf) leaf
    simp only [amountOf, kind]
    refine ⟨.rotation no_leaf (checkCycle_sound cycle) ?_, (checkCycle_sound cycle).within,
      fun z leaf => (no_leaf z leaf).elim⟩
    cases shifts : move.shifts with
    | nil => simp [← arcs_eq, shifts] at begins
    | cons => simpa [shifts] using least
  next => contradiction

/-- Only an end of a shifted edge can become a leaf. -/
theorem LeavesAmong.shift (leaves : G.LeavesAmong x suspects) (amount : Arc n → Nat) :
    G.LeavesAmong (G.shift x arcs amount)
      (arcs.flatMap (fun a => [G.u a.edge, G.v a.edge]) ++ suspects) := by
  refine fun z leaf => mem_append.2 <| Decidable.or_iff_not_imp_left.2 fun apart => leaves z ?_
  rw [← leaf]
  refine congrArg length (filter_congr fun e mem => ?_)
  have untouched (w) : ⟨e, w⟩ ∉ arcs := fun arc =>
    apart (mem_flatMap.2 ⟨_, arc, by simpa using (mem_edgesAt.1 mem).2⟩)
  simp [Split, Graph.shift, untouched]

/-! ## The table of shares -/

variable (G) in
/-- What the shifted edges hold after a move. As no edge is shifted twice, its own arc settles
that. -/
def changes (x : Shares n) (arcs : List (Arc n)) (amount : Arc n → Nat) :
    List (Fin n × Nat × Nat) :=
  arcs.map fun a =>
    (a.edge, G.shift x [a] amount a.edge (G.u a.edge), G.shift x [a] amount a.edge (G.v a.edge))

def store (flow : Flow n) (changes : List (Fin n × Nat × Nat)) : Flow n :=
  changes.foldl (fun flow change => flow.set change.1 change.2) flow

theorem getElem_store (held : Fin n → Nat × Nat) (flow : Flow n) (edges : List (Fin n))
    (e : Fin n) :
    (store flow (edges.map fun e => (e, held e)))[e] = if e ∈ edges then held e else flow[e] := by
  induction edges generalizing flow with
  | nil => rfl
  | cons f edges ih =>
    refine (ih _).trans ?_
    clear ih
    grind

/-- The table after a move holds just the shares that the definition gives. -/
theorem shares_store (flow : Flow n) (amount : Arc n → Nat) (distinct : (arcs.map (·.edge)).Nodup)
    (ends : ∀ a ∈ arcs, a.edge ∈ G.edgesAt a.tail) :
    G.shares (store flow (G.changes (G.shares flow) arcs amount)) =
      G.shift (G.shares flow) arcs amount := by
  generalize after : G.shift (G.shares flow) arcs amount = y
  have alone (a) (mem : a ∈ arcs) (z) :
      G.shift (G.shares flow) [a] amount a.edge z = y a.edge z := by
    have only (w) : ⟨a.edge, w⟩ ∈ arcs ↔ ⟨a.edge, w⟩ = a :=
      ⟨fun other => eq_of_nodup_map distinct other mem rfl, fun same => same.symm ▸ mem⟩
    simp only [← after, Graph.shift, mem_singleton, only]
  have listed : G.changes (G.shares flow) arcs amount =
      (arcs.map (·.edge)).map fun e => (e, y e (G.u e), y e (G.v e)) := by
    rw [map_map]
    exact map_congr_left fun a mem => by simp [alone a mem]
  funext e z
  rw [listed, shares, getElem_store]
  by_cases shifted : e ∈ arcs.map (·.edge)
  · by_cases is_end : z = G.u e ∨ z = G.v e
    · simp only [if_pos shifted]
      clear listed alone ends after
      grind
    · have away : ⟨e, z⟩ ∉ arcs := fun mem => is_end (mem_edgesAt.1 (ends _ mem)).2
      simp [← after, Graph.shift, shares, other, not_or.1 is_end, away]
  · have untouched (w) : ⟨e, w⟩ ∉ arcs := fun mem => shifted (mem_map_of_mem mem)
    simp only [if_neg shifted, ← after, Graph.shift, if_neg (untouched _), shares]

/-! ## All the moves -/

variable (G) in
def checkOrientation (head : Heads n) : Check :=
  requireEach (finRange n) (fun j => head j = G.u j ∨ head j = G.v j)
    fun j => s!"the head of {jobName j} is {(head j).quote}, which is none of its ends"

@[simp] theorem checkOrientation_ok {head : Heads n} :
    G.checkOrientation head = .ok () ↔ G.IsOrientation head := by
  simp [checkOrientation, IsOrientation]

variable (G T) in
/-- Checks the moves from the one with this number on, and that they end at `head`. -/
def checkMoves (head : Heads n) (number : Nat) (flow : Flow n) (suspects : List Machine) :
    List (RecordedMove n) → Check
  | [] => do
    G.checkOrientation head
    requireEach G.edges (fun e => G.shares flow e (head e) = G.weight e)
      fun e => s!"after the moves, {jobName e} is not whole at its head {(head e).quote}"
  | move :: moves => do
    let arcs := move.shifts.map G.arc
    (G.checkMove T (G.shares flow) suspects move).mapError
      (s!"move {number}, a {move.kind.name}: {·}")
    checkMoves head (number + 1)
      (store flow (G.changes (G.shares flow) arcs (amountOf (G.shares flow) move)))
      (arcs.flatMap (fun a => [G.u a.edge, G.v a.edge]) ++ stillSuspect suspects move.kind) moves

theorem checkMoves_sound {head : Heads n} {number : Nat} {flow : Flow n}
    {moves : List (RecordedMove n)} (h : G.checkMoves T head number flow suspects moves = .ok ())
    (leaves : G.LeavesAmong (G.shares flow) suspects) : G.Replays T (G.shares flow) moves head := by
  induction moves generalizing number flow suspects with
  | nil =>
    simp only [checkMoves, both_ok, checkOrientation_ok, requireEach_ok] at h
    exact .done h.1 h.2
  | cons move moves ih =>
    simp only [checkMoves, checkMove, both_ok, mapError_ok, requireEach_ok] at h
    obtain ⟨⟨rule, distinct, amounts⟩, rest⟩ := h
    obtain ⟨legal, split, leaves⟩ := checkRule_sound rule leaves
    have stored := shares_store flow (amountOf (G.shares flow) move)
      (by rw [map_map]; exact (requireDistinct_sound distinct).1)
      fun a mem => (mem_splitAt.1 (split a mem)).1
    exact .move _ amounts legal (stored ▸ ih rest (stored ▸ leaves.shift _))

theorem leavesAmong_vertices : G.LeavesAmong x G.vertices := fun z leaf => by
  obtain ⟨e, mem⟩ := exists_mem_of_length_pos (l := G.splitAt x z) (by omega)
  exact vertex_of_mem (mem_splitAt.1 mem).1

theorem Replays.rounds {head : Heads n} {moves : List (RecordedMove n)}
    (replays : G.Replays T x moves head) : G.Rounds T x head := by
  induction replays with
  | done orients whole => exact .done orients whole
  | move _ _ legal _ ih => exact .move legal ih

end Graph
