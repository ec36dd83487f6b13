(** The obligations O_C .. O_0, with the bound rule and Theorem 1. Answers.v has the step from one to the next. *)

From Sortcheck Require Export Answers Layers.

Section Code.
  Context {size : Size} (oracle : rows -> hint) (driver : services).
  Context (layers : list (claim * stored)) (lemmas : list table) (declared : list Z).

  Definition level_at (r : nat) : level :=
    {| capacity := clamp (2 ^ Z.of_nat r); its_layer := layer_at layers r; its_lemmas := nth r lemmas empty |}.

  (** [rule r] gives what an obligation of level r adds. At level 0 it can add nothing. *)
  Fixpoint discharge (rule : nat -> rows -> result (list rows)) (r : nat) (set : stored) : result table :=
    match r with
    | O => derive oracle driver (rule 0) (set tt) empty 0 (ObligationRule 0)
    | S r' =>
        let! next := keep driver (Obligations r') (fun _ =>
          derive oracle driver (rule r) (set tt) (nth r' lemmas empty) (nth r' declared 0%Z) (BoundRule r')) in
        discharge rule r' next
    end.

  Definition obligations (rule : nat -> rows -> result (list rows)) (budget : nat) (start : rows) : result table :=
    let! first := keep driver (Obligations budget) (fun _ =>
      require (1 <=? nth budget declared 0)%Z else BoundRule budget;
      let! k := key_of oracle start in
      Ok (insert empty k)) in
    discharge rule budget first.

  Definition obligation_rule (r : nat) : rows -> result (list rows) :=
    expand oracle r (level_at r) (level_at (r - 1)).
End Code.

Section Proofs.
  Context {size : Size} {few : Small} (oracle : rows -> hint) (driver : services) (Faithful : faithful driver).
  Context (layers : list (claim * stored)) (lemmas : list table) (declared : list Z).
  Context (Complete : forall r, complete r (layer_at layers r)).

  Let rule := obligation_rule oracle layers lemmas.

  Lemma level_sound r : sound_level r (level_at layers lemmas r).
  Proof. split; [reflexivity | apply Complete]. Qed.

  Lemma derive_refutes r source first most why t : derive oracle driver (rule r) source first most why = Ok t ->
    (forall r', r = S r' -> refutes r' t /\ first = nth r' lemmas empty) -> refutes r source.
  Proof.
    intros Derive Next P Poset Has Sortable.
    destruct (derive_has oracle driver Faithful _ _ _ _ _ _ _ Derive Has) as (K & l & Class & Expand & Listed).
    apply expand_sortable in Expand as (r' & -> & Leads); eauto using class_poset, class_sortable, level_sound.
    destruct (Next r' eq_refl) as [Refutes ->]. replace (S r' - 1) with r' in Leads by lia.
    destruct Leads as (Q & Hq%Listed & PosetQ & SortableQ); [apply level_sound | | now apply (Refutes Q)].
    intros Q PosetQ HasQ. apply Refutes; [easy|]. eapply grows_has; [eapply derive_grows, Derive | easy].
  Qed.

  Lemma discharge_refutes r :
    forall set t, discharge oracle driver lemmas declared rule r set = Ok t -> refutes r (set tt).
  Proof.
    induction r as [|r IH]; cbn [discharge]; intros set t H; [now apply derive_refutes in H|].
    passed H as next by Kept. apply (keep_faithful driver Faithful), derive_refutes in Kept; [easy|].
    intros r' [= <-]. eauto.
  Qed.

  (** Theorem 1. *)
  Theorem obligations_refute budget P t :
    obligations oracle driver lemmas declared rule budget (encode P) = Ok t -> poset P -> ~ sortable budget P.
  Proof.
    unfold obligations. intros H Poset. passed H as first by Kept. apply (discharge_refutes _ _ _ H); [easy|].
    apply (keep_faithful driver Faithful) in Kept. passed Kept by Bound. passed Kept as k by Key.
    injection Kept as <-. apply (key_has oracle _ k); auto using insert_holds.
  Qed.
End Proofs.
