(** From the decision trees of Statement.v to "sortable", and back. *)

From Coq Require Import Sorted.
From Sortcheck Require Export Statement Extensions.

Definition rising (value : input) : list nat -> Prop := Sorted (fun i j => value i < value j).

Lemma rising_alike a b order u v :
  rising a order -> rising b order -> In u order -> In v order -> a u < a v -> b u < b v.
Proof.
  intros A B. apply Sorted_StronglySorted in A, B; try (intros x y z; lia).
  induction order as [|x order IH]; [easy|].
  apply StronglySorted_inv in A as [A A'], B as [B B']. rewrite Forall_forall in A', B'.
  intros [<-|Hu] [<-|Hv]; auto; [lia|]. specialize (A' u Hu). lia.
Qed.

Section Trees.
  Context {size : Size}.

  Definition distinct (value : input) : Prop := forall i j, i < n -> j < n -> value i = value j -> i = j.

  Definition agrees (P : relation) (value : input) : Prop :=
    forall i j, i < n -> j < n -> P i j = true -> value i < value j.

  Definition right_on (t : tree) (value : input) : Prop :=
    Permutation (run t value) (seq 0 n) /\ rising value (run t value).

  Lemma agrees_outcome P u v value :
    u < n -> v < n -> agrees P value -> value u < value v -> agrees (outcome P u v) value.
  Proof.
    intros Hu Hv A Less x y Hx Hy [H | [Low High]]%outcome_true; [auto|].
    pose proof (A x u Hx Hu). pose proof (A v y Hv Hy). intuition (subst; lia).
  Qed.

  Lemma chain_rising P o value : chain P -> agrees P value -> extension P o -> rising value o.
  Proof.
    intros Chain A [H Ordered]. pose proof (permutation_once o H) as Once.
    pose proof (fun x => proj1 (permutation_range o x H)) as Range. clear H. apply StronglySorted_Sorted.
    induction Once as [|x o Fresh _ IH]; constructor; simpl in *; destruct Ordered as [First Rest]; [auto|].
    apply Forall_forall. intros y Hy. apply A, chain_total; auto. congruence.
  Qed.

  Theorem sortable_tree r P : sortable r P -> poset P ->
    exists t, depth t <= r /\ forall value, distinct value -> agrees P value -> right_on t value.
  Proof.
    induction 1 as [r P Chain | r P u v C _ IH1 _ IH2]; intros Poset.
    - destruct (extension_exists P Poset) as [o H]. exists (Answer o). split; [simpl; lia|].
      intros value _ A. split; [apply H | now apply chain_rising with P].
    - destruct IH1 as (yes & ? & Yes), IH2 as (no & ? & No); auto using outcome_poset, comparison_sym.
      exists (Ask u v yes no). split; [simpl; lia|]. intros value D A. destruct C as (Hu & Hv & Different & _).
      unfold right_on. simpl. destruct (Nat.ltb_spec (value u) (value v)).
      + apply Yes; auto using agrees_outcome.
      + specialize (D u v) as D'. apply No, agrees_outcome; auto. lia.
  Qed.

  (** An extension serves as an input: each item's value is its place. Items past the last then have the value n. *)
  Lemma idle_question P i j : poset P ->
    comparison P i j \/ exists answer, forall o, extension P o -> (place o i <? place o j) = answer.
  Proof.
    intros Poset.
    assert (Place : forall o x, extension P o -> x < n /\ place o x < n \/ n <= x /\ place o x = n).
    { intros o x [H _]. generalize (place_in o x) (place_out o x).
      rewrite (permutation_range o x H), (Permutation_length H), seq_length. lia. }
    destruct (le_lt_dec n i), (le_lt_dec n j).
    1-3: right; exists (i <? n); intros o H; apply eq_iff_eq_true; booleans;
      pose proof (Place o i H); pose proof (Place o j H); lia.
    destruct (Nat.eq_dec i j) as [->|]; [right; exists false; intros; apply Nat.ltb_irrefl|].
    destruct (P i j) eqn:A; [|destruct (P j i) eqn:B; [|now left]]; right.
    - exists true. intros o H. booleans. now apply (extension_less P).
    - exists false. intros o H. booleans. now apply Nat.lt_le_incl, (extension_less P).
  Qed.

  Theorem tree_sortable t :
    forall P, poset P -> (forall o, extension P o -> right_on t (place o)) -> sortable (depth t) P.
  Proof.
    induction t as [order | i j yes IH1 no IH2]; intros P Poset Right; unfold right_on in Right; simpl in *.
    - constructor. intros u v C. pose proof C as (Hu & Hv & Different & _).
      destruct (extension_exists (outcome P u v)) as (a & [A Before]%extension_outcome); auto using outcome_poset.
      destruct (extension_exists (outcome P v u)) as (b & [B After]%extension_outcome);
        auto using outcome_poset, comparison_sym.
      destruct (Right a A) as [H RisingA], (Right b B) as [_ RisingB].
      apply (rising_alike _ _ _ _ _ RisingA RisingB) in Before; [lia | |]; now apply permutation_range.
    - destruct (idle_question P i j Poset) as [C | [[|] Idle]].
      + pose proof C as (Hi & Hj & Different & _). apply sortable_step with i j; [easy | |].
        * apply sortable_later with (depth yes); [|lia]. apply IH1; [now apply outcome_poset|].
          intros o [H%Right Before%Nat.ltb_lt]%extension_outcome; auto. now rewrite Before in H.
        * apply sortable_later with (depth no); [|lia]. apply IH2; [auto using outcome_poset, comparison_sym|].
          intros o [H%Right After%Nat.lt_le_incl%Nat.ltb_ge]%extension_outcome; auto. now rewrite After in H.
      + apply sortable_later with (depth yes); [|lia]. apply IH1; [easy|].
        intros o H. specialize (Right o H). now rewrite Idle in Right.
      + apply sortable_later with (depth no); [|lia]. apply IH2; [easy|].
        intros o H. specialize (Right o H). now rewrite Idle in Right.
  Qed.
End Trees.
