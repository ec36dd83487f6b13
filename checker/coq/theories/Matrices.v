(** A poset of a strategy as the program holds it: a matrix of Booleans, since 64 elements do not fit a word. *)

From Sortcheck Require Export Keys.

(** Line y says which elements are below y. *)
Definition matrix := list (list bool).

Definition entry (m : matrix) : relation := fun x y => nth x (nth y m []) false.

Definition grid (xs ys : list nat) (P : relation) : matrix := map (fun y => map (fun x => P x y) xs) ys.

Fixpoint zip {A B C} (f : A -> B -> C) (a : list A) (b : list B) : list C :=
  match a, b with
  | x :: a', y :: b' => f x y :: zip f a' b'
  | _, _ => []
  end.

Fixpoint bits (k : nat) (m : int) : list bool :=
  match k with
  | O => []
  | S k' => subset 1 m :: bits k' (m >> 1)
  end.

Section Code.
  Context {size : Size}.

  Definition matrix_of (P : relation) : matrix := grid (seq 0 n) (seq 0 n) P.

  Definition transpose (m : matrix) : matrix := fold_right (zip cons) (repeat [] n) m.
  Definition select (lines : list nat) (m : matrix) : matrix := map (fun y => nth y m []) lines.

  Definition is_comparison (P : relation) (u v : nat) : bool :=
    (u <? n) && (v <? n) && negb (u =? v) && negb (P u v) && negb (P v u).

  Definition is_chain (m : matrix) : bool :=
    forallb (fun u => forallb (fun v => negb (is_comparison (entry m) u v)) (seq 0 n)) (seq 0 n).

  Definition outcome_matrix (m : matrix) (u v : nat) : matrix :=
    let low := zip (fun x b => (x =? u) || b) (seq 0 n) (nth u m []) in
    zip (fun y line => if (v =? y) || nth v line false then zip orb line low else line) (seq 0 n) m.

  Definition decode_matrix (w : list int) : matrix := map (bits n) (unpack w).

  Definition is_permutation (l : list nat) : bool :=
    (length l =? n) && forallb (fun x => existsb (Nat.eqb x) l) (seq 0 n).

  Definition matrix_key (oracle : matrix -> hint) (m : matrix) : result key :=
    let h := oracle m in
    let relabelled := select (order h) (transpose (select (order h) (if flipped h then m else transpose m))) in
    require is_permutation (order h) && same_list (same_list Bool.eqb) (decode_matrix (packed h)) relabelled
    else WrongHint;
    Ok {| hash := fold_left (fun h w => mix (h + w)) (packed h) 0%uint63; words := packed h |}.
End Code.

Lemma zip_map {X A B C} (f : A -> B -> C) (g : X -> A) (h : X -> B) l :
  zip f (map g l) (map h l) = map (fun x => f (g x) (h x)) l.
Proof. induction l; simpl; congruence. Qed.

Lemma zip_self {A B C} (f : A -> B -> C) (h : A -> B) l : zip f l (map h l) = map (fun x => f x (h x)) l.
Proof. induction l; simpl; congruence. Qed.

Section Proofs.
  Context {size : Size}.

  Lemma entry_matrix P : equal (entry (matrix_of P)) P.
  Proof. intros x y Hx Hy. unfold entry, matrix_of, grid. now rewrite !nth_map_range. Qed.

  Lemma is_comparison_matrix P u v : is_comparison (entry (matrix_of P)) u v = true <-> comparison P u v.
  Proof.
    unfold is_comparison, comparison. booleans. pose proof (entry_matrix P u v). pose proof (entry_matrix P v u).
    intuition congruence.
  Qed.

  Lemma is_chain_matrix P : is_chain (matrix_of P) = true -> chain P.
  Proof.
    unfold is_chain. rewrite forallb_range. intros H u v C. pose proof C as (Hu & Hv & _).
    specialize (H u Hu). rewrite forallb_range in H. specialize (H v Hv).
    apply is_comparison_matrix in C. now rewrite C in H.
  Qed.

  Lemma outcome_of_matrix P u v : u < n -> v < n -> outcome_matrix (matrix_of P) u v = matrix_of (outcome P u v).
  Proof.
    intros Hu Hv. unfold outcome_matrix, matrix_of, grid. rewrite nth_map_range, !zip_self by easy.
    apply map_ext. intros y. rewrite nth_map_range, zip_map by easy. unfold outcome, at_most.
    destruct ((v =? y) || P v y); apply map_ext; intros x; now rewrite ?andb_true_r, ?andb_false_r, ?orb_false_r.
  Qed.

  Lemma transpose_grid ys P : transpose (grid (seq 0 n) ys P) = grid ys (seq 0 n) (fun x y => P y x).
  Proof.
    unfold transpose, grid. induction ys as [|y ys IH]; simpl; [|now rewrite IH, zip_map].
    rewrite <- (seq_length n 0) at 1. induction (seq 0 n); simpl; congruence.
  Qed.

  Lemma select_grid lines xs P :
    (forall y, In y lines -> y < n) -> select lines (grid xs (seq 0 n) P) = grid xs lines P.
  Proof. intros Range. apply map_ext_in. intros y Hy%Range. unfold grid. now rewrite nth_map_range. Qed.

  Lemma is_permutation_true l : is_permutation l = true -> Permutation l (seq 0 n).
  Proof.
    unfold is_permutation. rewrite andb_true_iff, Nat.eqb_eq, forallb_forall. intros [Length All]. symmetry.
    apply NoDup_Permutation_bis; [apply seq_NoDup | rewrite seq_length; lia |].
    now intros x (y & Hy & ->%Nat.eqb_eq)%All%existsb_exists.
  Qed.

  (** The poset that a key stands for. *)
  Definition poset_of (k : key) : relation := entry (decode_matrix (words k)).

  Theorem matrix_key_class oracle P k : matrix_key oracle (matrix_of P) = Ok k -> same_class P (poset_of k).
  Proof.
    unfold matrix_key. generalize (oracle (matrix_of P)). intros [dual l w] H. cbn [flipped order packed] in H.
    passed H by Tests. injection H as <-. apply andb_true_iff in Tests as [Permutes%is_permutation_true Same].
    apply same_list_eq in Same; [|apply same_list_eq, eqb_prop].
    pose proof (fun y => proj1 (permutation_range l y Permutes)) as Range.
    exists dual, (fun x => nth x l 0), (place l). split; [now apply permutation_inverse|].
    assert (Entry : forall Q, equal (entry (grid l l Q)) (relabel false (fun x => nth x l 0) Q)).
    { intros Q x y Hx Hy. rewrite <- (map_nth_range l 0) at 1 2. rewrite Permutes, seq_length.
      unfold entry, grid. now rewrite map_map, nth_map_range, map_map, nth_map_range. }
    unfold poset_of. cbn [words]. rewrite Same. unfold matrix_of.
    destruct dual; rewrite ?transpose_grid, select_grid, transpose_grid, select_grid by easy; apply Entry.
  Qed.
End Proofs.
