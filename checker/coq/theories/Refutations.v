(** A whole refutation. Up to 20 elements it is checked by the rules; past that, only if counting settles it. *)

From Sortcheck Require Export Lemmas Obligations.

Section Code.
  Context {size : Size} (oracle : rows -> hint) (driver : services).

  Fixpoint tally_length (t : tally) (sum : int) : int :=
    match t with
    | Done => sum
    | Entry _ _ t' => tally_length t' (sum + 1)
    end.

  Definition most_states : int := 32768.

  (** Whether the walk stays small. *)
  Fixpoint walkable (p : rows) (k : nat) (states : tally) : bool :=
    match k with
    | O => true
    | S k' => (tally_length states 0 <=? most_states)%uint63 && walkable p k' (place_any p (front_of states))
    end.

  (** At most e(P). It is e(P) for the antichain, and for any P with a small walk and fewer than 2^63 extensions. *)
  Definition least_count (P : relation) : Z :=
    let p := encode P in
    if pairs P =? 0 then factorial n
    else if walkable p n (Entry (everything p) 1 Done) then to_Z (total (walk_of p))
    else 0.

  (** Past 20 elements the layers are still derived, for the layer rule alone. Their counts fit up to this level. *)
  Definition highest_wide_layer : nat := 50.

  Definition counting_settles (P : relation) (proof : refutation) : bool :=
    (n <=? 32) && (2 ^ Z.of_nat (refuted proof) <? least_count P)%Z &&
    forallb (fun x => Nat.even (shape x)) (lemma_tree proof) &&
    forallb (fun c => (declared_size c =? 0)%Z) (skipn highest_wide_layer (claims proof)).

  Definition check_refutation (P : relation) (proof : refutation) : result unit :=
    require (n <=? 20) || counting_settles P proof else PastLimit;
    let! lemmas := lemma_sets oracle (encode P) (refuted proof) (lemma_tree proof) in
    let! layers := layers_from oracle driver 0 no_layer (claims proof) in
    let rule := if n <=? 20 then obligation_rule oracle layers lemmas else fun _ _ => Ok [] in
    let! _ := obligations oracle driver lemmas (declared_obligations proof) rule (refuted proof) (encode P) in
    Ok tt.
End Code.

Section Proofs.
  Context {size : Size} (oracle : rows -> hint) (driver : services) (Faithful : faithful driver).

  Lemma least_count_right {fits : Narrow} P : (least_count P <= Z.of_nat (e P))%Z.
  Proof.
    unfold least_count. destruct (Nat.eqb_spec (pairs P) 0) as [None%length_zero_iff_nil|_].
    - rewrite <- e_antichain. apply inj_le, e_included. intros x y Hx Hy Less.
      destruct (@in_nil _ (x, y)). now rewrite <- None, in_pairs.
    - destruct (walkable _ _ _); [|lia]. rewrite walk_total. apply word_at_most.
  Qed.

  Theorem refutation_sound P proof :
    check_refutation oracle driver P proof = Ok tt -> poset P -> ~ sortable (refuted proof) P.
  Proof.
    unfold check_refutation. intros H Poset. passed H by Limit. destruct (Nat.leb_spec n 20) as [Few|_].
    - change Small in Few. passed H as lemmas by Tree. passed H as layers by Layers. passed H as last by Obligations.
      apply obligations_refute in Obligations; eauto using layers_complete.
    - unfold counting_settles in Limit. cbn [orb] in Limit. rewrite !andb_true_iff, Nat.leb_le, Z.ltb_lt in Limit.
      assert (Narrow) by (unfold Narrow; lia). pose proof (least_count_right P).
      intros Bound%counting_bound; [lia | easy].
  Qed.
End Proofs.
