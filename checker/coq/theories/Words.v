(** Coq's primitive 63-bit integers, as a ring and as sets of elements. *)

From Coq Require Export Uint63.
From Sortcheck Require Export Posets.

Open Scope nat_scope.

Section Code.
  Local Open Scope uint63_scope.

  Definition of_bool (b : bool) : int := if b then 1 else 0.

  (** The set that holds x alone. *)
  Fixpoint single (x : nat) : int :=
    match x with
    | O => 1
    | S x' => let half := single x' in half + half
    end.

  Definition subset (a b : int) : bool := b land a =? a.
  Definition minus (a b : int) : int := a lxor (a land b).
  Definition only_if (b : bool) (a : int) : int := of_bool b * a.

  (** Scatters a number for hashing. Nothing is proved about it. *)
  Definition mix (a : int) : int :=
    let b := (a lxor (a >> 29)) * 0x3f58476d1ce4e5b9 in
    b lxor (b >> 32).

  Definition mask_among (l : list nat) (p : nat -> bool) : int :=
    fold_right (fun x m => only_if (p x) (single x) lor m) 0 l.

  (** The set of the elements that have p. *)
  Definition mask {size : Size} (p : nat -> bool) : int := mask_among (seq 0 n) p.

  Definition sum_over (l : list nat) (f : nat -> int) : int := fold_right (fun x sum => f x + sum) 0 l.
End Code.

(** * Numbers *)

Lemma word_ring : ring_theory 0%uint63 1%uint63 add mul sub opp eq.
Proof.
  split; intros; apply to_Z_inj; unfold opp; rewrite ?add_spec, ?mul_spec, ?sub_spec, ?add_spec, ?to_Z_0, ?to_Z_1.
  all: rewrite ?Zplus_mod_idemp_l, ?Zplus_mod_idemp_r, ?Zmult_mod_idemp_l, ?Zmult_mod_idemp_r.
  all: try (f_equal; ring).
  1, 2: rewrite ?Z.mul_1_l; apply Z.mod_small, to_Z_bounded.
  now replace (_ + _)%Z with 0%Z by ring.
Qed.

Add Ring word_ring : word_ring.

(** k modulo 2^63. Counting only adds and multiplies, so its proofs need not mind overflow. *)
Definition word (k : nat) : int := of_Z (Z.of_nat k).

Lemma word_add a b : word (a + b) = (word a + word b)%uint63.
Proof. apply to_Z_inj. unfold word. now rewrite add_spec, !of_Z_spec, Nat2Z.inj_add, Zplus_mod. Qed.

Lemma word_at_most k : (to_Z (word k) <= Z.of_nat k)%Z.
Proof. unfold word. rewrite of_Z_spec. apply Z.mod_le; [lia|easy]. Qed.

Lemma of_Z_small z : (0 <= z <= 2 ^ 62)%Z -> to_Z (of_Z z) = z.
Proof. intros H. rewrite of_Z_spec. apply Z.mod_small. change wB with (2 ^ 63)%Z. lia. Qed.

Lemma only_if_spec b a : only_if b a = if b then a else 0%uint63.
Proof. unfold only_if, of_bool. destruct b; ring. Qed.

Section Sums.
  Local Open Scope uint63_scope.

  Lemma sum_ext l f g : (forall x, In x l -> f x = g x) -> sum_over l f = sum_over l g.
  Proof. induction l as [|x l IH]; simpl; intros E; [easy|]. rewrite E, IH; auto. Qed.

  Lemma sum_zero l f : (forall x, In x l -> f x = 0) -> sum_over l f = 0.
  Proof. induction l as [|x l IH]; simpl; intros E; [easy|]. rewrite E, IH; auto. Qed.

  Lemma sum_filter l p f : sum_over (filter p l) f = sum_over l (fun x => if p x then f x else 0).
  Proof. induction l as [|x l IH]; simpl; [easy|]. destruct (p x); simpl; rewrite IH; ring. Qed.

  Lemma sum_map l g f : sum_over (map g l) f = sum_over l (fun x => f (g x)).
  Proof. induction l; simpl; congruence. Qed.

  Lemma sum_permutation a b f : Permutation a b -> sum_over a f = sum_over b f.
  Proof. induction 1; simpl; try congruence. ring. Qed.

  Lemma sum_take_out l u f : NoDup l -> In u l ->
    sum_over l f = f u + sum_over l (fun x => if (x =? u)%nat then 0 else f x).
  Proof.
    induction 1 as [|x l Fresh _ IH]; simpl; [easy|]. destruct (Nat.eqb_spec x u) as [->|]; intros H.
    - rewrite (sum_ext l (fun x => if (x =? u)%nat then 0 else f x) f); [ring|].
      intros y Hy. now destruct (Nat.eqb_spec y u) as [->|].
    - rewrite IH by tauto. ring.
  Qed.

  Lemma word_flat_map {A} (f : nat -> list A) l :
    word (length (flat_map f l)) = sum_over l (fun x => word (length (f x))).
  Proof. induction l as [|x l IH]; simpl; [easy|]. now rewrite app_length, word_add, IH. Qed.
End Sums.

(** * Sets *)

Definition mem (m : int) (x : nat) : bool := Z.testbit (to_Z m) (Z.of_nat x).

Lemma mem_ext a b : (forall x, mem a x = mem b x) -> a = b.
Proof. intros H. apply to_Z_inj, Z.bits_inj'. intros i Hi. rewrite <- (Z2Nat.id i Hi). apply H. Qed.

Lemma same_members a b : (a =? b)%uint63 = true <-> forall x, mem a x = mem b x.
Proof. rewrite Uint63.eqb_spec. split; [now intros -> | apply mem_ext]. Qed.

Lemma mem_zero x : mem 0 x = false.
Proof. apply Z.bits_0. Qed.

Lemma mem_and a b x : mem (a land b) x = mem a x && mem b x.
Proof. unfold mem. now rewrite land_spec', Z.land_spec. Qed.

Lemma mem_or a b x : mem (a lor b) x = mem a x || mem b x.
Proof. unfold mem. now rewrite lor_spec', Z.lor_spec. Qed.

Lemma mem_xor a b x : mem (a lxor b) x = xorb (mem a x) (mem b x).
Proof. unfold mem. now rewrite lxor_spec', Z.lxor_spec. Qed.

Lemma mem_minus a b x : mem (minus a b) x = mem a x && negb (mem b x).
Proof. unfold minus. rewrite mem_xor, mem_and. now destruct (mem a x), (mem b x). Qed.

Lemma mem_only_if b a x : mem (only_if b a) x = b && mem a x.
Proof. rewrite only_if_spec. destruct b; [easy | apply mem_zero]. Qed.

Lemma single_power x : x <= 62 -> to_Z (single x) = (2 ^ Z.of_nat x)%Z.
Proof.
  induction x as [|x IH]; intros Hx; [easy|]. cbn [single].
  rewrite add_spec, IH, Nat2Z.inj_succ, Z.pow_succ_r by lia. change wB with (2 * 2 ^ 62)%Z.
  pose proof (Z.pow_lt_mono_r 2 (Z.of_nat x) 62). rewrite Z.mod_small; lia.
Qed.

(** A set of elements fits a word. *)
Class Narrow {size : Size} : Prop := narrow : n <= 62.

Section Masks.
  Context {size : Size} {fits : Narrow}.

  Lemma mem_single x y : x < n -> mem (single x) y = (y =? x).
  Proof.
    intros Hx. unfold mem, Narrow in *. rewrite single_power, Z.pow2_bits_eqb by lia.
    apply eq_iff_eq_true. rewrite Z.eqb_eq, Nat.eqb_eq. lia.
  Qed.

  Lemma mem_mask p y : mem (mask p) y = (y <? n) && p y.
  Proof.
    apply eq_iff_eq_true. booleans. rewrite <- in_range. unfold mask. generalize (fun x => proj1 (in_range n x)).
    induction (seq 0 n) as [|x l IH]; simpl; intros Range; [now rewrite mem_zero|].
    rewrite mem_or, mem_only_if, mem_single by auto. booleans. rewrite IH by auto. intuition congruence.
  Qed.

  Lemma mask_ext p q : (forall x, x < n -> p x = q x) -> mask p = mask q.
  Proof. intros E. apply mem_ext. intros x. rewrite !mem_mask. destruct (Nat.ltb_spec x n); simpl; auto. Qed.

  Lemma subset_single x m : x < n -> subset (single x) m = mem m x.
  Proof.
    intros Hx. apply eq_iff_eq_true. unfold subset. rewrite same_members. split.
    - intros H. specialize (H x). now rewrite mem_and, mem_single, Nat.eqb_refl, andb_true_r in H.
    - intros H y. rewrite mem_and, mem_single by easy.
      destruct (Nat.eqb_spec y x) as [->|]; [now rewrite H | apply andb_false_r].
  Qed.
End Masks.

(** Says which elements are in an expression of sets. *)
Ltac members :=
  repeat first [ rewrite mem_or | rewrite mem_and | rewrite mem_xor | rewrite mem_minus | rewrite mem_only_if
               | rewrite mem_mask | rewrite mem_zero | rewrite mem_single by assumption
               | rewrite subset_single by assumption ].
