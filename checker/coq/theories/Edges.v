(** Covers, edges(P) and pairs(P). An outcome has at most one edge more, and a smaller poset lacks a cover. *)

From Sortcheck Require Export Extensions.

(** P less u < v. *)
Definition less_pair (P : relation) (u v : nat) : relation := fun x y => P x y && negb ((x =? u) && (y =? v)).

Lemma less_pair_true P u v x y : less_pair P u v x y = true <-> P x y = true /\ (x <> u \/ y <> v).
Proof. unfold less_pair. now booleans. Qed.

Section Edges.
  Context {size : Size}.

  Definition cover (P : relation) : relation :=
    fun x y => P x y && forallb (fun z => negb (P x z && P z y)) (seq 0 n).

  Definition pairs_of (P : relation) : list (nat * nat) :=
    filter (fun '(x, y) => P x y) (list_prod (seq 0 n) (seq 0 n)).

  Definition pairs (P : relation) : nat := length (pairs_of P).
  Definition edges (P : relation) : nat := pairs (cover P).

  Lemma cover_true P x y : cover P x y = true <-> P x y = true /\ forall z, z < n -> P x z && P z y = false.
  Proof. unfold cover. rewrite andb_true_iff, forallb_range. now setoid_rewrite negb_true_iff. Qed.

  Lemma in_pairs P x y : In (x, y) (pairs_of P) <-> x < n /\ y < n /\ P x y = true.
  Proof. unfold pairs_of. rewrite filter_In, in_prod_iff, !in_range. tauto. Qed.

  Lemma pairs_once P : NoDup (pairs_of P).
  Proof. apply NoDup_filter, NoDup_list_prod; apply seq_NoDup. Qed.

  Lemma pairs_bound P : pairs P <= n * n.
  Proof.
    rewrite <- (seq_length n 0), <- prod_length. apply NoDup_incl_length; [apply pairs_once | apply incl_filter].
  Qed.

  Lemma pairs_less P u v : u < n -> v < n -> P u v = true -> pairs (less_pair P u v) < pairs P.
  Proof.
    intros Hu Hv Less. apply (@NoDup_incl_length _ ((u, v) :: _)).
    - constructor; [|apply pairs_once]. rewrite in_pairs, less_pair_true. tauto.
    - intros [x y]. simpl. rewrite !in_pairs, less_pair_true. intros [[= <- <-]|]; tauto.
  Qed.

  Lemma class_pairs P Q : same_class P Q -> pairs P = pairs Q.
  Proof.
    apply class_measure. clear P Q. intros P Q (dual & f & g & I & E).
    apply injection_length with (f := fun '(x, y) => if dual then (f y, f x) else (f x, f y)); [apply pairs_once | |].
    - intros [x y] (Hx & Hy & Less)%in_pairs. rewrite E in Less by easy.
      destruct dual; apply in_pairs; eauto using inverse_range.
    - intros [x y] [x' y'] (Hx & Hy & _)%in_pairs (Hx' & Hy' & _)%in_pairs Same.
      destruct dual; injection Same as A B; f_equal; now apply (inverse_injective f g).
  Qed.

  Lemma class_cover P Q : same_class P Q -> same_class (cover P) (cover Q).
  Proof.
    intros (dual & f & g & I & E). exists dual, f, g. split; [easy|]. intros x y Hx Hy.
    assert (Between : forall z, z < n -> Q x z && Q z y = relabel dual f P x z && relabel dual f P z y).
    { intros z Hz. now rewrite !E. }
    apply eq_iff_eq_true. destruct dual; cbn [relabel] in *; rewrite !cover_true, E by easy; apply and_iff_compat_l.
    all: split; intros H z Hz; destruct (I z Hz) as (Hf & Hg & _ & Back).
    - specialize (H _ Hg). now rewrite Between, Back, andb_comm in H.
    - rewrite Between, andb_comm; auto.
    - specialize (H _ Hg). now rewrite Between, Back in H.
    - rewrite Between; auto.
  Qed.

  Theorem class_edges P Q : same_class P Q -> edges P = edges Q.
  Proof. intros S. now apply class_pairs, class_cover. Qed.

  Theorem edges_outcome P u v : poset P -> comparison P u v -> edges (outcome P u v) <= S (edges P).
  Proof.
    intros Poset (Hu & Hv & _). apply (@NoDup_incl_length _ _ ((u, v) :: _)); [apply pairs_once|].
    intros [x y] (Hx & Hy & [Less Nothing]%cover_true)%in_pairs.
    assert (Between : forall z, z < n -> outcome P u v x z = true -> outcome P u v z y = true -> False).
    { intros z Hz A B. specialize (Nothing z Hz). now rewrite A, B in Nothing. }
    setoid_rewrite outcome_true in Between. apply outcome_true in Less as [Less | [Low High]].
    - right. apply in_pairs. do 2 (split; [easy|]). apply cover_true. split; [easy|].
      intros z Hz. apply not_true_is_false. booleans. specialize (Between z Hz). tauto.
    - left. pose proof (Between u Hu). pose proof (Between v Hv). f_equal; intuition.
  Qed.

  Lemma outcome_cover P u v : poset P -> comparison P u v -> cover (outcome P u v) u v = true.
  Proof.
    intros Poset (Hu & Hv & Different & Huv & Hvu). apply cover_true. split; [apply outcome_true; auto|].
    intros z Hz. apply not_true_is_false. rewrite andb_true_iff, !outcome_true.
    pose proof (transitive P Poset u z v Hu Hz Hv). pose proof (transitive P Poset v z u Hv Hz Hu).
    pose proof (asymmetric P z u Poset Hz Hu). pose proof (asymmetric P z v Poset Hz Hv).
    pose proof (irreflexive P Poset z Hz). intuition congruence.
  Qed.

  Lemma less_cover_poset P u v : poset P -> cover P u v = true -> poset (less_pair P u v).
  Proof.
    intros Poset [_ Nothing]%cover_true. split.
    - intros x Hx. unfold less_pair. now rewrite irreflexive.
    - intros x y z Hx Hy Hz. rewrite !less_pair_true. intros [A _] [B _]. split; [now apply transitive with y|].
      destruct (Nat.eq_dec x u) as [->|], (Nat.eq_dec z v) as [->|]; auto.
      specialize (Nothing y Hy). now rewrite A, B in Nothing.
  Qed.

  (** By induction on how far apart a linear extension of P has a pair that Q lacks. *)
  Theorem missing_cover P Q : poset P -> poset Q ->
    included P Q \/ exists x y, x < n /\ y < n /\ cover P x y = true /\ Q x y = false.
  Proof.
    intros PosetP PosetQ. destruct (pairs_of (fun x y => cover P x y && negb (Q x y))) as [|[x y] l] eqn:E.
    2: { right. exists x, y. pose proof (in_eq (x, y) l) as H. rewrite <- E, in_pairs in H. now booleans. }
    left. destruct (extension_exists P PosetP) as [o Extension].
    enough (H : forall d x y, place o y - place o x < d -> x < n -> y < n -> P x y = true -> Q x y = true).
    { intros x y. eapply H. constructor. }
    induction d as [|d IH]; intros x y Distance Hx Hy Less; [lia|].
    destruct (existsb (fun z => P x z && P z y) (seq 0 n)) eqn:Between.
    - apply existsb_exists in Between as (z & Hz%in_range & [A B]%andb_true_iff).
      pose proof (extension_less P o x z PosetP Extension Hx Hz A).
      pose proof (extension_less P o z y PosetP Extension Hz Hy B).
      apply transitive with z; auto; apply IH; auto; lia.
    - destruct (Q x y) eqn:Lacks; [easy|]. destruct (@in_nil _ (x, y)). rewrite <- E, in_pairs, Lacks, andb_true_r.
      do 2 (split; [easy|]). apply cover_true. split; [easy|]. intros z Hz. apply not_true_is_false. intros H.
      apply not_true_iff_false in Between. apply Between, existsb_exists. exists z. now rewrite in_range.
  Qed.
End Edges.
