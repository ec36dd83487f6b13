(** Deriving one set of classes from another, with the two services that the driver lends: processes and storage. *)

From Sortcheck Require Export Keys.

Inductive set_name := Layer (level : nat) | Obligations (level : nat).

(** A set that may have to be read from disk. *)
Definition stored := unit -> table.

Record services := {
  (** Applies a function to each slice, perhaps ahead of time and in other processes. *)
  spread : (trie -> result (list key)) -> list trie -> list (unit -> result (list key));
  (** Computes a set, or recalls that an earlier run did, and logs its size. *)
  keep : set_name -> (unit -> result table) -> result stored
}.

(** All that the theorem asks of the services: they give what the function that they were handed gives. *)
Record faithful (s : services) : Prop := {
  spread_faithful : forall f l x, In x l -> exists job, In job (spread s f l) /\ job tt = f x;
  keep_faithful : forall name f set, keep s name f = Ok set -> f tt = Ok (set tt)
}.

Section Code.
  Context {size : Size} (oracle : rows -> hint) (driver : services).

  Definition add_keys (l : list rows) (found : list key) : result (list key) :=
    fold_result (fun found p => let! k := key_of oracle p in Ok (k :: found)) l found.

  Definition derive_slice (f : rows -> result (list rows)) (slice : trie) : result (list key) :=
    fold_result (fun found k => let! l := f (decode (words k)) in add_keys l found) (elements slice []) [].

  (** Slices have a thousand or two members, or more if there would be over 256 slices. *)
  Definition slice_depth (t : table) : nat := Nat.min 8 (Z.to_nat (Z.log2 (to_Z (cardinal t))) - 10).

  (** Adds to [first] what f gives for each member of [source]. Stops with [why] past [most] classes. *)
  Definition derive (f : rows -> result (list rows)) (source first : table) (most : Z) (why : fault) : result table :=
    fold_result
      (fun t job =>
         let! found := job tt in
         let t' := fold_left insert found t in
         require (to_Z (cardinal t') <=? most)%Z else why;
         Ok t')
      (spread driver (derive_slice f) (slices (slice_depth source) (keys source))) first.
End Code.

Section Proofs.
  Context {size : Size} {fits : Narrow} (oracle : rows -> hint) (driver : services) (Faithful : faithful driver).

  Lemma add_keys_keeps l found found' k : add_keys oracle l found = Ok found' -> In k found -> In k found'.
  Proof.
    apply fold_result_keeps with (I := In k). intros a p a' _ H. passed H as k' by E. injection H as <-. now right.
  Qed.

  Lemma add_keys_adds l found found' p :
    add_keys oracle l found = Ok found' -> In p l -> exists k, key_of oracle p = Ok k /\ In k found'.
  Proof.
    intros H Hp. revert H. apply fold_result_reaches with (b := p) (I := fun a => exists k, _ /\ In k a); [easy | |].
    - intros a a' H. passed H as k by E. injection H as <-. exists k. simpl. auto.
    - intros a b a' H (k & ? & ?). passed H as k' by E. injection H as <-. exists k. simpl. auto.
  Qed.

  (** f succeeds on p, and each poset that it gives has a key that is [there]. *)
  Definition derived (f : rows -> result (list rows)) (p : rows) (there : key -> Prop) : Prop :=
    exists l, f p = Ok l /\ forall q, In q l -> exists k, key_of oracle q = Ok k /\ there k.

  Lemma derived_weaken f p (a b : key -> Prop) : (forall k, a k -> b k) -> derived f p a -> derived f p b.
  Proof. intros H (l & E & Keys). exists l. split; [easy|]. intros q (k & ? & ?)%Keys. eauto. Qed.

  Lemma derive_slice_derived f slice found k : derive_slice oracle f slice = Ok found -> In k (elements slice []) ->
    derived f (decode (words k)) (fun k => In k found).
  Proof.
    intros H Hk. revert H.
    apply fold_result_reaches with (b := k) (I := fun a => derived f _ (fun k => In k a)); [easy | |].
    - intros a a' H. passed H as l by E. exists l. eauto using add_keys_adds.
    - intros a b a' H. passed H as l by E. apply derived_weaken. eauto using add_keys_keeps.
  Qed.

  Theorem derive_grows f source first most why t : derive oracle driver f source first most why = Ok t -> grows first t.
  Proof.
    intros H k. revert H. apply fold_result_keeps with (I := fun t => holds t k).
    intros a job a' _ H. passed H as found by E. passed H by Small. injection H as <-. auto using insert_all_holds.
  Qed.

  Theorem derive_has f source first most why t P :
    derive oracle driver f source first most why = Ok t -> has source P ->
    exists K l, same_class P K /\ f (encode K) = Ok l /\ forall Q, In (encode Q) l -> has t Q.
  Proof.
    intros H (k & K & Holds%look_up_elements & _ & Decode & Class).
    apply (slices_cover k (slice_depth source)) in Holds as (slice & Slice & Hk).
    apply (spread_faithful driver Faithful (derive_slice oracle f)) in Slice as (job & Job & Does).
    enough (derived f (decode (words k)) (holds t)) as (l & E & Keys).
    { exists K, l. rewrite <- Decode. do 2 (split; [easy|]). intros Q (k' & ? & ?)%Keys. eauto using key_has. }
    revert H. apply fold_result_reaches with (b := job) (I := fun t => derived f _ (holds t)); [easy | |].
    - intros a a' H. rewrite Does in H. passed H as found by E. passed H by Small. injection H as <-.
      apply derived_weaken with (fun k => In k found); eauto using insert_all_holds, derive_slice_derived.
    - intros a b a' H. passed H as found by E. passed H by Small. injection H as <-.
      apply derived_weaken. auto using insert_all_holds.
  Qed.
End Proofs.
