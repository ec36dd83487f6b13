(** Classes: posets up to isomorphism and duality. Sortability is the same throughout a class. *)

From Sortcheck Require Export Posets.

(** Element x of the result is element [f x] of P, or of its dual. *)
Definition relabel (dual : bool) (f : nat -> nat) (P : relation) : relation :=
  fun x y => if dual then P (f y) (f x) else P (f x) (f y).

Section Classes.
  Context {size : Size}.

  Definition inverse (f g : nat -> nat) : Prop := forall x, x < n -> f x < n /\ g x < n /\ g (f x) = x /\ f (g x) = x.

  Definition same_class (P Q : relation) : Prop := exists dual f g, inverse f g /\ equal Q (relabel dual f P).

  Lemma inverse_sym f g : inverse f g -> inverse g f.
  Proof. intros I x Hx. specialize (I x Hx). tauto. Qed.

  Lemma inverse_range f g x : inverse f g -> x < n -> f x < n.
  Proof. intros I Hx. now apply I. Qed.

  Lemma inverse_injective f g x y : inverse f g -> x < n -> y < n -> f x = f y -> x = y.
  Proof. intros I Hx Hy E. destruct (I x Hx) as (_ & _ & A & _), (I y Hy) as (_ & _ & B & _). congruence. Qed.

  Lemma inverse_permutes f g : inverse f g -> Permutation (map f (seq 0 n)) (seq 0 n).
  Proof.
    intros I. apply NoDup_Permutation_bis.
    - apply NoDup_map_on; [apply seq_NoDup|]. intros x y. rewrite !in_range. now apply inverse_injective with g.
    - now rewrite map_length.
    - intros y (x & <- & Hx%in_range)%in_map_iff. now apply in_range, I.
  Qed.

  Lemma permutation_range order x : Permutation order (seq 0 n) -> In x order <-> x < n.
  Proof. intros H. rewrite H. apply in_range. Qed.

  Lemma permutation_inverse order : Permutation order (seq 0 n) -> inverse (fun x => nth x order 0) (place order).
  Proof.
    intros H x Hx.
    assert (Length : length order = n) by now rewrite H, seq_length.
    destruct (place_in order x); [now apply permutation_range|].
    repeat split; try lia.
    - apply (permutation_range _ _ H), nth_In. lia.
    - apply place_nth; [rewrite H; apply seq_NoDup | lia].
  Qed.

  Lemma equal_class P Q : equal P Q -> same_class P Q.
  Proof. intros E. exists false, (fun x => x), (fun x => x). split; [easy|]. intros x y **. symmetry. now apply E. Qed.

  Lemma class_refl P : same_class P P.
  Proof. now apply equal_class. Qed.

  Lemma relabel_class dual f g P : inverse f g -> same_class P (relabel dual f P).
  Proof. now exists dual, f, g. Qed.

  Lemma relabel_back dual f g P Q : inverse f g -> equal Q (relabel dual f P) -> equal P (relabel dual g Q).
  Proof.
    intros I E x y Hx Hy. destruct (I x Hx) as (_ & ? & _ & A), (I y Hy) as (_ & ? & _ & B).
    unfold relabel. destruct dual; rewrite E by easy; unfold relabel; now rewrite A, B.
  Qed.

  Lemma class_sym P Q : same_class P Q -> same_class Q P.
  Proof. intros (dual & f & g & I & E). exists dual, g, f. eauto using inverse_sym, relabel_back. Qed.

  Lemma class_trans P Q R : same_class P Q -> same_class Q R -> same_class P R.
  Proof.
    intros (d & f & g & I & E) (d' & f' & g' & I' & E').
    exists (xorb d d'), (fun x => f (f' x)), (fun x => g' (g x)). split.
    - intros x Hx. destruct (I x Hx) as (_ & Hg & _ & ?), (I' x Hx) as (Hf & _ & ? & _).
      destruct (I _ Hf) as (? & _ & ? & _), (I' _ Hg) as (_ & ? & _ & ?). repeat split; congruence.
    - intros x y Hx Hy. rewrite E' by easy. unfold relabel at 1.
      destruct d'; rewrite E by (now apply I'); now destruct d.
  Qed.

  Lemma class_poset P Q : same_class P Q -> poset P -> poset Q.
  Proof.
    intros (dual & f & g & I & E) [Irreflexive Transitive]. split.
    - intros x Hx. rewrite E by easy. destruct dual; now apply Irreflexive, I.
    - intros x y z Hx Hy Hz. rewrite !E by easy.
      destruct dual; simpl; intros A B; apply Transitive with (f y); auto; now apply I.
  Qed.

  Lemma outcome_equal P Q u v : equal P Q -> u < n -> v < n -> equal (outcome P u v) (outcome Q u v).
  Proof. intros E Hu Hv x y Hx Hy. unfold outcome, at_most. now rewrite !E. Qed.

  Lemma relabel_outcome dual f g P u v : inverse f g -> u < n -> v < n ->
    equal (outcome (relabel dual f P) u v)
          (relabel dual f (if dual then outcome P (f v) (f u) else outcome P (f u) (f v))).
  Proof.
    intros I Hu Hv x y Hx Hy.
    assert (Same : forall a b, a < n -> b < n -> f a = f b <-> a = b).
    { split; [now apply inverse_injective with g | congruence]. }
    apply eq_iff_eq_true. destruct dual; cbn [relabel]; rewrite !outcome_true, !Same by easy; cbn [relabel].
    - intuition auto.
    - reflexivity.
  Qed.

  (** A comparison of P has a counterpart in any relabelling, whose outcomes are relabelled likewise. *)
  Lemma relabel_comparison dual f g P u v : inverse f g -> comparison P u v ->
    exists u' v', comparison (relabel dual f P) u' v' /\
      equal (outcome (relabel dual f P) u' v') (relabel dual f (outcome P u v)) /\
      equal (outcome (relabel dual f P) v' u') (relabel dual f (outcome P v u)).
  Proof.
    intros I (Hu & Hv & Different & Huv & Hvu).
    destruct (I u Hu) as (_ & Hgu & _ & A), (I v Hv) as (_ & Hgv & _ & B).
    pose proof (relabel_outcome dual f g P _ _ I Hgu Hgv) as E.
    pose proof (relabel_outcome dual f g P _ _ I Hgv Hgu) as E'. rewrite A, B in E, E'.
    destruct dual; [exists (g v), (g u) | exists (g u), (g v)]; (split; [|easy]);
      repeat split; simpl; congruence.
  Qed.

  Lemma class_comparison P Q u v : same_class P Q -> comparison P u v ->
    exists u' v', comparison Q u' v' /\
      same_class (outcome P u v) (outcome Q u' v') /\ same_class (outcome P v u) (outcome Q v' u').
  Proof.
    intros (dual & f & g & I & E) C.
    destruct (relabel_comparison dual f g P u v I C) as (u' & v' & (Hu & Hv & C') & A & B).
    exists u', v'. split; [unfold comparison; now rewrite !E|].
    split; exists dual, f, g; (split; [easy|]); intros x y Hx Hy; rewrite (outcome_equal _ _ _ _ E); auto.
  Qed.

  Lemma class_chain P Q : same_class P Q -> chain P -> chain Q.
  Proof.
    intros S%class_sym Chain u v C. destruct (class_comparison _ _ _ _ S C) as (u' & v' & C' & _).
    now apply (Chain u' v').
  Qed.

  Theorem class_sortable r P Q : same_class P Q -> sortable r P -> sortable r Q.
  Proof.
    intros S H. revert Q S. induction H as [r P Chain | r P u v C _ IH1 _ IH2]; intros Q S.
    - constructor. now apply class_chain with P.
    - destruct (class_comparison _ _ _ _ S C) as (u' & v' & C' & A & B). apply sortable_step with u' v'; auto.
  Qed.

  (** What a relabelling cannot lower, it cannot change. *)
  Lemma class_measure (m : relation -> nat) :
    (forall P Q, same_class P Q -> m Q <= m P) -> forall P Q, same_class P Q -> m P = m Q.
  Proof. intros H P Q S. apply Nat.le_antisymm; auto using class_sym. Qed.
End Classes.
