(** Linear extensions and their number e(P), up to the counting bound: what is sortable in r has e(P) <= 2^r. *)

From Sortcheck Require Export Classes.

(** No element of the list is below an earlier one. *)
Fixpoint ordered (P : relation) (o : list nat) : Prop :=
  match o with
  | [] => True
  | x :: o' => (forall y, In y o' -> P y x = false) /\ ordered P o'
  end.

Lemma ordered_place P o : NoDup o ->
  ordered P o <-> forall x y, In x o -> In y o -> x <> y -> P x y = true -> place o x < place o y.
Proof.
  induction 1 as [|a o Ha _ IH]; simpl; [easy|]. rewrite IH. split.
  - intros [First Rest] x y Hx Hy Different Less.
    destruct (Nat.eqb_spec a x), (Nat.eqb_spec a y); try lia.
    + subst y. rewrite First in Less; [easy|tauto].
    + apply -> Nat.succ_lt_mono. apply Rest; tauto.
  - intros H. split.
    + intros y Hy. apply not_true_is_false. intros Less%H; auto; [|congruence]. rewrite Nat.eqb_refl in Less. lia.
    + intros x y Hx Hy Different Less%H; auto.
      destruct (Nat.eqb_spec a x), (Nat.eqb_spec a y); subst; easy || lia.
Qed.

Lemma ordered_map P Q f o :
  (forall x y, In x o -> In y o -> Q x y = P (f x) (f y)) -> ordered Q o -> ordered P (map f o).
Proof.
  induction o as [|a o IH]; simpl; [easy|]. intros E [First Rest]. split; [|auto].
  intros y (x & <- & Hx)%in_map_iff. rewrite <- E; auto.
Qed.

Lemma ordered_last P o a : ordered P o -> (forall y, In y o -> P a y = false) -> ordered P (o ++ [a]).
Proof.
  induction o as [|b o IH]; simpl; [easy|]. intros [First Rest] Last. split; [|auto].
  intros y [Hy | [<- | []]]%in_app_iff; auto.
Qed.

Lemma ordered_rev P o : ordered (fun x y => P y x) o -> ordered P (rev o).
Proof.
  induction o as [|a o IH]; simpl; [easy|]. intros [First Rest].
  apply ordered_last; [auto|]. intros y Hy%in_rev. auto.
Qed.

Definition without (s : nat -> bool) (x : nat) : nat -> bool := fun y => s y && negb (x =? y).

(** P and the one pair u < v, without what follows from it. *)
Definition with_pair (P : relation) (u v : nat) : relation := fun x y => P x y || (x =? u) && (y =? v).

Fixpoint factorial (k : nat) : Z :=
  match k with
  | O => 1
  | S k' => Z.of_nat k * factorial k'
  end.

