(** Small cases that show that Statement.v means what it should. *)

From Coq Require Import Sorted.
From Sortcheck Require Import Trees.

Definition insertion_sort : tree :=
  Ask 0 1
    (Ask 1 2 (Answer [0; 1; 2]) (Ask 0 2 (Answer [0; 2; 1]) (Answer [2; 0; 1])))
    (Ask 0 2 (Answer [1; 0; 2]) (Ask 1 2 (Answer [1; 2; 0]) (Answer [2; 1; 0]))).

Example three_items_sort_in_three : sorts 3 [] insertion_sort /\ depth insertion_sort = 3.
Proof.
  split; [|reflexivity]. intros value [Distinct _].
  pose proof (Distinct 0 1). pose proof (Distinct 0 2). pose proof (Distinct 1 2). simpl.
  destruct (Nat.ltb_spec (value 0) (value 1)), (Nat.ltb_spec (value 1) (value 2)), (Nat.ltb_spec (value 0) (value 2)).
  all: split; [apply NoDup_Permutation_bis | repeat constructor; lia].
  all: solve [easy | repeat constructor; simpl; lia | intros x; simpl; lia].
Qed.

Example three_items_do_not_sort_in_two t : sorts 3 [] t -> 2 < depth t.
Proof.
  intros Sorts. assert (Poset : poset (size := 3) antichain) by easy.
  assert (Sortable : sortable (size := 3) (depth t) antichain).
  { apply tree_sortable; [easy|]. intros o H. apply Sorts. split; [|easy].
    intros i j. now apply (extension_distinct (size := 3) antichain). }
  apply Nat.nle_gt. intros Shallow. apply sortable_later with (r' := 2), counting_bound in Sortable; easy.
Qed.

Example ignoring_the_input_does_not_sort order : ~ sorts 2 [] (Answer order).
Proof.
  intros Sorts. destruct (Sorts (fun i => i)) as [All Up]; [easy|].
  destruct (Sorts (fun i => 1 - i)) as [_ Down]; [split; [lia | easy]|].
  enough (1 - 0 < 1 - 1) by lia. apply (rising_alike _ _ _ 0 1 Up Down); rewrite ?All; simpl; auto.
Qed.

Example what_is_known_need_not_be_asked : sorts 2 [(1, 0)] (Answer [1; 0]).
Proof. intros value [_ Known]. split; [apply perm_swap | repeat constructor; apply Known; now left]. Qed.
