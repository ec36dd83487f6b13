(** Facts about lists that the standard library lacks, and the tactic that takes Booleans apart. *)

From Coq Require Export Arith Bool Lia List Permutation ZArith.
Export ListNotations.

(** Turns hypotheses and goals that say [... = true] or [... = false] into plain logic. *)
#[export] Hint Rewrite andb_true_iff orb_true_iff negb_true_iff andb_false_iff orb_false_iff negb_false_iff
  Nat.eqb_eq Nat.eqb_neq Nat.ltb_lt Nat.ltb_ge Nat.leb_le Nat.leb_gt : booleans.
Ltac booleans := autorewrite with booleans in *.

Lemma in_range n x : In x (seq 0 n) <-> x < n.
Proof. rewrite in_seq. lia. Qed.

Lemma forallb_range n p : forallb p (seq 0 n) = true <-> forall x, x < n -> p x = true.
Proof. rewrite forallb_forall. now setoid_rewrite in_range. Qed.

Lemma forallb_map {A B} (f : A -> B) p l : forallb p (map f l) = forallb (fun x => p (f x)) l.
Proof. induction l; simpl; congruence. Qed.

Lemma filter_map {A B} (f : A -> B) p l : filter p (map f l) = map f (filter (fun x => p (f x)) l).
Proof. induction l as [|x l IH]; simpl; [easy|]. destruct (p (f x)); simpl; congruence. Qed.

Lemma map_range_ext {A} (f g : nat -> A) n : (forall x, x < n -> f x = g x) -> map f (seq 0 n) = map g (seq 0 n).
Proof. intros H. apply map_ext_in. intros x. rewrite in_range. apply H. Qed.

Lemma nth_map_range {A} (f : nat -> A) n x d : x < n -> nth x (map f (seq 0 n)) d = f x.
Proof.
  intros H. rewrite nth_indep with (d' := f 0) by now rewrite map_length, seq_length.
  now rewrite map_nth, seq_nth.
Qed.

Lemma map_nth_range {A} (l : list A) d : map (fun x => nth x l d) (seq 0 (length l)) = l.
Proof. induction l as [|a l IH]; simpl; [easy|]. now rewrite <- seq_shift, map_map, IH. Qed.

Lemma combine_map {A B C} (f : A -> B) (g : A -> C) l : combine (map f l) (map g l) = map (fun x => (f x, g x)) l.
Proof. induction l; simpl; congruence. Qed.

Lemma filter_split_length {A} (p : A -> bool) l :
  length l = length (filter p l) + length (filter (fun x => negb (p x)) l).
Proof. induction l as [|x l IH]; simpl; [easy|]. destruct (p x); simpl; lia. Qed.

Lemma NoDup_append {A} (a b : list A) : NoDup a -> NoDup b -> (forall x, In x a -> ~ In x b) -> NoDup (a ++ b).
Proof.
  induction 1 as [|x a Hx Ha IH]; simpl; intros Hb Apart; [easy|].
  constructor; [rewrite in_app_iff; firstorder | auto].
Qed.

Lemma NoDup_map_on {A B} (f : A -> B) l :
  NoDup l -> (forall x y, In x l -> In y l -> f x = f y -> x = y) -> NoDup (map f l).
Proof.
  induction 1 as [|x l Hx Hl IH]; simpl; intros Injective; constructor; [|auto].
  rewrite in_map_iff. intros (y & E & Hy). apply Injective in E; auto. congruence.
Qed.

Lemma NoDup_flat_map {A B} (f : A -> list B) l :
  NoDup l -> (forall x, NoDup (f x)) -> (forall x y b, In b (f x) -> In b (f y) -> x = y) -> NoDup (flat_map f l).
Proof.
  intros Hl Each Apart. induction Hl as [|x l Hx Hl IH]; simpl; [constructor|].
  apply NoDup_append; auto. intros b Hb. rewrite in_flat_map. intros (y & Hy & Hb').
  now rewrite (Apart x y b) in Hx.
Qed.

Lemma NoDup_list_prod {A B} (a : list A) (b : list B) : NoDup a -> NoDup b -> NoDup (list_prod a b).
Proof.
  intros Ha Hb. induction Ha as [|x a Hx Ha IH]; simpl; [constructor|].
  apply NoDup_append; [apply NoDup_map_on; congruence | easy |].
  intros [x' y]. rewrite in_map_iff, in_prod_iff. intros (z & [= <- _] & _). tauto.
Qed.

(** Counting by an injection. *)
Lemma injection_length {A B} (f : A -> B) a b :
  NoDup a -> (forall x, In x a -> In (f x) b) -> (forall x y, In x a -> In y a -> f x = f y -> x = y) ->
  length a <= length b.
Proof.
  intros Ha Into Injective. rewrite <- (map_length f).
  apply NoDup_incl_length; [now apply NoDup_map_on|].
  intros y. rewrite in_map_iff. intros (x & <- & Hx). auto.
Qed.

Section ListEquality.
  Context {A : Type} (same : A -> A -> bool).

  Fixpoint same_list (a b : list A) : bool :=
    match a, b with
    | [], [] => true
    | x :: a', y :: b' => same x y && same_list a' b'
    | _, _ => false
    end.

  Lemma same_list_eq : (forall x y, same x y = true -> x = y) -> forall a b, same_list a b = true -> a = b.
  Proof.
    intros H. induction a as [|x a IH]; destruct b as [|y b]; simpl; try easy.
    booleans. intros []. f_equal; auto.
  Qed.
End ListEquality.

(** The place of x in a list, or the list's length. *)
Fixpoint place (l : list nat) (x : nat) : nat :=
  match l with
  | [] => 0
  | y :: l' => if y =? x then 0 else S (place l' x)
  end.

Lemma place_in l x : In x l -> place l x < length l /\ nth (place l x) l 0 = x.
Proof.
  induction l as [|y l IH]; simpl; [easy|].
  destruct (Nat.eqb_spec y x); [split; [lia|easy]|]. intros [|H]; [easy|]. apply IH in H. split; [lia|easy].
Qed.

Lemma place_out l x : ~ In x l -> place l x = length l.
Proof. induction l as [|y l IH]; simpl; [easy|]. destruct (Nat.eqb_spec y x); intuition. Qed.

Lemma place_injective l x y : In x l -> In y l -> place l x = place l y -> x = y.
Proof. intros [_ Hx]%place_in [_ Hy]%place_in E. congruence. Qed.

Lemma place_nth l i : NoDup l -> i < length l -> place l (nth i l 0) = i.
Proof.
  intros Hl Hi. destruct (place_in l (nth i l 0)); [now apply nth_In|].
  now apply (proj1 (NoDup_nth l 0) Hl).
Qed.
