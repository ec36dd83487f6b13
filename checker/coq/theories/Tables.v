(** Sets of keys: a trie on the bits of a key's hash, with a few keys in each leaf. *)

From Sortcheck Require Export Words.

Record key := { hash : int; words : list int }.

(** [Short] saves memory for keys of two words, which hold up to 16 elements. *)
Inductive trie :=
| Empty
| Short (h a b : int) (rest : trie)
| Long (k : key) (rest : trie)
| Fork (zero one : trie).

Record table := { keys : trie; cardinal : int }.

Section Code.
  Local Open Scope uint63_scope.

  Definition push (k : key) (t : trie) : trie :=
    match words k with
    | [a; b] => Short (hash k) a b t
    | _ => Long k t
    end.

  Fixpoint elements (t : trie) (others : list key) : list key :=
    match t with
    | Empty => others
    | Short h a b rest => {| hash := h; words := [a; b] |} :: elements rest others
    | Long k rest => k :: elements rest others
    | Fork zero one => elements zero (elements one others)
    end.

  (** The words of the keys with hash h. A fork looks at the bit [digit], and the forks under it at the next. *)
  Fixpoint look_up (h digit : int) (t : trie) : list (list int) :=
    match t with
    | Empty => []
    | Short h' a b rest => if h' =? h then [a; b] :: look_up h digit rest else look_up h digit rest
    | Long k rest => if hash k =? h then words k :: look_up h digit rest else look_up h digit rest
    | Fork zero one => if subset digit h then look_up h (digit + digit) one else look_up h (digit + digit) zero
    end.

  Definition leaf_size : nat := 8.

  Definition leaf (digit : int) (l : list key) : trie :=
    if (length l <=? leaf_size)%nat || (digit =? 0) then fold_right push Empty l
    else Fork (fold_right push Empty (filter (fun k => negb (subset digit (hash k))) l))
              (fold_right push Empty (filter (fun k => subset digit (hash k)) l)).

  Fixpoint put (k : key) (digit : int) (t : trie) : trie :=
    match t with
    | Fork zero one =>
        if subset digit (hash k) then Fork zero (put k (digit + digit) one) else Fork (put k (digit + digit) zero) one
    | _ => leaf digit (k :: elements t [])
    end.

  Definition empty : table := {| keys := Empty; cardinal := 0 |}.
  Definition with_hash (t : table) (h : int) : list (list int) := look_up h 1 (keys t).
  Definition same_words : list int -> list int -> bool := same_list (fun a b => a =? b).
  Definition member (t : table) (k : key) : bool := existsb (same_words (words k)) (with_hash t (hash k)).

  Definition insert (t : table) (k : key) : table :=
    if member t k then t else {| keys := put k 1 (keys t); cardinal := cardinal t + 1 |}.

  (** Cuts a trie into at most 2^depth parts. *)
  Fixpoint slices (depth : nat) (t : trie) : list trie :=
    match depth, t with
    | S depth', Fork zero one => slices depth' zero ++ slices depth' one
    | _, _ => [t]
    end.
End Code.

Definition holds (t : table) (k : key) : Prop := In (words k) (with_hash t (hash k)).

(** Nothing is lost from t to t'. *)
Definition grows (t t' : table) : Prop := forall k, holds t k -> holds t' k.

Lemma in_elements k t : forall others, In k (elements t others) <-> In k (elements t []) \/ In k others.
Proof.
  induction t as [| h a b t IH | k' t IH | zero IH0 one IH1]; intros others; simpl.
  4: rewrite IH0, IH1, (IH0 (elements one [])).
  all: rewrite ?(IH others); tauto.
Qed.

Lemma in_fork k zero one : In k (elements (Fork zero one) []) <-> In k (elements zero []) \/ In k (elements one []).
Proof. apply (in_elements k zero). Qed.

Lemma look_up_elements k t : forall digit, In (words k) (look_up (hash k) digit t) -> In k (elements t []).
Proof.
  induction t as [| h a b t IH | k' t IH | zero IH0 one IH1]; intros digit; [easy | | |].
  - simpl. destruct (h =? hash k)%uint63 eqn:E; [|eauto]. apply eqb_correct in E.
    intros [H|H]; [left; destruct k; simpl in *; congruence | eauto].
  - simpl. destruct (hash k' =? hash k)%uint63 eqn:E; [|eauto]. apply eqb_correct in E.
    intros [H|H]; [left; destruct k, k'; simpl in *; congruence | eauto].
  - rewrite in_fork. simpl. destruct (subset digit (hash k)); eauto.
Qed.

Lemma push_elements l : elements (fold_right push Empty l) [] = l.
Proof. induction l as [|[h [|a [|b [|]]]] l IH]; simpl; congruence. Qed.

Lemma push_look_up k digit l : In k l -> In (words k) (look_up (hash k) digit (fold_right push Empty l)).
Proof.
  assert (Push : forall h k t, look_up h digit (push k t) = look_up h digit (Long k t)).
  { now intros h [h' [|a [|b [|]]]] t. }
  induction l as [|k' l IH]; [easy|]. cbn [fold_right]. rewrite Push. simpl. intros [->|H].
  - rewrite Uint63.eqb_refl. now left.
  - destruct (hash k' =? hash k)%uint63; simpl; auto.
Qed.

Lemma leaf_look_up k digit l : In k l -> In (words k) (look_up (hash k) digit (leaf digit l)).
Proof.
  intros H. unfold leaf. destruct (_ || _); [now apply push_look_up|]. simpl.
  destruct (subset digit (hash k)) eqn:E; apply push_look_up, filter_In; now rewrite E.
Qed.

Lemma leaf_elements k digit l : In k (elements (leaf digit l) []) -> In k l.
Proof. unfold leaf. destruct (_ || _); rewrite ?in_fork, !push_elements, ?filter_In; tauto. Qed.

Lemma put_look_up k new t : forall digit,
  k = new \/ In (words k) (look_up (hash k) digit t) -> In (words k) (look_up (hash k) digit (put new digit t)).
Proof.
  induction t as [| | | zero IH0 one IH1]; intros digit H.
  1-3: apply leaf_look_up; destruct H as [->|H%look_up_elements]; [now left | now right].
  simpl in *. destruct (subset digit (hash new)) eqn:A; simpl; destruct (subset digit (hash k)) eqn:B; auto;
    destruct H; congruence.
Qed.

Lemma put_elements k new t : forall digit, In k (elements (put new digit t) []) -> new = k \/ In k (elements t []).
Proof.
  induction t as [| | | zero IH0 one IH1]; intros digit; try apply leaf_elements.
  cbn [put]. destruct (subset digit (hash new)); rewrite !in_fork; firstorder.
Qed.

Lemma same_words_eq a b : same_words a b = true -> a = b.
Proof. apply same_list_eq, eqb_correct. Qed.

Lemma member_holds t k : member t k = true -> holds t k.
Proof. now intros (w & H & <-%same_words_eq)%existsb_exists. Qed.

Lemma insert_holds t new k : k = new \/ holds t k -> holds (insert t new) k.
Proof.
  unfold insert. destruct (member t new) eqn:E; [|apply put_look_up]. intros [->|H]; auto using member_holds.
Qed.

Lemma insert_all_holds k l : forall t, In k l \/ holds t k -> holds (fold_left insert l t) k.
Proof. induction l as [|new l IH]; simpl; intros t H; [tauto|]. apply IH. intuition auto using insert_holds. Qed.

Lemma insert_all_elements k l : forall t,
  In k (elements (keys (fold_left insert l t)) []) -> In k l \/ In k (elements (keys t) []).
Proof.
  induction l as [|new l IH]; simpl; intros t H; [auto|]. apply IH in H as [H|H]; [auto|].
  unfold insert in H. destruct (member t new); [auto|]. apply put_elements in H. tauto.
Qed.

Lemma slices_cover k depth : forall t,
  In k (elements t []) -> exists slice, In slice (slices depth t) /\ In k (elements slice []).
Proof.
  induction depth as [|depth IH]; intros t H; [exists t; simpl; auto|].
  destruct t; try (eexists; split; [now left | easy]).
  apply in_fork in H as [(slice & ? & ?)%IH | (slice & ? & ?)%IH]; exists slice; simpl; auto with datatypes.
Qed.
