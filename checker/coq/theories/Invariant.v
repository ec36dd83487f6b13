(** An invariant of classes, by colour refinement. A poset whose invariant no member of a layer has is not in it. *)

From Sortcheck Require Export Rows.

Inductive painting := Blank | Paint (element under over colour : int) (rest : painting).

Section Code.
  Local Open Scope uint63_scope.

  (** A new colour, from the sums of the colours below and above. It treats the two alike, as duality demands. *)
  Definition blend (old down up : int) : int := mix (old + down * down * down + up * up * up + down * up).

  Fixpoint survey (all : painting) (lows highs down up old : int) : int :=
    match all with
    | Blank => blend old down up
    | Paint x _ _ c all' =>
        survey all' lows highs (down + only_if (subset x lows) c) (up + only_if (subset x highs) c) old
    end.

  Fixpoint repaint (all todo : painting) : painting :=
    match todo with
    | Blank => Blank
    | Paint x lows highs c todo' => Paint x lows highs (survey all lows highs 0 0 c) (repaint all todo')
    end.

  Definition first_colour : int := 0x1e3779b97f4a7c15.
  Definition rounds : nat := 2.

  Fixpoint refine (k : nat) (p : rows) : painting :=
    match k with
    | O => fold_right (fun r => Paint (self r) (below r) (above r) first_colour) Blank p
    | S k' => let all := refine k' p in repaint all all
    end.

  Fixpoint colours (all : painting) : list int :=
    match all with
    | Blank => []
    | Paint _ _ _ c all' => c :: colours all'
    end.

  Definition invariant (p : rows) : int := fold_right (fun c sum => c + sum) 0 (colours (refine rounds p)).

  (** Whether x may go to y, given that each of [done] goes to its partner. *)
  Definition agrees_with (x y : row) (done : list (row * row)) : bool :=
    forallb (fun '(x', y') =>
      Bool.eqb (subset (self x') (self x)) (subset (self y') (self y)) &&
      Bool.eqb (less x' x) (less y' y) && Bool.eqb (less x x') (less y y')) done.

  Fixpoint search (todo targets : list (row * int)) (done : list (row * row)) : bool :=
    match todo with
    | [] => true
    | (x, c) :: todo' =>
        existsb (fun '(y, d) => (c =? d) && agrees_with x y done && search todo' targets ((x, y) :: done)) targets
    end.

  Definition coloured (p : rows) : list (row * int) := combine p (colours (refine (S rounds) p)).

  (** An exhaustive search for an isomorphism from q to p or its dual. *)
  Definition may_match (p q : rows) : bool :=
    search (coloured q) (coloured p) [] || search (coloured q) (coloured (dual_rows p)) [].
End Code.

