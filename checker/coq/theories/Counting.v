(** The counting method: e(P) from one walk over the down-sets, whose tables Outcomes.v then reads.

    A state is the set of elements that an extension has yet to place. *)

From Sortcheck Require Export Rows Tallies.

(** The states after some elements are placed, each with the ways to reach it; and those after one more, each with the
    ways to place the [remaining] elements. *)
Record stage := { reached : front; ahead : tally; remaining : nat }.

Record walk := { stages : list stage; total : int }.

Section Code.
  Local Open Scope uint63_scope.

  (** The ways to place k elements and so empty a state, without any table. *)
  Fixpoint plain_count (p : rows) (k : nat) (s : int) : int :=
    match k with
    | O => of_bool (forallb (fun r => negb (subset (self r) s)) p)
    | S k' =>
        fold_right (fun r sum =>
          (if s land (self r lor below r) =? self r then plain_count p k' (s lxor self r) else 0) + sum) 0 p
    end.

  Fixpoint place_any (p : rows) (from : front) : tally :=
    match p with
    | [] => Done
    | r :: p' => advance_front (self r lor below r) (self r) (self r) from (place_any p' from)
    end.

  Fixpoint pull_any (miss : int -> int) (p : rows) (states : front) (table : tally) : tally :=
    match p with
    | [] => renumber (fun _ => 0) (entries states)
    | r :: p' =>
        let probe := self r lor below r in
        if possible states probe (self r) then pull miss probe (self r) (pull_any miss p' states table) table
        else pull_any miss p' states table
    end.

  (** The stages from [states] on, and the ways to finish from each of those. *)
  Fixpoint descend (p : rows) (k : nat) (states : tally) : list stage * tally :=
    match k with
    | O => ([], renumber (plain_count p 0) states)
    | S k' =>
        let here := front_of states in
        let (later, table) := descend p k' (place_any p here) in
        ({| reached := here; ahead := table; remaining := k' |} :: later, pull_any (plain_count p k') p here table)
    end.

  Definition walk_of (p : rows) : walk :=
    let (all, table) := descend p (length p) (Entry (everything p) 1 Done) in
    {| stages := all; total := found (plain_count p (length p)) (everything p) table |}.
End Code.

(** * The ways to finish from a state *)

Section Proofs.
  Context {size : Size} {fits : Narrow}.

  Definition ways (P : relation) (k : nat) (s : int) : int := word (length (orders P k (mem s))).

  (** The sum of f over the states that follow s by placing one of [xs]. *)
  Definition moves (xs : list nat) (P : relation) (f : int -> int) (s : int) : int :=
    sum_over xs (fun x => if ready P (mem s) x then f (s lxor single x)%uint63 else 0%uint63).

  Lemma mem_placed s x y : x < n -> mem s x = true -> mem (s lxor single x) y = without (mem s) x y.
  Proof.
    intros Hx In. unfold without. members. rewrite (Nat.eqb_sym x y).
    destruct (Nat.eqb_spec y x) as [->|]; [now rewrite In | now destruct (mem s y)].
  Qed.

  Lemma ready_mem P s x : ready P s x = true -> s x = true.
  Proof. now intros []%ready_true. Qed.

  Lemma ways_step P k s : ways P (S k) s = moves (seq 0 n) P (ways P k) s.
  Proof.
    unfold ways at 1. simpl. rewrite word_flat_map. apply sum_ext. intros x Hx%in_range.
    destruct (ready P (mem s) x) eqn:R; [|easy]. rewrite map_length. unfold ways. f_equal.
    apply orders_agree; [|easy]. intros y _. symmetry. eauto using mem_placed, ready_mem.
  Qed.

  Lemma ways_stuck P s x : x < n -> mem s x = true -> ways P 0 s = 0%uint63.
  Proof.
    intros Hx In. unfold ways. simpl. destruct (forallb _ _) eqn:E; [|easy].
    rewrite forallb_range in E. apply E in Hx. now rewrite In in Hx.
  Qed.

  Lemma ways_everything P Q : ways P n (everything (encode Q)) = word (e P).
  Proof.
    unfold ways. f_equal. apply orders_agree; [|easy]. intros x Hx. now rewrite everything_encode, mem_mask, in_size.
  Qed.

  Lemma ready_test P s x : x < n ->
    (s land (single x lor mask (fun y => P y x)) =? single x)%uint63 = ready P (mem s) x.
  Proof.
    intros Hx. apply eq_iff_eq_true. rewrite same_members, ready_true. split.
    - intros H. split.
      + generalize (H x). members. now rewrite Nat.eqb_refl, andb_true_r.
      + intros y Hy In Different. generalize (H y). members. rewrite In, in_size by easy.
        now destruct (Nat.eqb_spec y x) as [->|].
    - intros [In First] y. members. destruct (Nat.eqb_spec y x) as [->|Different]; [now rewrite In|].
      destruct (mem s y) eqn:E, (Nat.ltb_spec y n); simpl; auto.
  Qed.

  Lemma plain_count_ways P k : forall s, plain_count (encode P) k s = ways P k s.
  Proof.
    induction k as [|k IH]; intros s.
    - unfold ways, encode. simpl. rewrite forallb_map.
      replace (forallb _ _) with (forallb (fun x => negb (mem s x)) (seq 0 n)); [now destruct (forallb _ _)|].
      apply eq_iff_eq_true. rewrite !forallb_range. simpl. split; intros H x Hx; generalize (H x Hx); now members.
    - rewrite ways_step. simpl. unfold encode at 2. generalize (fun x => proj1 (in_range n x)).
      induction (seq 0 n) as [|x l IHl]; simpl; intros Range; [easy|]. rewrite IHl, IH, ready_test; auto.
  Qed.

  (** * The walk *)

  Local Open Scope uint63_scope.

  Lemma value_place_any P f xs from : (forall x, In x xs -> (x < n)%nat) ->
    value f (place_any (map (row_of P) xs) (front_of from)) = value (moves xs P f) from.
  Proof.
    induction xs as [|x xs IH]; simpl; intros Range; [now rewrite value_zero|].
    rewrite advance_front_same, value_advance, IH, <- value_add by auto.
    apply value_ext. intros s. simpl. rewrite ready_test; auto.
  Qed.

  Lemma never_after_pull_any probe x miss p states table :
    never probe x states -> never probe x (pull_any miss p (front_of states) table).
  Proof.
    intros H. induction p as [|r p IH]; simpl; [rewrite front_entries; now apply never_after_renumber|].
    destruct (possible _ _ _); auto using never_after_pull.
  Qed.

  Lemma pull_any_step miss r p states table :
    pull_any miss (r :: p) (front_of states) table =
    pull miss (self r lor below r) (self r) (pull_any miss p (front_of states) table) table.
  Proof.
    simpl. destruct (possible _ _ _) eqn:H; [easy|]. symmetry.
    now apply pull_never, never_after_pull_any, impossible_never.
  Qed.

  Lemma pull_any_tabulates P f miss states table xs : (forall s, miss s = f s) -> tabulates f table ->
    (forall x, In x xs -> (x < n)%nat) ->
    forall h, (forall s, h s = moves xs P f s) ->
    tabulates h (pull_any miss (map (row_of P) xs) (front_of states) table).
  Proof.
    intros Miss Table. induction xs as [|x xs IH]; intros Range h H.
    { apply renumber_tabulates. intros s. symmetry. apply H. }
    cbn [map]. rewrite pull_any_step. simpl in *. apply pull_tabulates with f (moves xs P f); auto. intros s.
    rewrite H, ready_test; auto.
  Qed.

  Inductive stages_from (P : relation) : nat -> tally -> list stage -> Prop :=
  | no_stages states : stages_from P 0 states []
  | more_stages k states table later :
      tabulates (ways P k) table -> stages_from P k (place_any (encode P) (front_of states)) later ->
      stages_from P (S k) states ({| reached := front_of states; ahead := table; remaining := k |} :: later).

  Lemma descend_right P k : forall states,
    stages_from P k states (fst (descend (encode P) k states)) /\
    tabulates (ways P k) (snd (descend (encode P) k states)).
  Proof.
    induction k as [|k IH]; intros states; cbn [descend].
    - split; [constructor | apply renumber_tabulates, plain_count_ways].
    - specialize (IH (place_any (encode P) (front_of states))).
      destruct (descend _ k _) as [later table], IH as [Later Table].
      split; [now constructor|]. apply pull_any_tabulates with (f := ways P k); auto using plain_count_ways, ways_step.
      apply in_range.
  Qed.

  Lemma walk_stages P : stages_from P n (Entry (everything (encode P)) 1 Done) (stages (walk_of (encode P))).
  Proof.
    unfold walk_of. rewrite encode_length. pose proof (descend_right P n (Entry (everything (encode P)) 1 Done)).
    now destruct (descend _ _ _).
  Qed.

  Theorem walk_total P : total (walk_of (encode P)) = word (e P).
  Proof.
    unfold walk_of. rewrite encode_length. pose proof (descend_right P n (Entry (everything (encode P)) 1 Done)).
    destruct (descend _ _ _). cbn [total]. rewrite (found_right (ways P n)); [apply ways_everything | | easy].
    apply plain_count_ways.
  Qed.
End Proofs.
