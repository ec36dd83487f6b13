(** Tallies: lists of states, with a number each, and the three passes that counting makes over them.

    The code keeps tallies sorted, so that equal states meet, but no proof depends on that. *)

From Sortcheck Require Export Words.

Inductive tally := Done | Entry (state number : int) (rest : tally).

(** A tally, with the union and the intersection of its states. They spare most passes that would find nothing. *)
Record front := { entries : tally; in_some : int; in_all : int }.

Section Code.
  Local Open Scope uint63_scope.

  (** Takes [x] out of each state of [from] that has just [wanted] of [probe], and merges the results with [into]. *)
  Fixpoint advance (probe wanted x : int) (from into : tally) : tally :=
    match from with
    | Done => into
    | Entry s c from' =>
        if s land probe =? wanted then
          let s' := s lxor x in
          (fix merge (into : tally) : tally :=
             match into with
             | Done => Entry s' c (advance probe wanted x from' Done)
             | Entry t d into' =>
                 if t =? s' then Entry t (c + d) (advance probe wanted x from' into')
                 else if ltsb t s' then Entry t d (merge into')
                 else Entry s' c (advance probe wanted x from' into)
             end) into
        else advance probe wanted x from' into
    end.

  Fixpoint seek (s : int) (table : tally) : tally :=
    match table with
    | Entry t _ table' => if ltsb t s then seek s table' else table
    | Done => Done
    end.

  (** The number of a state that was sought. Sorted tallies never miss. *)
  Definition found (miss : int -> int) (s : int) (table : tally) : int :=
    match table with
    | Entry t g _ => if t =? s then g else miss s
    | Done => miss s
    end.

  Fixpoint renumber (f : int -> int) (t : tally) : tally :=
    match t with
    | Done => Done
    | Entry s _ t' => Entry s (f s) (renumber f t')
    end.

  (** Adds to each state the ways to finish by placing [x] first. *)
  Fixpoint pull (miss : int -> int) (probe x : int) (sums table : tally) : tally :=
    match sums with
    | Done => Done
    | Entry s c sums' =>
        if s land probe =? x then
          let table' := seek (s lxor x) table in
          Entry s (c + found miss (s lxor x) table') (pull miss probe x sums' table')
        else Entry s c (pull miss probe x sums' table)
    end.

  (** For each state of [from] in which [x] can be placed, the extensions that do so there; in front of [others]. *)
  Fixpoint through (miss : int -> int) (probe x : int) (from table others : tally) : tally :=
    match from with
    | Done => others
    | Entry s c from' =>
        if s land probe =? x then
          let table' := seek (s lxor x) table in
          through miss probe x from' table' (Entry s (c * found miss (s lxor x) table') others)
        else through miss probe x from' table others
    end.

  (** The sum over those states that still hold [s]. *)
  Fixpoint holding (s : int) (t : tally) (sum : int) : int :=
    match t with
    | Done => sum
    | Entry state c t' => holding s t' (sum + only_if (subset s state) c)
    end.

  Fixpoint span (whole t : tally) (some all : int) : front :=
    match t with
    | Done => {| entries := whole; in_some := some; in_all := all |}
    | Entry s _ t' => span whole t' (some lor s) (all land s)
    end.

  Definition front_of (t : tally) : front := span t t 0 max_int.

  (** False only if no state has just [wanted] of [probe]. *)
  Definition possible (f : front) (probe wanted : int) : bool :=
    (in_some f land wanted) lor (in_all f land probe) =? wanted.

  Definition advance_front (probe wanted x : int) (from : front) (into : tally) : tally :=
    if possible from probe wanted then advance probe wanted x (entries from) into else into.

  Definition through_front (miss : int -> int) (probe x : int) (from : front) (table others : tally) : tally :=
    if possible from probe x then through miss probe x (entries from) table others else others.
End Code.

Section Proofs.
  Local Open Scope uint63_scope.

  Fixpoint value (f : int -> int) (t : tally) : int :=
    match t with
    | Done => 0
    | Entry s c t' => c * f s + value f t'
    end.

  (** Each state's number is f of the state. *)
  Fixpoint tabulates (f : int -> int) (t : tally) : Prop :=
    match t with
    | Done => True
    | Entry s c t' => c = f s /\ tabulates f t'
    end.

  Lemma value_ext f g t : (forall s, f s = g s) -> value f t = value g t.
  Proof. intros E. induction t; simpl; congruence. Qed.

  Lemma value_add f g t : value (fun s => f s + g s) t = value f t + value g t.
  Proof. induction t as [|s c t IH]; simpl; rewrite ?IH; ring. Qed.

  Lemma value_zero f t : (forall s, f s = 0) -> value f t = 0.
  Proof. intros E. induction t as [|s c t IH]; simpl; rewrite ?IH, ?E; ring. Qed.

  Lemma value_advance f probe wanted x from : forall into,
    value f (advance probe wanted x from into) =
    value (fun s => if s land probe =? wanted then f (s lxor x) else 0) from + value f into.
  Proof.
    induction from as [|s c from IH]; intros into; simpl; [ring|].
    destruct (s land probe =? wanted); [|rewrite IH; ring].
    induction into as [|t d into IHinto]; [simpl; rewrite IH; simpl; ring|].
    destruct (t =? s lxor x) eqn:E; [apply eqb_correct in E as -> | destruct (ltsb t (s lxor x))];
      cbn [value]; rewrite ?IHinto, ?IH; cbn [value]; ring.
  Qed.

  Lemma seek_tabulates f s t : tabulates f t -> tabulates f (seek s t).
  Proof. induction t as [|s' c t IH]; simpl; [easy|]. destruct (ltsb s' s); simpl; tauto. Qed.

  Lemma found_right f miss s t : (forall s, miss s = f s) -> tabulates f t -> found miss s t = f s.
  Proof.
    intros Miss. destruct t as [|s' c t]; simpl; [easy|]. intros [-> _].
    destruct (s' =? s) eqn:E; [now apply eqb_correct in E as -> | easy].
  Qed.

  Lemma renumber_tabulates f g t : (forall s, g s = f s) -> tabulates f (renumber g t).
  Proof. intros E. now induction t. Qed.

  Lemma pull_tabulates f g h miss probe x sums : (forall s, miss s = f s) ->
    (forall s, h s = (if s land probe =? x then f (s lxor x) else 0) + g s) ->
    tabulates g sums -> forall table, tabulates f table -> tabulates h (pull miss probe x sums table).
  Proof.
    intros Miss H. induction sums as [|s c sums IH]; simpl; [easy|]. intros [-> Sums] table Table.
    specialize (H s). destruct (s land probe =? x); simpl; split; auto using seek_tabulates; rewrite H.
    - rewrite (found_right f) by auto using seek_tabulates. ring.
    - ring.
  Qed.

  Lemma value_through f weight miss probe x from : (forall s, miss s = f s) ->
    forall table others, tabulates f table ->
    value weight (through miss probe x from table others) =
    value (fun s => if s land probe =? x then weight s * f (s lxor x) else 0) from + value weight others.
  Proof.
    intros Miss. induction from as [|s c from IH]; intros table others Table; simpl; [ring|].
    destruct (s land probe =? x); rewrite IH by auto using seek_tabulates; simpl; [|ring].
    rewrite (found_right f) by auto using seek_tabulates. ring.
  Qed.

  Lemma holding_value s t : forall sum, holding s t sum = sum + value (fun state => of_bool (subset s state)) t.
  Proof. induction t as [|state c t IH]; intros sum; simpl; rewrite ?IH; unfold only_if; ring. Qed.

  (** * The passes that are spared *)

  Fixpoint never (probe wanted : int) (t : tally) : Prop :=
    match t with
    | Done => True
    | Entry s _ t' => (s land probe =? wanted) = false /\ never probe wanted t'
    end.

  Lemma span_bounds whole t : forall some all, entries (span whole t some all) = whole /\
    forall x, (mem some x = true -> mem (in_some (span whole t some all)) x = true) /\
              (mem (in_all (span whole t some all)) x = true -> mem all x = true).
  Proof.
    induction t as [|s c t IH]; intros some all; simpl; [easy|]. destruct (IH (some lor s) (all land s)) as [E H].
    split; [easy|]. intros x. generalize (H x). members.
    generalize (mem (in_some (span whole t (some lor s) (all land s))) x), (mem some x), (mem s x),
               (mem (in_all (span whole t (some lor s) (all land s))) x), (mem all x).
    intros. booleans. tauto.
  Qed.

  Lemma front_entries t : entries (front_of t) = t.
  Proof. apply span_bounds. Qed.

  Lemma impossible_never probe wanted t : possible (front_of t) probe wanted = false -> never probe wanted t.
  Proof.
    unfold front_of. generalize t at 1, 0, max_int. induction t as [|s c t IH]; simpl; intros whole some all H; [easy|].
    split; [|eauto]. apply not_true_is_false. intros <-%eqb_correct. apply not_true_iff_false in H.
    apply H, same_members. intros x. generalize (proj2 (span_bounds whole t (some lor s) (all land s)) x). members.
    generalize (mem (in_some (span whole t (some lor s) (all land s))) x), (mem some x), (mem s x), (mem probe x),
               (mem (in_all (span whole t (some lor s) (all land s))) x), (mem all x).
    intros. apply eq_iff_eq_true. booleans. tauto.
  Qed.

  Lemma advance_front_same probe wanted x t into :
    advance_front probe wanted x (front_of t) into = advance probe wanted x t into.
  Proof.
    unfold advance_front. rewrite front_entries. destruct (possible _ _ _) eqn:H; [easy|]. apply impossible_never in H.
    induction t as [|s c t IH]; simpl; [easy|]. destruct H as [-> H]. auto.
  Qed.

  Lemma through_front_same miss probe x t table others :
    through_front miss probe x (front_of t) table others = through miss probe x t table others.
  Proof.
    unfold through_front. rewrite front_entries. destruct (possible _ _ _) eqn:H; [easy|]. apply impossible_never in H.
    induction t as [|s c t IH]; simpl; [easy|]. destruct H as [-> H]. auto.
  Qed.

  Lemma pull_never miss probe x t table : never probe x t -> pull miss probe x t table = t.
  Proof. induction t as [|s c t IH]; simpl; [easy|]. intros [-> H]. now rewrite IH. Qed.

  Lemma never_after_pull p w miss probe x t : never p w t -> forall table, never p w (pull miss probe x t table).
  Proof. induction t as [|s c t IH]; simpl; [easy|]. intros [] table. destruct (s land probe =? x); simpl; auto. Qed.

  Lemma never_after_renumber p w f t : never p w t -> never p w (renumber f t).
  Proof. induction t; simpl; tauto. Qed.
End Proofs.
