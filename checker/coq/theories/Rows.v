(** A poset of a refutation as the program holds it: a row of bit masks for each element. *)

From Sortcheck Require Export Words Edges.

Record row := { item : nat; self : int; below : int; above : int }.
Definition rows := list row.

Section Code.
  Local Open Scope uint63_scope.

  Definition no_row : row := {| item := 0; self := 0; below := 0; above := 0 |}.
  Definition row_at (p : rows) (x : nat) : row := nth x p no_row.

  Definition everything (p : rows) : int := fold_right (fun r s => self r lor s) 0 p.

  Definition less (a b : row) : bool := subset (self a) (below b).
  Definition unrelated (a b : row) : bool := negb (subset (self a) (below b lor above b lor self b)).

  Definition dual_rows (p : rows) : rows :=
    map (fun r => {| item := item r; self := self r; below := above r; above := below r |}) p.

  Definition outcome_rows (p : rows) (a b : row) : rows :=
    let low := self a lor below a in
    let high := self b lor above b in
    map (fun r => {| item := item r; self := self r;
                     below := below r lor only_if (subset (self r) high) low;
                     above := above r lor only_if (subset (self r) low) high |}) p.

  Definition without_rows (p : rows) (a b : row) : rows :=
    map (fun r => {| item := item r; self := self r;
                     below := minus (below r) (only_if (subset (self r) (self b)) (self a));
                     above := minus (above r) (only_if (subset (self r) (self a)) (self b)) |}) p.

  Definition is_cover (a b : row) : bool := below b land (self a lor above a) =? self a.

  Fixpoint covers_from (a : row) (highs : rows) (others : list (row * row)) : list (row * row) :=
    match highs with
    | [] => others
    | b :: highs' => if is_cover a b then (a, b) :: covers_from a highs' others else covers_from a highs' others
    end.

  (** The covers that lead from one of [lows] to one of [highs]. *)
  Definition covers (lows highs : rows) : list (row * row) :=
    fold_right (fun a => covers_from a highs) [] lows.

  Definition count_edges (p : rows) : Z := Z.of_nat (length (covers p p)).

  (** The set of those rows that have [a] below them. *)
  Fixpoint rows_above (a : int) (p : rows) : int :=
    match p with
    | [] => 0
    | r :: p' => only_if (subset a (below r)) (self r) lor rows_above a p'
    end.

  Fixpoint numbered (x : nat) (masks : list int) : rows :=
    match masks with
    | [] => []
    | m :: masks' => {| item := x; self := single x; below := m; above := 0 |} :: numbered (S x) masks'
    end.

  (** The rows of a poset, given what is below each element. *)
  Definition of_masks (masks : list int) : rows :=
    let half := numbered 0 masks in
    map (fun r => {| item := item r; self := self r; below := below r; above := rows_above (self r) half |}) half.

  Context {size : Size}.

  Definition row_of (P : relation) (x : nat) : row :=
    {| item := x; self := single x; below := mask (fun y => P y x); above := mask (P x) |}.

  Definition encode (P : relation) : rows := map (row_of P) (seq 0 n).
End Code.

