(** Keys. An oracle proposes a relabelling of a poset, and the words that it packs to; the code here tests both. So
    posets with one key are in one class, whatever the oracle says. *)

From Sortcheck Require Export Invariant Tables Results.

Record hint := { flipped : bool; order : list nat; packed : list int }.

Section Code.
  Local Open Scope uint63_scope.

  (** Reads k masks of [width], [width] + 1, ... bits. [word] has [left] bits unread, and [later] follows it. *)
  Fixpoint unpack_from (k : nat) (width word left : int) (later : list int) : list int :=
    match k with
    | O => []
    | S k' =>
        let ones := (1 << width) - 1 in
        if width <=? left then word land ones :: unpack_from k' (width + 1) (word >> width) (left - width) later
        else
          let next := hd 0 later in
          (word lor (next << left)) land ones ::
          unpack_from k' (width + 1) (next >> (width - left)) (63 - (width - left)) (tl later)
    end.

  Context {size : Size}.

  (** Only smaller elements are below an element, so mask y has y bits. Nothing is proved about this layout. *)
  Definition unpack (w : list int) : list int := unpack_from n 0 0 0 w.
  Definition decode (w : list int) : rows := of_masks (unpack w).

  (** The set of those [slots] whose partner in [chosen] is in [s]. *)
  Fixpoint translate (s : int) (chosen slots : rows) : int :=
    match chosen, slots with
    | r :: chosen', slot :: slots' => only_if (subset (self r) s) (self slot) lor translate s chosen' slots'
    | _, _ => 0
    end.

  Definition follows (p : rows) (h : hint) : bool :=
    let chosen := map (row_at p) (order h) in
    (length chosen =? n)%nat && (everything chosen =? everything p) &&
    same_words (unpack (packed h)) (map (fun r => translate (if flipped h then above r else below r) chosen p) chosen).

  Context (oracle : rows -> hint).

  Definition key_of (p : rows) : result key :=
    let h := oracle p in
    require follows p h else WrongHint;
    Ok {| hash := invariant p; words := packed h |}.

  (** True only if the table has the class of p, whose invariant should be [h]. *)
  Definition surely_in (t : table) (p : rows) (h : int) : bool :=
    match with_hash t h with
    | [] => false
    | _ => match key_of p with Ok k => member t k | Fail _ => false end
    end.

  (** True only if the table lacks the class of p, whose invariant must be [h]. The oracle only saves a search. *)
  Definition surely_out (t : table) (p : rows) (h : int) : bool :=
    match with_hash t h with
    | [] => true
    | alike =>
        negb (existsb (same_words (packed (oracle p))) alike) && forallb (fun w => negb (may_match p (decode w))) alike
    end.
End Code.

Section Proofs.
  Context {size : Size} {fits : Narrow} (oracle : rows -> hint).

  (** The table has the class of P, under its invariant. *)
  Definition has (t : table) (P : relation) : Prop :=
    exists k K, holds t k /\ hash k = invariant (encode P) /\ decode (words k) = encode K /\ same_class P K.

  Lemma class_has t P Q : same_class P Q -> has t P -> has t Q.
  Proof.
    intros S (k & K & H & Hash & Decode & Class). exists k, K. rewrite <- (class_invariant P Q S).
    eauto 6 using class_trans, class_sym.
  Qed.

  Lemma grows_has t t' P : grows t t' -> has t P -> has t' P.
  Proof. intros Grows (k & K & H%Grows & Rest). now exists k, K. Qed.

  Lemma chosen_everything P x l : mem (everything (map (row_at (encode P)) l)) x = true -> In x l.
  Proof.
    induction l as [|y l IH]; simpl; members; [easy|]. intros [H|H]%orb_true_iff; [left|auto].
    destruct (le_lt_dec n y).
    - unfold row_at in H. rewrite nth_overflow in H by now rewrite encode_length. simpl in H. now rewrite mem_zero in H.
    - rewrite row_at_encode in H by easy. simpl in H. rewrite mem_single in H by easy. now booleans.
  Qed.

  Lemma translate_encode P f p l : (forall x, In x l -> f x < n) ->
    translate (mask p) (map (fun x => row_of P (f x)) l) (map (row_of P) l) = mask_among l (fun x => p (f x)).
  Proof.
    induction l as [|x l IH]; simpl; intros Range; [easy|]. rewrite IH, subset_single, mem_mask, in_size; auto.
  Qed.

  Lemma follows_class P h : follows (encode P) h = true -> exists K, decode (packed h) = encode K /\ same_class P K.
  Proof.
    unfold follows. rewrite !andb_true_iff, Nat.eqb_eq, map_length.
    intros [[Length All%eqb_correct] Masks%same_words_eq].
    assert (Permutes : Permutation (order h) (seq 0 n)).
    { symmetry. apply NoDup_Permutation_bis; [apply seq_NoDup | rewrite seq_length; lia |].
      intros x Hx%in_range. apply (chosen_everything P). now rewrite All, everything_encode, mem_mask, in_size. }
    pose proof (permutation_inverse _ Permutes) as I. set (f := fun x => nth x (order h) 0) in I.
    exists (relabel (flipped h) f P). split; [|now apply relabel_class with (place (order h))].
    replace (map (row_at (encode P)) (order h)) with (map (fun x => row_of P (f x)) (seq 0 n)) in Masks.
    - unfold decode. rewrite <- of_masks_encode, Masks, map_map. f_equal. apply map_ext. intros y.
      destruct (flipped h); apply translate_encode; intros x Hx%in_range; now apply I.
    - rewrite <- (map_nth_range (order h) 0), map_map, Length.
      apply map_range_ext. intros x Hx. symmetry. now apply row_at_encode, I.
  Qed.

  Theorem key_has P k t : key_of oracle (encode P) = Ok k -> holds t k -> has t P.
  Proof.
    unfold key_of. intros H Holds. passed H by Follows. apply follows_class in Follows as (K & Decode & Class).
    exists k, K. now injection H as <-.
  Qed.

  Theorem surely_in_has t P h : surely_in oracle t (encode P) h = true -> has t P.
  Proof.
    unfold surely_in. destruct (with_hash t h); [easy|]. destruct (key_of _ _) as [k|] eqn:E; [|easy].
    eauto using key_has, member_holds.
  Qed.

  Theorem surely_out_lacks t P : surely_out oracle t (encode P) (invariant (encode P)) = true -> ~ has t P.
  Proof.
    unfold surely_out. intros H (k & K & Holds & Hash & Decode & Class). unfold holds in Holds. rewrite Hash in Holds.
    destruct (with_hash _ _); [easy|]. apply andb_true_iff in H as [_ H]. rewrite forallb_forall in H.
    apply H in Holds. now rewrite Decode, class_may_match in Holds.
  Qed.
End Proofs.
