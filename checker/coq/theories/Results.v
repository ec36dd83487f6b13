(** The answer of a step that can fail. *)

From Sortcheck Require Export Lists.

Inductive fault :=
| StartRule
| StatementRule
| ScopeRule (level : nat)
| LayerRule (level : nat)
| TreeRule
| ObligationRule (level : nat)
| BoundRule (level : nat)
| StrategyShape
| StrategyComparison (level : nat)
| StrategyOutcome (level : nat)
| PastLimit
| WrongHint.

Inductive result (A : Type) := Ok (value : A) | Fail (why : fault).
Arguments Ok {A}.
Arguments Fail {A}.

Notation "'let!' x := a 'in' b" := (match a with Ok x => b | Fail why => Fail why end)
  (at level 200, x pattern, a at level 100, b at level 200).
Notation "'require' c 'else' why ; b" := (if c then b else Fail why)
  (at level 200, c at level 100, why at level 99, b at level 200).

(** Takes one [let!] or [require] off a hypothesis that says [... = Ok _], and names what it learns. *)
Tactic Notation "passed" hyp(H) "as" simple_intropattern(x) "by" ident(E) :=
  match type of H with (match ?a with _ => _ end) = _ => destruct a as [x|] eqn:E; [|discriminate H] end.
Tactic Notation "passed" hyp(H) "by" ident(E) :=
  cbv zeta in H; match type of H with (if ?c then _ else _) = _ => destruct c eqn:E; [|discriminate H] end.

Section Fold.
  Context {A B : Type} (step : A -> B -> result A).

  Fixpoint fold_result (l : list B) (a : A) : result A :=
    match l with
    | [] => Ok a
    | b :: l' => let! a' := step a b in fold_result l' a'
    end.

  Lemma fold_result_keeps (I : A -> Prop) l :
    (forall a b a', In b l -> step a b = Ok a' -> I a -> I a') -> forall a a', fold_result l a = Ok a' -> I a -> I a'.
  Proof.
    induction l as [|b l IH]; simpl; intros Keeps a a' H; [congruence|].
    passed H as a1 by E. eauto 6.
  Qed.

  (** If what each step achieves lasts, then it is all there at the end. *)
  Lemma fold_result_reaches (I : A -> Prop) l b :
    In b l -> (forall a a', step a b = Ok a' -> I a') -> (forall a b a', step a b = Ok a' -> I a -> I a') ->
    forall a a', fold_result l a = Ok a' -> I a'.
  Proof.
    intros Hb Reaches Keeps. induction l as [|c l IH]; simpl; intros a a' H; [easy|].
    passed H as a1 by E. destruct Hb as [->|Hb]; [|eauto].
    apply fold_result_keeps with l a1; eauto.
  Qed.
End Fold.
