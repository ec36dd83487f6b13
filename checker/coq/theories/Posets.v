(** Posets, comparisons, outcomes and sortability, as under "Words" in docs/proof-system.md. *)

From Sortcheck Require Export Lists.

(** The number of elements. Every later file takes it as an implicit parameter. *)
Class Size := n : nat.

(** Only the values at 0 .. n-1 matter. *)
Definition relation := nat -> nat -> bool.

Definition at_most (P : relation) (x y : nat) : bool := (x =? y) || P x y.

(** P + u<v. *)
Definition outcome (P : relation) (u v : nat) : relation := fun x y => P x y || at_most P x u && at_most P v y.

Lemma outcome_true P u v x y :
  outcome P u v x y = true <-> P x y = true \/ (x = u \/ P x u = true) /\ (v = y \/ P v y = true).
Proof. unfold outcome, at_most. now booleans. Qed.

Section Posets.
  Context {size : Size}.

  Definition included (P Q : relation) : Prop := forall x y, x < n -> y < n -> P x y = true -> Q x y = true.
  Definition equal (P Q : relation) : Prop := forall x y, x < n -> y < n -> P x y = Q x y.

  Record poset (P : relation) : Prop := {
    irreflexive : forall x, x < n -> P x x = false;
    transitive : forall x y z, x < n -> y < n -> z < n -> P x y = true -> P y z = true -> P x z = true
  }.

  Definition comparison (P : relation) (u v : nat) : Prop :=
    u < n /\ v < n /\ u <> v /\ P u v = false /\ P v u = false.

  Definition chain (P : relation) : Prop := forall u v, ~ comparison P u v.

  Inductive sortable : nat -> relation -> Prop :=
  | sortable_chain r P : chain P -> sortable r P
  | sortable_step r P u v :
      comparison P u v -> sortable r (outcome P u v) -> sortable r (outcome P v u) -> sortable (S r) P.

  Lemma comparison_sym P u v : comparison P u v -> comparison P v u.
  Proof. unfold comparison. intuition. Qed.

  Lemma chain_total P x y : chain P -> x < n -> y < n -> x <> y -> P x y = false -> P y x = true.
  Proof. intros C **. destruct (P y x) eqn:E; [easy|]. now destruct (C x y). Qed.

  Lemma asymmetric P x y : poset P -> x < n -> y < n -> P x y = true -> P y x = false.
  Proof.
    intros [Irreflexive Transitive] Hx Hy H. destruct (P y x) eqn:E; [|easy].
    rewrite <- (Irreflexive x Hx). symmetry. now apply Transitive with y.
  Qed.

  Lemma outcome_poset P u v : poset P -> comparison P u v -> poset (outcome P u v).
  Proof.
    intros [Irreflexive Transitive] (Hu & Hv & Different & _ & Hvu). split.
    - intros x Hx. apply not_true_is_false. rewrite outcome_true.
      specialize (Irreflexive x Hx). specialize (Transitive v x u Hv Hx Hu). intuition congruence.
    - intros x y z Hx Hy Hz. rewrite !outcome_true.
      intros [A | [A A']] [B | [B B']].
      + left. now apply Transitive with y.
      + right. split; [right|easy]. destruct B as [<-|B]; [easy | now apply Transitive with y].
      + right. split; [easy|right]. destruct A' as [->|A']; [easy | now apply Transitive with y].
      + now right.
  Qed.

  Lemma sortable_later r P : sortable r P -> forall r', r <= r' -> sortable r' P.
  Proof.
    induction 1 as [|r P u v C _ IH1 _ IH2]; intros r' Hr; [now constructor|].
    destruct r'; [lia|]. apply sortable_step with u v; auto with arith.
  Qed.
End Posets.