(** Each function above does to [encode P] what its namesake does to P. *)
Section Proofs.
  Context {size : Size} {fits : Narrow}.

  Lemma in_size x : x < n -> (x <? n) = true.
  Proof. apply Nat.ltb_lt. Qed.

  Lemma encode_length P : length (encode P) = n.
  Proof. unfold encode. now rewrite map_length, seq_length. Qed.

  Lemma encode_equal P Q : equal P Q -> encode P = encode Q.
  Proof. intros E. apply map_range_ext. intros x Hx. unfold row_of. f_equal; apply mask_ext; auto. Qed.

  Lemma row_at_encode P x : x < n -> row_at (encode P) x = row_of P x.
  Proof. apply nth_map_range. Qed.

  Lemma everything_encode P : everything (encode P) = mask (fun _ => true).
  Proof. unfold encode, mask. induction (seq 0 n) as [|x l IH]; simpl; [easy|]. now rewrite IH, only_if_spec. Qed.

  Lemma less_encode P x y : x < n -> less (row_of P x) (row_of P y) = P x y.
  Proof. intros Hx. unfold less. simpl. members. now rewrite in_size. Qed.

  Lemma unrelated_encode P u v : comparison P u v -> unrelated (row_of P u) (row_of P v) = true.
  Proof. intros (Hu & Hv & C). unfold unrelated. simpl. members. booleans. tauto. Qed.

  Lemma dual_encode P : dual_rows (encode P) = encode (fun x y => P y x).
  Proof. apply map_map. Qed.

  Lemma outcome_encode P u v : u < n -> v < n ->
    outcome_rows (encode P) (row_of P u) (row_of P v) = encode (outcome P u v).
  Proof.
    intros Hu Hv. unfold outcome_rows, encode. rewrite map_map. apply map_range_ext. intros x Hx.
    unfold row_of, outcome, at_most. simpl. f_equal; apply mem_ext; intros y; members; rewrite (in_size x Hx).
    all: apply eq_iff_eq_true; booleans; intuition (subst; auto 7).
  Qed.

  Lemma without_encode P u v : u < n -> v < n ->
    without_rows (encode P) (row_of P u) (row_of P v) = encode (less_pair P u v).
  Proof.
    intros Hu Hv. unfold without_rows, encode. rewrite map_map. apply map_range_ext. intros x Hx.
    unfold row_of, less_pair. simpl. f_equal; apply mem_ext; intros y; members.
    all: apply eq_iff_eq_true; booleans; tauto.
  Qed.

  Lemma is_cover_encode P x y : poset P -> x < n -> is_cover (row_of P x) (row_of P y) = cover P x y.
  Proof.
    intros Poset Hx. apply eq_iff_eq_true. unfold is_cover. simpl. rewrite same_members, cover_true.
    pose proof (irreflexive P Poset x Hx) as Irreflexive. split.
    - intros H. split.
      + generalize (H x). members. rewrite Nat.eqb_refl, in_size by easy. now destruct (P x y).
      + intros z Hz. generalize (H z). members. rewrite in_size by easy.
        destruct (Nat.eqb_spec z x) as [->|]; [now rewrite Irreflexive | now destruct (P x z), (P z y)].
    - intros [Less Nothing] z. members. destruct (Nat.eqb_spec z x) as [->|_]; [now rewrite Less, in_size|].
      destruct (Nat.ltb_spec z n); [|easy]. simpl. rewrite andb_comm. auto.
  Qed.

  Definition rows_of (P : relation) (l : list (nat * nat)) : list (row * row) :=
    map (fun '(x, y) => (row_of P x, row_of P y)) l.

  Lemma covers_encode P xs ys : poset P -> (forall x, In x xs -> x < n) ->
    covers (map (row_of P) xs) (map (row_of P) ys) = rows_of P (filter (fun '(x, y) => cover P x y) (list_prod xs ys)).
  Proof.
    intros Poset. unfold rows_of. induction xs as [|x xs IH]; simpl; intros Range; [easy|].
    rewrite filter_app, map_app, <- IH by auto. generalize (covers (map (row_of P) xs) (map (row_of P) ys)). clear IH.
    induction ys as [|y ys IH]; simpl; intros others; [easy|]. rewrite is_cover_encode, IH by auto.
    now destruct (cover P x y).
  Qed.

  Lemma all_covers_encode P : poset P -> covers (encode P) (encode P) = rows_of P (pairs_of (cover P)).
  Proof. intros Poset. apply covers_encode; [easy | apply in_range]. Qed.

  Lemma count_edges_encode P : poset P -> count_edges (encode P) = Z.of_nat (edges P).
  Proof. intros Poset. unfold count_edges. rewrite all_covers_encode by easy. f_equal. apply map_length. Qed.

  Lemma numbered_map f k : forall x,
    numbered x (map f (seq x k)) = map (fun y => {| item := y; self := single y; below := f y; above := 0 |}) (seq x k).
  Proof. induction k as [|k IH]; intros x; simpl; congruence. Qed.

  Lemma of_masks_encode P : of_masks (map (fun y => mask (fun x => P x y)) (seq 0 n)) = encode P.
  Proof.
    unfold of_masks. rewrite numbered_map, map_map. apply map_range_ext. intros x Hx.
    unfold row_of. simpl. f_equal. unfold mask at 2.
    induction (seq 0 n) as [|y l IH]; simpl; [easy|]. rewrite IH. members. now rewrite in_size.
  Qed.
End Proofs.
