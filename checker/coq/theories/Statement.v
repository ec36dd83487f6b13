(** What sortcheck-coq's verdict means. This file needs nothing but Coq's standard library. *)

From Coq Require Import Arith List Permutation Sorted.

(** The items are 0 .. n-1, and an input gives each a value. *)
Definition input := nat -> nat.

(** An algorithm is a decision tree. A leaf lists the items; a node asks whether item i is less than item j. *)
Inductive tree :=
| Answer (order : list nat)
| Ask (i j : nat) (yes no : tree).

Fixpoint run (t : tree) (value : input) : list nat :=
  match t with
  | Answer order => order
  | Ask i j yes no => if value i <? value j then run yes value else run no value
  end.

(** The most questions on any path. *)
Fixpoint depth (t : tree) : nat :=
  match t with
  | Answer _ => 0
  | Ask _ _ yes no => 1 + max (depth yes) (depth no)
  end.

(** The values are distinct, and each pair (i, j) that is known beforehand has item i less than item j. *)
Definition admissible (n : nat) (known : list (nat * nat)) (value : input) : Prop :=
  (forall i j, i < n -> j < n -> value i = value j -> i = j) /\
  (forall i j, In (i, j) known -> value i < value j).

(** The tree lists every item once, by rising value, on every admissible input. *)
Definition sorts (n : nat) (known : list (nat * nat)) (t : tree) : Prop :=
  forall value, admissible n known value ->
    Permutation (run t value) (seq 0 n) /\ Sorted (fun i j => value i < value j) (run t value).

(** A verdict. Its subject is written S(n) if nothing is known beforehand, and S(P) otherwise. *)
Record bounds := { items : nat; known : list (nat * nat); lower : nat; upper : option nat }.

Definition true_bounds (b : bounds) : Prop :=
  (forall t, sorts (items b) (known b) t -> lower b <= depth t) /\
  (forall u, upper b = Some u -> exists t, sorts (items b) (known b) t /\ depth t <= u).
