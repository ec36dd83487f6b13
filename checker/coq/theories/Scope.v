(** Scope and exclusion: what a layer says about a poset. *)

From Sortcheck Require Export Keys.

(** t_r, h_r and size_r. *)
Record claim := { least_extensions : Z; most_edges : Z; declared_size : Z }.

(** For a level without a layer: nothing is in scope. *)
Definition no_claim : claim := {| least_extensions := 2 ^ 62; most_edges := -1; declared_size := 0 |}.

(** A claim with its threshold as a word, and its layer. *)
Record layer := { threshold : int; edge_bound : Z; members : table }.

(** Counts are less than 2^62, so they compare with the result as with z. *)
Definition clamp (z : Z) : int := of_Z (Z.max 0 (Z.min z (2 ^ 62))).

Definition layer_of (c : claim) (t : table) : layer :=
  {| threshold := clamp (least_extensions c); edge_bound := most_edges c; members := t |}.

Definition scope_rule (lower upper : claim) : bool :=
  (least_extensions lower <=? (least_extensions upper + 1) / 2)%Z && (most_edges upper + 1 <=? most_edges lower)%Z.

Section Code.
  Context {size : Size} (oracle : rows -> hint).

  (** p has [count] extensions and the invariant [h]. If [few_edges], it is known to keep the bound on edges. *)
  Definition excluded (l : layer) (few_edges : bool) (p : rows) (count h : int) : bool :=
    (threshold l <=? count)%uint63 && (few_edges || (count_edges p <=? edge_bound l)%Z) &&
    surely_out oracle (members l) p h.
End Code.

(** Every count fits a word, since 20! < 2^62. *)
Class Small {size : Size} : Prop := small : n <= 20.

#[export] Instance small_is_narrow {size : Size} {few : Small} : Narrow.
Proof. unfold Small, Narrow in *. lia. Qed.

Lemma clamp_value z : to_Z (clamp z) = Z.max 0 (Z.min z (2 ^ 62)).
Proof. apply of_Z_small. lia. Qed.

Lemma factorial_rises a b : a <= b -> (0 < factorial a <= factorial b)%Z.
Proof.
  induction 1; [|cbn [factorial]; nia]. split; [|easy]. induction a; [easy | cbn [factorial]; nia].
Qed.

Section Proofs.
  Context {size : Size} {few : Small} (oracle : rows -> hint).

  Lemma e_small P : (Z.of_nat (e P) < 2 ^ 62)%Z.
  Proof.
    assert (e P <= e antichain) by now apply e_included.
    pose proof e_antichain. pose proof (factorial_rises n 20 few). assert (factorial 20 < 2 ^ 62)%Z by easy. lia.
  Qed.

  Lemma count_exact P : to_Z (word (e P)) = Z.of_nat (e P).
  Proof. apply of_Z_small. pose proof (e_small P). lia. Qed.

  Definition in_scope (l : layer) (P : relation) : Prop :=
    (to_Z (threshold l) <= Z.of_nat (e P) /\ Z.of_nat (edges P) <= edge_bound l)%Z.

  Lemma in_scope_claim c t P :
    in_scope (layer_of c t) P <-> (least_extensions c <= Z.of_nat (e P) /\ Z.of_nat (edges P) <= most_edges c)%Z.
  Proof. unfold in_scope. cbn [layer_of threshold edge_bound]. rewrite clamp_value. pose proof (e_small P). lia. Qed.

  Lemma class_in_scope l P Q : same_class P Q -> in_scope l P -> in_scope l Q.
  Proof. intros S. unfold in_scope. now rewrite (class_e P Q S), (class_edges P Q S). Qed.

  (** Lemma 1. *)
  Theorem heavier_in_scope lower upper t t' Q u v : scope_rule lower upper = true ->
    poset Q -> comparison Q u v -> e (outcome Q v u) <= e (outcome Q u v) ->
    in_scope (layer_of upper t) Q -> in_scope (layer_of lower t') (outcome Q u v).
  Proof.
    unfold scope_rule. rewrite andb_true_iff, !Z.leb_le, !in_scope_claim. intros Rule Poset C Heavier.
    rewrite (e_outcomes Q u v C). pose proof (edges_outcome Q u v Poset C).
    pose proof (Z.mul_div_le (least_extensions upper + 1) 2). lia.
  Qed.

  (** What Lemma 2 says of the layer of level r. *)
  Definition complete (r : nat) (l : layer) : Prop :=
    forall P, poset P -> in_scope l P -> sortable r P -> has (members l) P.

  Theorem sortable_not_excluded r l few_edges P : complete r l -> poset P -> sortable r P ->
    (few_edges = true -> Z.of_nat (edges P) <= edge_bound l)%Z ->
    excluded oracle l few_edges (encode P) (word (e P)) (invariant (encode P)) = false.
  Proof.
    intros Complete Poset Sortable Few. apply not_true_is_false. unfold excluded.
    rewrite !andb_true_iff, orb_true_iff, Uint63.leb_spec, Z.leb_le, count_exact, count_edges_encode by easy.
    intros [Scope Out%surely_out_lacks]. apply Out, Complete; unfold in_scope; tauto.
  Qed.
End Proofs.
