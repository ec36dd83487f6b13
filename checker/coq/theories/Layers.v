(** The layers B_0 .. B_R, with the scope rule, the layer rule and Lemma 2. *)

From Sortcheck Require Export Listing Sets.

Section Code.
  Context {size : Size} (oracle : rows -> hint) (driver : services).

  Definition chain_if_in_scope (c : claim) : result table :=
    let p := encode Nat.ltb in
    if (least_extensions c <=? 1)%Z && (count_edges p <=? most_edges c)%Z
    then let! k := key_of oracle p in Ok (insert empty k)
    else Ok empty.

  Definition next_layer (r : nat) (previous : claim * stored) (c : claim) : result table :=
    let lower := layer_of (fst previous) (snd previous tt) in
    let upper := layer_of c empty in
    let fuel := n * n in
    let! first := chain_if_in_scope c in
    let! t := derive oracle driver (fun p => Ok (predecessors oracle lower upper fuel p))
                     (members lower) first (declared_size c) (LayerRule r) in
    require (to_Z (cardinal t) =? declared_size c)%Z else LayerRule r;
    Ok t.

  Definition no_layer : claim * stored := (no_claim, fun _ => empty).

  Fixpoint layers_from (r : nat) (previous : claim * stored) (claims : list claim) : result (list (claim * stored)) :=
    match claims with
    | [] => Ok []
    | c :: claims' =>
        require (r =? 0) || scope_rule (fst previous) c else ScopeRule r;
        let! set := keep driver (Layer r) (fun _ => next_layer r previous c) in
        let! later := layers_from (S r) (c, set) claims' in
        Ok ((c, set) :: later)
    end.

  Definition layer_at (layers : list (claim * stored)) (r : nat) : layer :=
    let (c, set) := nth r layers no_layer in layer_of c (set tt).
End Code.

Section Proofs.
  Context {size : Size} {few : Small} (oracle : rows -> hint) (driver : services) (Faithful : faithful driver).

  Lemma chain_is_there c t first P :
    chain_if_in_scope oracle c = Ok first -> poset P -> chain P -> in_scope (layer_of c t) P -> has first P.
  Proof.
    unfold chain_if_in_scope. intros H Poset Chain [Enough Few]%in_scope_claim.
    pose proof (chain_class P Poset Chain) as Class. rewrite e_chain in Enough by easy.
    rewrite count_edges_encode, (class_edges _ _ Class) in H by eauto using class_poset, class_sym.
    apply Z.leb_le in Enough, Few. simpl in Enough. rewrite Enough, Few in H. cbn [andb] in H.
    passed H as k by Key. injection H as <-.
    apply (class_has _ _ _ Class), (key_has oracle _ k); auto using insert_holds.
  Qed.

  (** "One poset of each class will do for P." *)
  Lemma any_representative Q u v K : comparison Q u v -> same_class (outcome Q u v) K ->
    exists Q' u' v', same_class Q Q' /\ comparison Q' u' v' /\
                     equal (outcome Q' u' v') K /\ same_class (outcome Q v u) (outcome Q' v' u').
  Proof.
    intros C (dual & f & g & I & E). destruct (relabel_comparison dual f g Q u v I C) as (u' & v' & C' & A & B).
    exists (relabel dual f Q), u', v'. split; [now apply relabel_class with g|]. split; [easy|]. split.
    - intros x y Hx Hy. now rewrite A, E.
    - now exists dual, f, g.
  Qed.

  (** The step of Lemma 2. *)
  Lemma next_layer_complete r below set c t : next_layer oracle driver r (below, set) c = Ok t ->
    (forall r', r = S r' -> scope_rule below c = true /\ complete r' (layer_of below (set tt))) ->
    complete r (layer_of c t).
  Proof.
    unfold next_layer. cbn [fst snd]. intros H Previous Q Poset Scope Sortable.
    passed H as first by First. passed H as t' by Derive. passed H by Size. injection H as ->.
    destruct Sortable as [r Q Chain | r Q u v C Yes No].
    { eapply grows_has; [eapply derive_grows, Derive | eapply chain_is_there; eauto]. }
    destruct (Previous r eq_refl) as [Rule Complete].
    assert (exists u v, comparison Q u v /\ e (outcome Q v u) <= e (outcome Q u v) /\
                        sortable r (outcome Q u v) /\ sortable r (outcome Q v u)) as Choice.
    { destruct (le_lt_dec (e (outcome Q v u)) (e (outcome Q u v))); [exists u, v | exists v, u];
        auto 6 using comparison_sym with arith. }
    clear u v C Yes No. destruct Choice as (u & v & C & Heavier & Yes & No).
    apply Complete in Yes; [| now apply outcome_poset | eapply heavier_in_scope; eauto].
    destruct (derive_has oracle driver Faithful _ _ _ _ _ _ _ Derive Yes) as (K & l & Class & [= <-] & Listed).
    destruct (any_representative Q u v K C Class) as (Q' & u' & v' & Same & C' & E & Sibling).
    apply (class_has _ Q'); [now apply class_sym|]. apply Listed. rewrite <- (encode_equal _ _ E).
    apply predecessors_meet with r; eauto using class_poset, class_sortable.
    - now apply (class_in_scope _ Q).
    - now rewrite <- (class_e _ _ Sibling), (class_e _ _ (equal_class _ _ E)), <- (class_e _ _ Class).
    - now apply andb_true_iff in Rule as [_ Rule%Z.leb_le].
  Qed.

  Lemma no_layer_complete r : complete r (layer_of no_claim empty).
  Proof. intros P _ [_ Few]%in_scope_claim. simpl in Few. lia. Qed.

  Lemma layers_from_complete claims : forall r below set layers,
    layers_from oracle driver r (below, set) claims = Ok layers ->
    (forall r', r = S r' -> complete r' (layer_of below (set tt))) -> forall i, complete (r + i) (layer_at layers i).
  Proof.
    induction claims as [|c claims IH]; cbn [layers_from fst]; intros r below set layers H Previous i.
    - injection H as <-. destruct i; apply no_layer_complete.
    - passed H by Rule. passed H as set' by Kept. passed H as later by Later. injection H as <-.
      apply (keep_faithful driver Faithful), next_layer_complete in Kept; [|intros r' ->; auto].
      destruct i; [now rewrite Nat.add_0_r|]. rewrite Nat.add_succ_r. apply (IH _ _ _ _ Later). now intros r' [= <-].
  Qed.

  (** Lemma 2. *)
  Theorem layers_complete claims layers :
    layers_from oracle driver 0 no_layer claims = Ok layers -> forall r, complete r (layer_at layers r).
  Proof. intros H. now apply (layers_from_complete _ _ _ _ _ H). Qed.
End Proofs.
