(** The extensions of outcomes and of siblings, from the walk of a poset. *)

From Sortcheck Require Export Counting.

Section Code.
  Local Open Scope uint63_scope.

  Definition through_stage (p : rows) (r : row) (st : stage) (from : front) (others : tally) : tally :=
    through_front (plain_count p (remaining st)) (self r lor below r) (self r) from (ahead st) others.

  (** The extensions, by the state in which they place [r]. *)
  Fixpoint placings (p : rows) (r : row) (all : list stage) : tally :=
    match all with
    | [] => Done
    | st :: later => through_stage p r st (reached st) (placings p r later)
    end.

  (** e(Q + v<u), from the stages of P = Q + u<v. Before v is placed and after u is, Q moves as P does. So only the
      states [between] are new: they lack v and hold u. [others] are the rows of Q but u's. *)
  Fixpoint sibling_count (p others : rows) (u v : row) (all : list stage) (between : tally) : int :=
    match all with
    | [] => 0
    | st :: later =>
        let both := self v lor self u in
        let probe := both lor below v in
        match between with
        | Done => sibling_count p others u v later (advance_front probe both (self v) (reached st) Done)
        | _ =>
            let here := front_of between in
            holding 0 (through_stage p u st here Done) 0 +
            sibling_count p others u v later (advance_front probe both (self v) (reached st) (place_any others here))
        end
    end.
End Code.

Section Proofs.
  Context {size : Size} {fits : Narrow}.
  Context (Q : relation) (u v : nat) (C : comparison Q u v).

  (** From a state that holds u and v, the ways to finish with v first. *)
  Definition waiting (k : nat) (s : int) : int :=
    if mem s u && mem s v then ways (with_pair Q v u) k s else 0%uint63.

  (** While u and v wait, the other elements are ready in P when they are in Q. *)
  Definition moves_alike (P : relation) : Prop :=
    forall s x, x < n -> x <> u -> x <> v -> s u = true -> s v = true -> ready P s x = ready Q s x.

  Lemma waiting_last s : waiting 0 s = 0%uint63.
  Proof. unfold waiting. destruct (mem s u) eqn:E, (mem s v); try easy. apply ways_stuck with u; [apply C | easy]. Qed.

  Lemma waiting_first P : waiting n (everything (encode P)) = word (e (outcome Q v u)).
  Proof.
    destruct C as (Hu & Hv & Different & _). unfold waiting.
    rewrite ways_everything, everything_encode, !mem_mask, !in_size, e_with_pair; auto.
  Qed.

  Lemma ready_with_pair s x : s v = true -> ready (with_pair Q v u) s x = negb (x =? u) && ready Q s x.
  Proof.
    destruct C as (Hu & Hv & Different & _). intros In. apply eq_iff_eq_true.
    rewrite andb_true_iff, !ready_true. unfold with_pair. split.
    - intros [Hx First]. repeat split; [|easy|].
      + booleans. intros ->. specialize (First v Hv In Different). booleans. tauto.
      + intros y Hy Hs D. specialize (First y Hy Hs D). now booleans.
    - intros (D & Hx & First). split; [easy|]. intros y **. booleans. auto.
  Qed.

  Lemma waiting_step P k s : moves_alike P ->
    waiting (S k) s =
    ((if mem s u && ready Q (mem s) v then ways Q k (s lxor single v) else 0) + moves (seq 0 n) P (waiting k) s)%uint63.
  Proof.
    intros Alike. pose proof C as (Hu & Hv & Different & _).
    assert (After : forall x, x < n -> ready P (mem s) x = true -> waiting k (s lxor single x) =
      if mem s u && mem s v && negb (x =? u) && negb (x =? v) then ways (with_pair Q v u) k (s lxor single x)
      else 0%uint63).
    { intros x Hx R%ready_mem. unfold waiting. rewrite !mem_placed by easy. unfold without.
      now destruct (mem s u), (mem s v), (x =? u), (x =? v). }
    unfold waiting at 1. destruct (mem s u && mem s v) eqn:Both.
    - apply andb_true_iff in Both as [HasU HasV]. rewrite ways_step. unfold moves at 1.
      rewrite (sum_take_out _ v) by (apply seq_NoDup || now apply in_range). f_equal.
      + rewrite ready_with_pair, HasU by easy. destruct (Nat.eqb_spec v u); [congruence|]. simpl.
        destruct (ready Q (mem s) v); [|easy]. unfold ways. f_equal. apply orders_agree; [easy|].
        intros x y _ _. rewrite mem_placed by easy. unfold without, with_pair. intros H _.
        destruct (Nat.eqb_spec x v); [booleans; lia | apply orb_false_r].
      + apply sum_ext. intros x Hx%in_range. rewrite ready_with_pair by easy. specialize (After x Hx).
        destruct (Nat.eqb_spec x v), (Nat.eqb_spec x u); simpl in *; try rewrite <- Alike by easy;
          destruct (ready P (mem s) x); now rewrite ?After.
    - unfold moves. rewrite sum_zero.
      + destruct (ready Q (mem s) v) eqn:R; [|now rewrite andb_false_r].
        apply ready_mem in R. rewrite R in Both. now rewrite Both.
      + intros x Hx%in_range. destruct (ready P (mem s) x) eqn:R; [now apply After | easy].
  Qed.

  Lemma placings_value k states all : stages_from Q k states all ->
    value (fun s => of_bool (subset (single u) s)) (placings (encode Q) (row_of Q v) all) = value (waiting k) states.
  Proof.
    pose proof C as (Hu & Hv & _). induction 1 as [states | k states table later Table _ IH]; simpl.
    - symmetry. apply value_zero, waiting_last.
    - unfold through_stage.
      rewrite through_front_same, (value_through (ways Q k)), IH by (easy || apply plain_count_ways).
      unfold encode. rewrite value_place_any, <- value_add by apply in_range.
      apply value_ext. intros s. rewrite (waiting_step Q) by easy. f_equal. simpl. rewrite ready_test by easy. members.
      destruct (ready Q (mem s) v), (mem s u); simpl; ring.
  Qed.

  Theorem outcome_count :
    holding (single u) (placings (encode Q) (row_of Q v) (stages (walk_of (encode Q)))) 0 = word (e (outcome Q v u)).
  Proof.
    rewrite holding_value, (placings_value _ _ _ (walk_stages Q)). cbn [value]. rewrite waiting_first. ring.
  Qed.

  (** * Siblings *)

  Let P := outcome Q u v.

  Lemma outcome_moves_alike : moves_alike P.
  Proof.
    destruct C as (Hu & Hv & _). intros s x Hx NotU NotV HasU HasV. apply eq_iff_eq_true. rewrite !ready_true.
    apply and_iff_compat_l. split; intros First y Hy In D; apply not_true_is_false; intros Less.
    - specialize (First y Hy In D). apply not_true_iff_false in First. apply First, outcome_true. auto.
    - apply outcome_true in Less as [Less | [_ [|Less]]]; [|congruence|]; now rewrite First in Less.
  Qed.

  (** From a state that still holds u, the ways to finish. *)
  Definition midway (k : nat) (s : int) : int := if mem s u then ways Q k s else 0%uint63.

  Definition all_but_u : list nat := filter (fun x => negb (x =? u)) (seq 0 n).

  Lemma midway_step k s :
    midway (S k) s =
    ((if ready Q (mem s) u then ways P k (s lxor single u) else 0) + moves all_but_u Q (midway k) s)%uint63.
  Proof.
    destruct C as (Hu & _). unfold midway at 1, moves, all_but_u. rewrite sum_filter.
    assert (After : forall x, x < n -> x <> u -> mem (s lxor single x) u = mem s u).
    { intros x Hx D. members. destruct (Nat.eqb_spec u x); [congruence | apply xorb_false_r]. }
    destruct (mem s u) eqn:HasU.
    - rewrite ways_step. unfold moves. rewrite (sum_take_out _ u) by (apply seq_NoDup || now apply in_range). f_equal.
      + destruct (ready Q (mem s) u) eqn:R; [|easy]. apply ready_true in R as [_ First].
        unfold ways. f_equal. apply orders_agree; [easy|]. intros x y Hx _. rewrite mem_placed by easy.
        unfold without, P, outcome, at_most. intros H _. booleans. rewrite (First x) by easy.
        destruct (Nat.eqb_spec x u); [lia | now rewrite orb_false_r].
      + apply sum_ext. intros x Hx%in_range. destruct (Nat.eqb_spec x u); [easy|]. unfold midway. now rewrite After.
    - rewrite sum_zero; [unfold ready; now rewrite HasU|]. intros x Hx%in_range.
      destruct (Nat.eqb_spec x u); [easy|]. unfold midway. rewrite After by easy. now destruct (ready _ _ _).
  Qed.

  Lemma entry_test s :
    (s land ((single v lor single u) lor mask (fun y => Q y v)) =? single v lor single u)%uint63 =
    mem s u && ready Q (mem s) v.
  Proof.
    destruct C as (Hu & Hv & Different & Huv & _). rewrite <- ready_test by easy.
    apply eq_iff_eq_true. rewrite andb_true_iff, !same_members.
    assert (D : (u =? v) = false) by now apply Nat.eqb_neq. split.
    - intros H. split.
      + generalize (H u). members. now rewrite Nat.eqb_refl, D, andb_true_r.
      + intros y. generalize (H y). members.
        destruct (Nat.eqb_spec y u) as [->|]; [now rewrite D, Huv, !andb_false_r | now rewrite !orb_false_r].
    - intros [HasU H] y. generalize (H y). members.
      destruct (Nat.eqb_spec y u) as [->|]; [now rewrite D, HasU | now rewrite !orb_false_r].
  Qed.

  (** The first case of [sibling_count] only saves time. *)
  Lemma sibling_step p others a b st later between :
    sibling_count p others a b (st :: later) between =
    (holding 0 (through_stage p a st (front_of between) Done) 0 +
     sibling_count p others a b later (advance_front ((self b lor self a) lor below b) (self b lor self a) (self b)
                                                     (reached st) (place_any others (front_of between))))%uint63.
  Proof.
    destruct between; [|easy]. cbn [sibling_count]. unfold through_stage. rewrite through_front_same.
    replace (place_any others (front_of Done)) with Done; [cbn [through holding]; ring|].
    induction others as [|r others IH]; cbn [place_any]; now rewrite ?advance_front_same.
  Qed.

  Lemma sibling_value k states all : stages_from P k states all -> forall between,
    sibling_count (encode P) (map (row_of Q) all_but_u) (row_of Q u) (row_of Q v) all between =
    (value (midway k) between + value (waiting k) states)%uint63.
  Proof.
    pose proof C as (Hu & Hv & Different & _).
    induction 1 as [states | k states table later Table _ IH]; intros between.
    - rewrite !value_zero; [easy | apply waiting_last |].
      intros s. unfold midway. destruct (mem s u) eqn:E; [now apply ways_stuck with u | easy].
    - rewrite sibling_step, IH. clear IH. unfold through_stage. cbn [reached].
      rewrite through_front_same, advance_front_same, holding_value, value_advance.
      rewrite (value_place_any Q) by now intros x [Hx%in_range _]%filter_In.
      rewrite (value_through (ways P k)) by (easy || apply plain_count_ways).
      unfold encode. rewrite value_place_any by apply in_range.
      rewrite (value_ext _ _ _ (midway_step k)), (value_ext _ _ _ (fun s => waiting_step P k s outcome_moves_alike)).
      rewrite !value_add. cbn [value reached row_of self below].
      enough (Shuffle : forall a a' b b' c d, a = a' -> b = b' ->
                        (0 + (a + 0) + (b + c + d) = a' + c + (b' + d))%uint63).
      2: intros; subst; ring.
      apply Shuffle; apply value_ext; intros s.
      + rewrite ready_test by easy. unfold subset. rewrite land0_r. destruct (ready _ _ _); simpl; ring.
      + rewrite entry_test. destruct (mem s u) eqn:HasU; [|easy]. unfold midway. members. rewrite HasU.
        now destruct (Nat.eqb_spec u v).
  Qed.

  Theorem sibling_right :
    sibling_count (encode P) (filter (fun r => negb (subset (self r) (single u))) (encode Q)) (row_of Q u) (row_of Q v)
                  (stages (walk_of (encode P))) Done = word (e (outcome Q v u)).
  Proof.
    replace (filter _ (encode Q)) with (map (row_of Q) all_but_u).
    - rewrite (sibling_value _ _ _ (walk_stages P)). cbn [value]. rewrite waiting_first. ring.
    - destruct C as (Hu & _). unfold encode. rewrite filter_map. f_equal.
      apply filter_ext_in. intros x Hx%in_range. simpl. now members.
  Qed.
End Proofs.