Section Proofs.
  Context {size : Size} {fits : Narrow}.

  Fixpoint colour (P : relation) (k x : nat) : int :=
    match k with
    | O => first_colour
    | S k' => blend (colour P k' x) (sum_over (seq 0 n) (fun y => only_if (P y x) (colour P k' y)))
                                    (sum_over (seq 0 n) (fun y => only_if (P x y) (colour P k' y)))
    end.

  Lemma blend_sym old down up : blend old down up = blend old up down.
  Proof. unfold blend. f_equal. ring. Qed.

  Lemma sum_inverse f g h : inverse f g -> sum_over (seq 0 n) h = sum_over (seq 0 n) (fun x => h (f x)).
  Proof. intros I. now rewrite <- (sum_permutation _ _ h (inverse_permutes f g I)), sum_map. Qed.

  Lemma colour_relabel dual f g P Q k : inverse f g -> equal Q (relabel dual f P) ->
    forall x, x < n -> colour Q k x = colour P k (f x).
  Proof.
    intros I E. induction k as [|k IH]; intros x Hx; [easy|]. cbn [colour]. rewrite IH by easy.
    destruct dual; [rewrite blend_sym|]; f_equal; symmetry; rewrite (sum_inverse f g) by easy;
      apply sum_ext; intros y Hy%in_range; now rewrite IH, E.
  Qed.

  Definition painted (P : relation) (c : nat -> int) (l : list nat) : painting :=
    fold_right (fun x => Paint (single x) (mask (fun y => P y x)) (mask (P x)) (c x)) Blank l.

  Lemma survey_painted P c p q old l : (forall y, In y l -> y < n) -> forall down up,
    survey (painted P c l) (mask p) (mask q) down up old =
    blend old (down + sum_over l (fun y => only_if (p y) (c y))) (up + sum_over l (fun y => only_if (q y) (c y))).
  Proof.
    induction l as [|y l IH]; intros Range down up; simpl; [f_equal; ring|].
    pose proof (Range y (in_eq _ _)). rewrite IH by auto using in_cons. members. rewrite in_size by easy.
    simpl. f_equal; ring.
  Qed.

  Lemma refine_encode P k : refine k (encode P) = painted P (colour P k) (seq 0 n).
  Proof.
    induction k as [|k IH]; cbn [refine].
    - unfold encode. induction (seq 0 n) as [|x l IHl]; simpl; [easy | now rewrite IHl].
    - rewrite IH. generalize (seq 0 n) at 2 3. intros l.
      induction l as [|x l IHl]; [easy|]. cbn [painted fold_right repaint]. f_equal; [|easy].
      rewrite survey_painted by apply in_range. cbn [colour]. f_equal; ring.
  Qed.

  Lemma colours_encode P k : colours (refine k (encode P)) = map (colour P k) (seq 0 n).
  Proof. rewrite refine_encode. induction (seq 0 n); simpl; congruence. Qed.

  Lemma invariant_encode P : invariant (encode P) = sum_over (seq 0 n) (colour P rounds).
  Proof.
    unfold invariant. rewrite colours_encode. generalize rounds. intros k. induction (seq 0 n); simpl; congruence.
  Qed.

  Theorem class_invariant P Q : same_class P Q -> invariant (encode P) = invariant (encode Q).
  Proof.
    intros (dual & f & g & I & E). rewrite !invariant_encode, (sum_inverse f g) by easy.
    apply sum_ext. intros x Hx%in_range. symmetry. now apply (colour_relabel dual f g).
  Qed.

  (** The search follows the branch of the isomorphism f, among others. *)
  Lemma search_complete f g P Q : inverse f g -> equal Q (relabel false f P) ->
    search (coloured (encode Q)) (coloured (encode P)) [] = true.
  Proof.
    intros I E. unfold coloured. rewrite !colours_encode. unfold encode. rewrite !combine_map.
    generalize (S rounds). intros k. set (targets := map (fun x => (row_of P x, _)) _).
    enough (H : forall todo done, Forall (fun x => x < n) todo -> Forall (fun x => x < n) done ->
      search (map (fun x => (row_of Q x, colour Q k x)) todo) targets
             (map (fun x => (row_of Q x, row_of P (f x))) done) = true).
    { apply (H _ []); [apply Forall_forall, in_range | constructor]. }
    induction todo as [|x todo IH]; intros done Todo Done; [easy|]. apply Forall_cons_iff in Todo as [Hx Todo].
    pose proof (inverse_range f g x I Hx) as Hfx. apply existsb_exists. exists (row_of P (f x), colour P k (f x)).
    split; [apply in_map_iff; exists (f x); now rewrite in_range|]. rewrite !andb_true_iff. repeat split.
    - apply eqb_complete. now apply (colour_relabel false f g).
    - unfold agrees_with. rewrite forallb_map. apply forallb_forall. intros y Hy. rewrite Forall_forall in Done.
      apply Done in Hy. pose proof (inverse_range f g y I Hy). rewrite !less_encode, !E by easy.
      simpl. rewrite !eqb_reflx, !andb_true_r. members. apply eqb_true_iff, eq_iff_eq_true. booleans.
      split; [congruence | now apply (inverse_injective f g)].
    - apply (IH (x :: done)); auto.
  Qed.

  Theorem class_may_match P Q : same_class P Q -> may_match (encode P) (encode Q) = true.
  Proof.
    intros ([|] & f & g & I & E); apply orb_true_iff; [right; rewrite dual_encode | left];
      now apply (search_complete f g).
  Qed.
End Proofs.
