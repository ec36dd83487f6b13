(** The checker: the start rule, the statement rule and both proofs. *)

From Sortcheck Require Export Trees Refutations Strategies.

Record oracles := { label_rows : rows -> hint; label_matrix : matrix -> hint }.

Definition listed (pairs : list (nat * nat)) : relation :=
  fun x y => existsb (fun '(i, j) => (j =? y) && (i =? x)) pairs.

Definition start_rule {size : Size} (pairs : list (nat * nat)) (P : relation) : bool :=
  forallb (fun '(x, y) =>
    (x <? n) && (y <? n) && negb (x =? y) && forallb (fun z => negb (P y z) || P x z) (seq 0 n)) pairs.

(** The bounds that a certificate claims. *)
Definition claimed (c : certificate) : bounds :=
  {| items := start_size c;
     known := start_pairs c;
     lower := match its_refutation c with Some proof => S (refuted proof) | None => 0 end;
     upper := option_map allowed (its_strategy c) |}.

Definition statement_rule (c : certificate) : bool :=
  match its_refutation c, its_strategy c with
  | Some r, Some s => refuted r <? allowed s
  | None, None => false
  | _, _ => true
  end.

Definition check (oracle : oracles) (driver : services) (c : certificate) : result bounds :=
  let size : Size := start_size c in
  let start := matrix_of (listed (start_pairs c)) in
  require start_rule (start_pairs c) (entry start) else StartRule;
  require statement_rule c else StatementRule;
  let! _ := match its_strategy c with
            | Some proof => check_strategy (label_matrix oracle) start proof
            | None => Ok tt
            end in
  let! _ := match its_refutation c with
            | Some proof => check_refutation (label_rows oracle) driver (entry start) proof
            | None => Ok tt
            end in
  Ok (claimed c).

Lemma listed_true pairs x y : listed pairs x y = true <-> In (x, y) pairs.
Proof.
  unfold listed. rewrite existsb_exists. split.
  - intros ([i j] & H & E). booleans. now destruct E as [<- <-].
  - intros H. exists (x, y). now rewrite !Nat.eqb_refl.
Qed.

Section Start.
  Context {size : Size} (known : list (nat * nat)).

  Let P := entry (matrix_of (listed known)).

  Context (Rule : start_rule known P = true).

  Lemma start_true x y : x < n -> y < n -> P x y = true <-> In (x, y) known.
  Proof. intros Hx Hy. unfold P. rewrite entry_matrix by easy. apply listed_true. Qed.

  Lemma known_pair x y :
    In (x, y) known -> x < n /\ y < n /\ x <> y /\ forall z, z < n -> P y z = true -> P x z = true.
  Proof.
    unfold start_rule in Rule. rewrite forallb_forall in Rule. intros H%Rule. booleans. rewrite forallb_range in H.
    repeat split; try easy. intros z Hz%(proj2 H) Less. now rewrite Less in Hz.
  Qed.

  Lemma start_poset : poset P.
  Proof.
    split.
    - intros x Hx. apply not_true_is_false. now intros H%start_true%known_pair.
    - intros x y z Hx Hy Hz H%start_true%known_pair; try easy. now apply H.
  Qed.

  Lemma start_lower t : sorts n known t -> sortable (depth t) P.
  Proof.
    intros Sorts. apply tree_sortable; [apply start_poset|]. intros o Extension. apply Sorts. split.
    - intros i j. now apply (extension_distinct P).
    - intros i j H. destruct (known_pair i j H) as (Hi & Hj & _).
      apply (extension_less P); auto using start_poset. now apply start_true.
  Qed.

  Lemma start_upper r : sortable r P -> exists t, sorts n known t /\ depth t <= r.
  Proof.
    intros (t & Depth & Right)%sortable_tree; [|apply start_poset]. exists t. split; [|easy].
    intros value [Distinct Agrees]. apply Right; [easy|]. intros i j Hi Hj H%start_true; auto.
  Qed.
End Start.

Theorem check_sound oracle driver c b : faithful driver -> check oracle driver c = Ok b -> true_bounds b.
Proof.
  unfold check. intros Faithful H. passed H by Start. passed H by Statement.
  passed H as [] by Upper. passed H as [] by Lower. injection H as <-. split; cbn [claimed items known lower upper].
  - intros t Sorts%(start_lower _ Start). destruct (its_refutation c) as [proof|]; [|lia].
    apply refutation_sound in Lower; [|easy | now apply start_poset].
    apply Nat.nle_gt. eauto using sortable_later.
  - destruct (its_strategy c) as [proof|]; [|easy]. intros u [= <-]. apply (start_upper _ Start).
    apply strategy_sound in Upper. revert Upper. apply class_sortable, class_sym, equal_class, entry_matrix.
Qed.
