import Checker.Algorithm.Lemma1
import Checker.Algorithm.Lemma3
import Checker.Algorithm.Lemma4

/-! GB2W(T) is a 3/2-relaxed decision procedure. At every target one of the steps applies, and its
lemma gives the result. The same holds for a shorter algorithm, which sends every target with a big
edge to the network of Lemma 2. -/

namespace Graph
variable {n : Nat} {G : Graph n} {T : Nat}

/-- The inequalities that lead to each step, as far as its lemma needs them. -/
theorem step_range (G : Graph n) (T : Nat) : match G.step T with
    | .tooLarge => True
    | .allSmall => 2 * G.s ≤ T
    | .lemma1 => T < 2 * G.r
    | .lemma2 | .lemma3 => T < 2 * G.s
    | .lemma4 => G.s * (T / G.r) < (T / G.r - 1) * T := by
  fun_cases step G T <;> simp only <;> grind

theorem step2_decides {limit : Nat} (large : ¬ G.Passes T) : G.Decides T (· = none) limit :=
  ⟨⟨_, rfl⟩, fun _ => mt step2 large, nofun⟩

/-- At every T, GB2W has a run, a FAIL means OPT > T, and a success is within 3T/2. -/
theorem gb2w_decides (G : Graph n) (T : Nat) : G.Decides T (G.GB2W T) (3 * T / 2) := by
  have range := G.step_range T
  have passes := passes_iff (G := G) (T := T)
  unfold GB2W
  cases step : G.step T <;> simp only [step, ne_eq, reduceCtorEq, not_false_eq_true,
    not_true_eq_false, iff_true, iff_false] at range passes ⊢
  · exact step2_decides passes
  · exact (step3 passes range).mono (by omega)
  · exact (lemma1 passes range).mono (by omega)
  · exact lemma2 passes range
  · exact lemma3 passes range
  · exact lemma4 passes range

/-- GB2W without Lemmas 1, 3 and 4: the network of Lemma 2 serves whenever an edge is big. -/
def OneNetwork (G : Graph n) (T : Nat) (outcome : Option (Heads n)) : Prop :=
  if G.step T = .tooLarge then outcome = none
  else if 2 * G.s ≤ T then G.Step3 T outcome
  else G.BigSmall (G.slotNetwork T (T / G.r)) outcome

theorem oneNetwork_decides (G : Graph n) (T : Nat) : G.Decides T (G.OneNetwork T) (3 * T / 2) := by
  unfold OneNetwork
  split
  next large => exact step2_decides (passes_iff.1 · large)
  next passes =>
    split
    next small => exact (step3 (passes_iff.2 passes) small).mono (by omega)
    next big => exact lemma2 (passes_iff.2 passes) (by omega)

end Graph
