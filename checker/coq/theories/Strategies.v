(** The strategy rule and Theorem 2. *)

From Sortcheck Require Export Certificate Matrices.

(** A node: its level less one, its class, and the classes of those outcomes that are no chains. *)
Record step := { level_below : nat; its_key : key; needs : list key }.

(** A poset that waits for its node. *)
Record pending := { pending_level : nat; pending_matrix : matrix; pending_key : key }.

Section Code.
  Context {size : Size} (oracle : matrix -> hint).

  Definition pending_of (r : nat) (m : matrix) : result pending :=
    let! k := matrix_key oracle m in
    Ok {| pending_level := r; pending_matrix := m; pending_key := k |}.

  Definition needed (p : pending) : list key := if is_chain (pending_matrix p) then [] else [pending_key p].

  Definition take_node (state : list pending * list step) (x : node) : result (list pending * list step) :=
    match state with
    | ({| pending_level := S r; pending_matrix := m; pending_key := k |} :: waiting, steps) =>
        require shape x <=? 3 else StrategyShape;
        require is_comparison (entry m) (node_u x) (node_v x) else StrategyComparison (S r);
        let! yes := pending_of r (outcome_matrix m (node_u x) (node_v x)) in
        let! no := pending_of r (outcome_matrix m (node_v x) (node_u x)) in
        Ok ((if Nat.odd (shape x) then [yes] else []) ++ (if 2 <=? shape x then [no] else []) ++ waiting,
            {| level_below := r; its_key := k; needs := needed yes ++ needed no |} :: steps)
    | _ => Fail StrategyShape
    end.

  (** The classes of the nodes up to level r, each of whose outcomes was found at a lower level. *)
  Fixpoint solved (steps : list step) (r : nat) : result table :=
    match r with
    | O => Ok empty
    | S r' =>
        let here := filter (fun s => level_below s =? r') steps in
        let! lower := solved (filter (fun s => negb (level_below s =? r')) steps) r' in
        require forallb (fun s => forallb (member lower) (needs s)) here else StrategyOutcome r;
        Ok (fold_left insert (map its_key here) lower)
    end.

  Definition check_strategy (start : matrix) (proof : strategy) : result unit :=
    match strategy_tree proof with
    | [] => require is_chain start else StrategyShape; Ok tt
    | nodes =>
        let! root := pending_of (allowed proof) start in
        let! (waiting, steps) := fold_result take_node nodes ([root], []) in
        require length waiting =? 0 else StrategyShape;
        let! classes := solved steps (allowed proof) in
        require member classes (pending_key root) else StrategyShape;
        Ok tt
    end.
End Code.

Section Proofs.
  Context {size : Size} (oracle : matrix -> hint).

  Definition valid_pending (p : pending) : Prop :=
    exists P, pending_matrix p = matrix_of P /\ same_class P (poset_of (pending_key p)).

  Definition valid_step (s : step) : Prop :=
    (forall k, In k (needs s) -> sortable (level_below s) (poset_of k)) ->
    sortable (S (level_below s)) (poset_of (its_key s)).

  Lemma pending_valid r P p : pending_of oracle r (matrix_of P) = Ok p -> valid_pending p.
  Proof.
    unfold pending_of. intros H. passed H as k by Key. injection H as <-. exists P. eauto using matrix_key_class.
  Qed.

  Lemma pending_sortable r r' P p : pending_of oracle r (matrix_of P) = Ok p ->
    (forall k, In k (needed p) -> sortable r' (poset_of k)) -> sortable r' P.
  Proof.
    unfold pending_of, needed. intros H. passed H as k by Key. injection H as <-. cbn [pending_matrix pending_key].
    destruct (is_chain _) eqn:Chain; intros Needs; [now apply sortable_chain, is_chain_matrix|].
    apply (class_sortable _ (poset_of k)); eauto using class_sym, matrix_key_class, in_eq.
  Qed.

  Definition valid_state (state : list pending * list step) : Prop :=
    Forall valid_pending (fst state) /\ Forall valid_step (snd state).

  Lemma take_node_valid state x state' :
    take_node oracle state x = Ok state' -> valid_state state -> valid_state state'.
  Proof.
    destruct state as [[|[[|r] m k] waiting] steps]; try easy. unfold take_node.
    intros H [[(P & E & Class) Waiting]%Forall_cons_iff Steps]. cbn in E, Class. subst m.
    passed H by Shape. passed H by C. apply is_comparison_matrix in C. rewrite !outcome_of_matrix in H by apply C.
    passed H as yes by Yes. passed H as no by No. injection H as <-. split; cbn [fst snd].
    - rewrite !Forall_app. repeat split; [| |easy]; (destruct (_ : bool) at 1); eauto using pending_valid.
    - constructor; [|easy]. intros Needs. apply (class_sortable _ P _ Class), sortable_step with (1 := C);
        eapply pending_sortable; eauto; intros k' Hk; apply Needs, in_or_app; auto.
  Qed.

  Lemma solved_sortable r : forall steps t, solved steps r = Ok t -> Forall valid_step steps ->
    forall k, In k (elements (keys t) []) -> sortable r (poset_of k).
  Proof.
    induction r as [|r IH]; cbn [solved]; intros steps t H Valid k Hk; [now injection H as <-|].
    passed H as lower by Lower. passed H by Found. injection H as <-.
    specialize (IH _ _ Lower (incl_Forall (incl_filter _ _) Valid)).
    apply insert_all_elements in Hk as [(s & <- & Here)%in_map_iff | Hk]; [|apply sortable_later with r; auto].
    rewrite forallb_forall in Found. specialize (Found s Here). rewrite forallb_forall in Found.
    apply filter_In in Here as [Hs <-%Nat.eqb_eq]. rewrite Forall_forall in Valid. apply (Valid s Hs).
    intros k Hk%Found%member_holds%look_up_elements. auto.
  Qed.

  (** Theorem 2. *)
  Theorem strategy_sound P proof : check_strategy oracle (matrix_of P) proof = Ok tt -> sortable (allowed proof) P.
  Proof.
    unfold check_strategy. destruct (strategy_tree proof) as [|x nodes]; intros H.
    { passed H by Chain. now apply sortable_chain, is_chain_matrix. }
    passed H as root by Root. passed H as [waiting steps] by Walk. passed H by Whole.
    passed H as classes by Solved. passed H by Found.
    apply fold_result_keeps with (I := valid_state) in Walk as [_ Valid]; eauto using take_node_valid.
    - apply (pending_sortable _ _ _ _ Root). unfold needed. destruct (is_chain _); [easy|]. intros k [<-|[]].
      eapply solved_sortable, look_up_elements, member_holds; eauto.
    - split; cbn [fst snd]; eauto using pending_valid.
  Qed.
End Proofs.
