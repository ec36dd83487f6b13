(** "Listing a layer": every Q of B_r with Q + u<v = P, for one P of B_(r-1). *)

From Sortcheck Require Export Outcomes Scope.

Section Code.
  Context {size : Size} (oracle : rows -> hint).

  (** The layer of P, and the scope of the layer that is being listed. *)
  Context (lower upper : layer).

  (** The definition of B_r, for a Q whose heavier outcome has [heavy] extensions and is in B_(r-1).
      If Q keeps its bound on edges, then so does the sibling. *)
  Definition admitted (q : rows) (u v : row) (heavy light : int) : bool :=
    (threshold upper <=? heavy + light)%uint63 &&
    negb ((threshold lower <=? light)%uint63 &&
          let sibling := outcome_rows q v u in excluded oracle lower true sibling light (invariant sibling)) &&
    (count_edges q <=? edge_bound upper)%Z.

  Definition is_kept (kept : list (row * row)) (x y : row) : bool :=
    existsb (fun '(x', y') => subset (self x') (self x) && subset (self y') (self y)) kept.

  (** Calls [next] for each cover that is not kept, and keeps it from then on. *)
  Fixpoint branch (next : row -> row -> list (row * row) -> list rows) (todo kept : list (row * row)) : list rows :=
    match todo with
    | [] => []
    | (x, y) :: todo' =>
        if is_kept kept x y then branch next todo' kept else next x y kept ++ branch next todo' ((x, y) :: kept)
    end.

  Fixpoint visit (fuel : nat) (p : rows) (w : walk) (u v : nat) (q : rows) (kept : list (row * row)) : list rows :=
    match fuel with
    | O => []
    | S fuel' =>
        let a := row_at q u in
        let b := row_at q v in
        let others := filter (fun r => negb (subset (self r) (self a))) q in
        let light := sibling_count p others a b (stages w) Done in
        if (total w <? light)%uint63 then []
        else
          let lows := filter (fun r => subset (self r) (self a lor below a)) q in
          let highs := filter (fun r => subset (self r) (self b lor above b)) q in
          (if admitted q a b (total w) light then [q] else []) ++
          branch (fun x y => visit fuel' p w u v (without_rows q x y)) (covers lows highs) kept
    end.

  Definition predecessors (fuel : nat) (p : rows) : list rows :=
    let w := walk_of p in
    flat_map (fun '(a, b) => visit fuel p w (item a) (item b) (without_rows p a b) []) (covers p p).
End Code.

Section Proofs.
  Context {size : Size} {few : Small} (oracle : rows -> hint) (lower upper : layer).

  (** The poset that the listing must meet: one that its comparison u:v sorts in r + 1. *)
  Context (r : nat) (Target : relation) (u v : nat).
  Context (Poset : poset Target) (C : comparison Target u v) (Scope : in_scope upper Target).
  Context (Heavier : e (outcome Target v u) <= e (outcome Target u v)) (Sibling : sortable r (outcome Target v u)).
  Context (Complete : complete r lower) (Edges : (edge_bound upper + 1 <= edge_bound lower)%Z).

  Let P := outcome Target u v.

  Lemma target_admitted :
    admitted oracle lower upper (encode Target) (row_of Target u) (row_of Target v)
             (word (e P)) (word (e (outcome Target v u))) = true.
  Proof.
    pose proof C as (Hu & Hv & _). pose proof (comparison_sym _ _ _ C) as C'. destruct Scope as [Enough Few].
    pose proof (edges_outcome Target v u Poset C'). unfold admitted, P.
    rewrite outcome_encode, (sortable_not_excluded oracle r) by (auto using outcome_poset; lia).
    rewrite andb_false_r, andb_true_r, <- word_add, <- e_outcomes, count_edges_encode by easy.
    now rewrite andb_true_iff, Uint63.leb_spec, Z.leb_le, count_exact.
  Qed.

  (** The target has every relation that is kept. *)
  Definition keeps_target (kept : list (row * row)) : Prop :=
    forall Q x y, x < n -> y < n -> is_kept kept (row_of Q x) (row_of Q y) = true -> Target x y = true.

  (** "Q lies in the branch of the first cover in the loop that it lacks." *)
  Lemma branch_meets Q next todo :
    (forall x y, In (x, y) todo -> x < n /\ y < n) ->
    (forall x y kept, In (x, y) todo -> Target x y = false -> keeps_target kept ->
                      In (encode Target) (next (row_of Q x) (row_of Q y) kept)) ->
    forall x y kept, In (x, y) todo -> Target x y = false -> keeps_target kept ->
                     In (encode Target) (branch next (rows_of Q todo) kept).
  Proof.
    induction todo as [|[a b] todo IH]; simpl; intros Range Next x y kept Hxy Lacks Keeps; [easy|].
    destruct (Range a b) as [Ha Hb]; [now left|]. destruct (Target a b) eqn:Has.
    - destruct Hxy as [[= -> ->]|Hxy]; [congruence|].
      destruct (is_kept _ _ _); [|apply in_or_app; right]; apply IH with x y; auto.
      intros Q' x' y' Hx Hy. simpl. members. booleans. intros [[<- <-]|Kept]; [easy | now apply (Keeps Q')].
    - destruct (is_kept _ _ _) eqn:Kept; [apply Keeps in Kept; congruence|]. apply in_or_app. auto.
  Qed.

  Definition on_the_way (Q : relation) : Prop := poset Q /\ included Target Q /\ included Q P /\ Q u v = false.

  Lemma way_comparison Q : on_the_way Q -> comparison Q u v.
  Proof.
    intros (_ & _ & Most & Huv). pose proof C as (Hu & Hv & Different & _). repeat split; try easy.
    apply not_true_is_false. intros Hvu%Most; try easy.
    rewrite asymmetric in Hvu; auto using outcome_poset; [easy | now apply outcome_poset | apply outcome_true; auto].
  Qed.

  Lemma outcome_included A B x y : included A B -> x < n -> y < n -> included (outcome A x y) (outcome B x y).
  Proof. intros H Hx Hy a b Ha Hb. rewrite !outcome_true. unfold included in H. intuition auto. Qed.

  Lemma way_outcome Q : on_the_way Q -> equal (outcome Q u v) P.
  Proof.
    intros (_ & Least & Most & _) x y Hx Hy. pose proof C as (Hu & Hv & _).
    apply eq_iff_eq_true. split; [|now apply outcome_included].
    intros H%(outcome_included Q P u v Most Hu Hv x y Hx Hy). revert H. rewrite outcome_true. unfold P.
    rewrite !outcome_true. tauto.
  Qed.

  Lemma visit_meets fuel : forall Q kept, on_the_way Q -> pairs Q < fuel -> keeps_target kept ->
    In (encode Target) (visit oracle lower upper fuel (encode P) (walk_of (encode P)) u v (encode Q) kept).
  Proof.
    pose proof C as (Hu & Hv & _). induction fuel as [|fuel IH]; intros Q kept Way Fuel Keeps; [lia|].
    pose proof Way as (PosetQ & Least & Most & Huv). cbn [visit]. rewrite !row_at_encode by easy.
    pose proof (sibling_right Q u v (way_comparison Q Way)) as Light.
    rewrite (encode_equal _ _ (way_outcome Q Way)) in Light. cbn [row_of self below above].
    rewrite Light, walk_total. clear Light.
    pose proof (e_included _ _ (outcome_included Target Q v u Least Hv Hu)) as Lighter.
    destruct (Uint63.ltbP (word (e P)) (word (e (outcome Q v u)))) as [Early|_].
    { rewrite !count_exact in Early. unfold P in Early. lia. }
    apply in_or_app. destruct (missing_cover Q Target PosetQ Poset) as [Same | (x & y & Hx & Hy & Cover & Lacks)].
    - left. assert (E : equal Q Target) by (intros x y Hx Hy; apply eq_iff_eq_true; split; auto).
      rewrite <- !row_at_encode, (encode_equal _ _ E), !row_at_encode by easy.
      rewrite (class_e _ _ (equal_class _ _ (outcome_equal _ _ v u E Hv Hu))), target_admitted. now left.
    - right. unfold encode at 5 6. rewrite !filter_map, covers_encode; [|easy|now intros a [Ha%in_range _]%filter_In].
      apply branch_meets with x y; try easy.
      + intros a b [[[Ha _]%filter_In [Hb _]%filter_In]%in_prod_iff _]%filter_In. now rewrite in_range in Ha, Hb.
      + intros a b kept' [[[Ha _]%filter_In [Hb _]%filter_In]%in_prod_iff Cover']%filter_In Lacks' Keeps'.
        apply in_range in Ha, Hb. rewrite without_encode by easy. apply IH; [| |easy].
        * split; [now apply less_cover_poset|]. split; [|split].
          -- intros c d Hc Hd H. apply less_pair_true. split; [auto|].
             destruct (Nat.eq_dec c a), (Nat.eq_dec d b); auto. congruence.
          -- intros c d Hc Hd [H _]%less_pair_true. auto.
          -- unfold less_pair. now rewrite Huv.
        * apply cover_true in Cover' as [Less _]. pose proof (pairs_less Q a b Ha Hb Less). lia.
      + apply filter_In. split; [|easy]. apply cover_true in Cover as [Less _].
        apply Most, outcome_true in Less as [|[Low High]]; try congruence.
        rewrite in_prod_iff, !filter_In, !in_range. simpl. members. booleans. intuition auto.
  Qed.

  Theorem predecessors_meet : In (encode Target) (predecessors oracle lower upper (n * n) (encode P)).
  Proof.
    pose proof C as (Hu & Hv & _ & Huv & _). pose proof (outcome_poset _ _ _ Poset C) as PosetP.
    pose proof (outcome_cover _ _ _ Poset C) as Cover. fold P in PosetP, Cover.
    unfold predecessors. rewrite all_covers_encode by easy. apply in_flat_map. exists (row_of P u, row_of P v). split.
    - apply in_map_iff. exists (u, v). now rewrite in_pairs.
    - rewrite without_encode by easy. apply visit_meets; [| |easy].
      + split; [now apply less_cover_poset|]. split; [|split].
        * intros x y _ _ H. apply less_pair_true. split; [apply outcome_true; auto|].
          destruct (Nat.eq_dec x u), (Nat.eq_dec y v); auto. congruence.
        * now intros x y _ _ [H _]%less_pair_true.
        * unfold less_pair. now rewrite !Nat.eqb_refl, andb_false_r.
      + apply cover_true in Cover as [Less _]. pose proof (pairs_less P u v Hu Hv Less).
        pose proof (pairs_bound P). lia.
  Qed.
End Proofs.