Section Extensions.
  Context {size : Size}.

  (** x can be the first of the set s. *)
  Definition ready (P : relation) (s : nat -> bool) (x : nat) : bool :=
    s x && forallb (fun y => negb (without s x y && P y x)) (seq 0 n).

  (** The ordered lists of length k that hold just the set s. *)
  Fixpoint orders (P : relation) (k : nat) (s : nat -> bool) : list (list nat) :=
    match k with
    | O => if forallb (fun x => negb (s x)) (seq 0 n) then [[]] else []
    | S k' => flat_map (fun x => if ready P s x then map (cons x) (orders P k' (without s x)) else []) (seq 0 n)
    end.

  Definition extension (P : relation) (o : list nat) : Prop := Permutation o (seq 0 n) /\ ordered P o.
  Definition extensions (P : relation) : list (list nat) := orders P n (fun _ => true).
  Definition e (P : relation) : nat := length (extensions P).

  Lemma ready_true P s x :
    ready P s x = true <-> s x = true /\ forall y, y < n -> s y = true -> x <> y -> P y x = false.
  Proof.
    unfold ready, without. rewrite andb_true_iff, forallb_range.
    split; intros [Hx H]; (split; [easy|]); intros y Hy; specialize (H y Hy);
      destruct (s y), (Nat.eqb_spec x y), (P y x); simpl in *; intuition congruence.
  Qed.

  Lemma in_orders P k : forall s o,
    In o (orders P k s) <-> length o = k /\ NoDup o /\ (forall x, In x o <-> x < n /\ s x = true) /\ ordered P o.
  Proof.
    induction k as [|k IH]; intros s o; simpl.
    - destruct (forallb _ _) eqn:E.
      + rewrite forallb_range in E. split; [intros [<-|[]] | intros [->%length_zero_iff_nil _]; now left].
        repeat split; try easy; [constructor|]. intros [Hx%E Hs]. now rewrite Hs in Hx.
      + split; [easy|]. intros (->%length_zero_iff_nil & _ & Holds & _). apply not_true_iff_false in E.
        apply E, forallb_range. intros x Hx. destruct (s x) eqn:Hs; [|easy]. now destruct (proj2 (Holds x)).
    - rewrite in_flat_map. split.
      + intros (x & Hx%in_range & H). destruct (ready P s x) eqn:R; [|easy]. apply ready_true in R as [Hs First].
        apply in_map_iff in H as (o' & <- & (Length & Once & Holds & Ordered)%IH).
        unfold without in Holds. setoid_rewrite andb_true_iff in Holds. setoid_rewrite negb_true_iff in Holds.
        setoid_rewrite Nat.eqb_neq in Holds. simpl. split; [lia|]. split; [|split; [|split; [|easy]]].
        * constructor; [rewrite Holds; tauto | easy].
        * intros y. rewrite Holds. destruct (Nat.eq_dec x y) as [<-|]; tauto.
        * intros y Hy%Holds. now apply First.
      + destruct o as [|x o]; [easy|]. intros ([= Length] & [Fresh Once]%NoDup_cons_iff & Holds & First & Ordered).
        destruct (proj1 (Holds x)) as [Hx Hs]; [now left|]. exists x. split; [now apply in_range|].
        rewrite (proj2 (ready_true P s x)).
        * apply in_map, IH. do 2 (split; [easy|]). split; [|easy]. intros y. unfold without. booleans.
          specialize (Holds y). simpl in Holds. intuition congruence.
        * split; [easy|]. intros y **. apply First. now destruct (proj2 (Holds y)).
  Qed.

  Lemma orders_once P k : forall s, NoDup (orders P k s).
  Proof.
    induction k as [|k IH]; intros s; simpl.
    - destruct (forallb _ _); repeat constructor; easy.
    - apply NoDup_flat_map; [apply seq_NoDup | |].
      + intros x. destruct (ready P s x); [|constructor]. apply NoDup_map_on; [easy|congruence].
      + intros x y o. destruct (ready P s x), (ready P s y); try easy.
        intros (? & <- & _)%in_map_iff (? & E & _)%in_map_iff. congruence.
  Qed.

  (** Only the relations within the set matter. *)
  Lemma orders_agree P Q k s t :
    (forall x, x < n -> s x = t x) -> (forall x y, x < n -> y < n -> s x = true -> s y = true -> P x y = Q x y) ->
    length (orders P k s) = length (orders Q k t).
  Proof.
    intros Sets Relations. apply Permutation_length, NoDup_Permutation; try apply orders_once.
    assert (Same : forall x, x < n /\ s x = true <-> x < n /\ t x = true).
    { split; intros [Hx H]; [rewrite <- Sets | rewrite Sets]; easy. }
    intros o. rewrite !in_orders. setoid_rewrite <- Same.
    split; intros (? & ? & Holds & Ordered); do 3 (split; [easy|]); rewrite <- map_id;
      (eapply ordered_map; [|exact Ordered]); intros x y []%Holds []%Holds; [|symmetry]; auto.
  Qed.

  Lemma permutation_once o : Permutation o (seq 0 n) -> NoDup o.
  Proof. intros ->. apply seq_NoDup. Qed.

  Lemma in_extensions P o : In o (extensions P) <-> extension P o.
  Proof.
    unfold extensions. rewrite in_orders. split.
    - intros (_ & Once & Holds & Ordered). split; [|easy]. apply NoDup_Permutation; [easy | apply seq_NoDup |].
      intros x. rewrite Holds, in_range. tauto.
    - intros [H Ordered]. split; [now rewrite H, seq_length|]. split; [now apply permutation_once|].
      split; [|easy]. intros x. rewrite (permutation_range _ _ H). tauto.
  Qed.

  Lemma extension_place P o : extension P o <->
    Permutation o (seq 0 n) /\ forall x y, x < n -> y < n -> x <> y -> P x y = true -> place o x < place o y.
  Proof.
    unfold extension.
    split; intros [H A]; (split; [easy|]); pose proof (ordered_place P o (permutation_once o H)) as E;
      pose proof (fun x => permutation_range o x H) as Range; setoid_rewrite Range in E; tauto.
  Qed.

  Lemma extension_less P o x y : poset P -> extension P o -> x < n -> y < n -> P x y = true -> place o x < place o y.
  Proof.
    intros Poset [_ H]%extension_place Hx Hy Less. apply H; auto. intros ->. now rewrite irreflexive in Less.
  Qed.

  Lemma extension_distinct P o x y : extension P o -> x < n -> y < n -> place o x = place o y -> x = y.
  Proof. intros [H _] Hx Hy. apply place_injective; now apply permutation_range. Qed.

  Lemma extension_included P Q o : included Q P -> extension P o -> extension Q o.
  Proof. rewrite !extension_place. intros Included [H A]. split; auto. Qed.

  Lemma extension_outcome P u v o : u < n -> v < n -> u <> v ->
    extension (outcome P u v) o <-> extension P o /\ place o u < place o v.
  Proof.
    intros Hu Hv Different. rewrite !extension_place. setoid_rewrite outcome_true. split.
    - intros [H A]. repeat split; auto 7.
    - intros [[H A] Before]. split; [easy|]. intros x y Hx Hy D [Less | [Low High]]; [auto|].
      pose proof (A x u Hx Hu). pose proof (A v y Hv Hy).
      destruct (Nat.eq_dec x u), (Nat.eq_dec v y); subst; intuition lia.
  Qed.

  Lemma e_included P Q : included Q P -> e P <= e Q.
  Proof.
    intros Included. apply NoDup_incl_length; [apply orders_once|].
    intros o. rewrite !in_extensions. now apply extension_included.
  Qed.

  Lemma e_with_pair P u v : u < n -> v < n -> u <> v -> e (with_pair P u v) = e (outcome P u v).
  Proof.
    intros Hu Hv Different. apply Nat.le_antisymm.
    - apply NoDup_incl_length; [apply orders_once|]. intros o.
      rewrite !in_extensions, extension_outcome, !extension_place by easy. unfold with_pair.
      intros [H A]. repeat split; intros; try easy; apply A; auto; booleans; auto.
    - apply e_included. intros x y _ _. rewrite outcome_true. unfold with_pair. booleans. intuition.
  Qed.

  Theorem e_outcomes P u v : comparison P u v -> e P = e (outcome P u v) + e (outcome P v u).
  Proof.
    intros (Hu & Hv & Different & _). unfold e. rewrite (filter_split_length (fun o => place o u <? place o v)).
    f_equal; (apply Permutation_length, NoDup_Permutation; [apply NoDup_filter, orders_once | apply orders_once |]);
      intros o; rewrite filter_In, !in_extensions, extension_outcome by auto; booleans; [easy|].
    pose proof (extension_distinct P o u v). intuition lia.
  Qed.

  Theorem class_e P Q : same_class P Q -> e P = e Q.
  Proof.
    apply class_measure. clear P Q. intros P Q (dual & f & g & I & E).
    apply injection_length with (f := fun o => if dual then rev (map f o) else map f o); [apply orders_once | |].
    - intros o [H Ordered]%in_extensions. apply in_extensions. split.
      + destruct dual; rewrite <- ?Permutation_rev, H; now apply inverse_permutes with g.
      + destruct dual; [apply ordered_rev|]; (apply ordered_map with Q; [|easy]);
          intros x y Hx Hy; apply E; now apply (permutation_range o).
    - assert (Back : forall o, In o (extensions Q) -> map g (map f o) = o).
      { intros o [H _]%in_extensions. rewrite map_map, <- map_id. apply map_ext_in. intros x Hx.
        now apply I, (permutation_range o). }
      intros a b Ha Hb Same. rewrite <- (Back a Ha), <- (Back b Hb). f_equal. destruct dual; [|easy].
      now rewrite <- (rev_involutive (map f a)), Same, rev_involutive.
  Qed.

  (** A new element goes before the first that is above it. *)
  Lemma ordered_insert P x o : poset P -> x < n -> (forall y, In y o -> y < n) -> ordered P o ->
    exists o', Permutation o' (x :: o) /\ ordered P o'.
  Proof.
    intros Poset Hx. induction o as [|a o IH]; simpl; [now exists [x]|]. intros Range [First Rest].
    destruct (P x a) eqn:Less.
    - exists (x :: a :: o). repeat split; try easy. intros y [<-|Hy]; [apply asymmetric; auto|].
      apply not_true_is_false. intros H. specialize (First y Hy).
      rewrite (transitive P Poset y x a) in First; auto. easy.
    - destruct IH as (o' & H & Ordered); auto. exists (a :: o'). split; [rewrite H; constructor|].
      split; [|easy]. intros y. rewrite H. intros [<-|Hy]; auto.
  Qed.

  Theorem extension_exists P : poset P -> exists o, extension P o.
  Proof.
    intros Poset. unfold extension. generalize (fun x => proj1 (in_range n x)).
    induction (seq 0 n) as [|x l IH]; simpl; intros Range; [now exists []|].
    destruct IH as (o & H & Ordered); [auto|].
    destruct (ordered_insert P x o) as (o' & H' & Ordered'); auto.
    - intros y. rewrite H. auto.
    - exists o'. split; [now rewrite H', H | easy].
  Qed.

  Lemma chain_place P o x y : poset P -> chain P -> extension P o -> x < n -> y < n -> P x y = (place o x <? place o y).
  Proof.
    intros Poset Chain H Hx Hy. symmetry. destruct (P x y) eqn:E; booleans; [now apply (extension_less P)|].
    destruct (Nat.eq_dec x y) as [->|]; [easy|]. apply Nat.lt_le_incl, (extension_less P); auto using chain_total.
  Qed.

  Theorem chain_class P : poset P -> chain P -> same_class Nat.ltb P.
  Proof.
    intros Poset Chain. destruct (extension_exists P Poset) as [o H].
    exists false, (place o), (fun x => nth x o 0). split; [apply inverse_sym, permutation_inverse, H|].
    intros x y. now apply chain_place.
  Qed.

  Lemma rising_unique a : forall b, ordered Nat.ltb a -> ordered Nat.ltb b -> Permutation a b -> a = b.
  Proof.
    induction a as [|x a IH]; intros b Ha Hb H; [now apply Permutation_nil in H|].
    destruct b as [|y b]; [now apply Permutation_length in H|]. destruct Ha as [Hx Ha], Hb as [Hy Hb].
    assert (x = y) as <-.
    { destruct (Permutation_in x H (in_eq _ _)) as [|A%Hy]; [easy|].
      destruct (Permutation_in y (Permutation_sym H) (in_eq _ _)) as [|B%Hx]; [easy|]. booleans. lia. }
    f_equal. eauto using Permutation_cons_inv.
  Qed.

  Theorem e_chain P : poset P -> chain P -> e P = 1.
  Proof.
    intros Poset Chain. apply Nat.le_antisymm.
    - rewrite <- (class_e _ _ (chain_class P Poset Chain)).
      apply (injection_length (fun _ => tt) _ [tt]); [apply orders_once | now left |].
      intros a b [Ha ?]%in_extensions [Hb ?]%in_extensions _. apply rising_unique; try easy. now rewrite Ha, Hb.
    - destruct (extension_exists P Poset) as [o H%in_extensions]. unfold e. destruct (extensions P); simpl; [easy|lia].
  Qed.

  Theorem counting_bound r P : sortable r P -> poset P -> (Z.of_nat (e P) <= 2 ^ Z.of_nat r)%Z.
  Proof.
    induction 1 as [r P Chain | r P u v C _ IH1 _ IH2]; intros Poset.
    - rewrite e_chain by easy. pose proof (Z.pow_pos_nonneg 2 (Z.of_nat r)). lia.
    - rewrite (e_outcomes P u v C), Nat2Z.inj_succ, Z.pow_succ_r by lia.
      specialize (IH1 (outcome_poset _ _ _ Poset C)).
      specialize (IH2 (outcome_poset _ _ _ Poset (comparison_sym _ _ _ C))). lia.
  Qed.

  Definition antichain : relation := fun _ _ => false.

  Lemma without_size s x : x < n -> s x = true ->
    length (filter s (seq 0 n)) = S (length (filter (without s x) (seq 0 n))).
  Proof.
    intros Hx Hs. apply (@Permutation_length _ _ (x :: _)), NoDup_Permutation.
    - apply NoDup_filter, seq_NoDup.
    - constructor; [|apply NoDup_filter, seq_NoDup]. rewrite filter_In. unfold without. booleans. tauto.
    - intros y. simpl. rewrite !filter_In, in_range. unfold without. booleans.
      destruct (Nat.eq_dec x y) as [<-|]; tauto.
  Qed.

  Lemma antichain_orders k : forall s,
    length (filter s (seq 0 n)) = k -> Z.of_nat (length (orders antichain k s)) = factorial k.
  Proof.
    induction k as [|k IH]; intros s Size; cbn [orders factorial].
    - rewrite (proj2 (forallb_forall _ _)); [easy|]. intros x Hx. destruct (s x) eqn:E; [|easy].
      apply length_zero_iff_nil in Size. destruct (@in_nil _ x). rewrite <- Size. now apply filter_In.
    - assert (Each : forall x, In x (seq 0 n) -> s x = true -> length (filter (without s x) (seq 0 n)) = k).
      { intros x Hx%in_range Hs. rewrite (without_size s x) in Size; auto. }
      rewrite <- Size. clear Size. revert Each. generalize (seq 0 n) at 1 3 4. intros l Each.
      induction l as [|x l IHl]; [easy|]. cbn [flat_map filter].
      rewrite app_length, Nat2Z.inj_add, IHl by auto using in_cons.
      replace (ready antichain s x) with (s x) by (apply eq_iff_eq_true; rewrite ready_true; easy).
      destruct (s x) eqn:E; [|easy]. rewrite map_length, IH by auto using in_eq. cbn [length]. lia.
  Qed.

  Theorem e_antichain : Z.of_nat (e antichain) = factorial n.
  Proof.
    apply antichain_orders. rewrite <- (seq_length n 0) at 2. induction (seq 0 n); simpl; congruence.
  Qed.
End Extensions.
