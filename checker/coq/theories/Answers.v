(** What one obligation adds to the next level: the default answers of its comparisons that are not answered. *)

From Sortcheck Require Export Outcomes Scope.

(** All that is known of a level r beforehand: 2^r, B_r and L_r. *)
Record level := { capacity : int; its_layer : layer; its_lemmas : table }.

Section Code.
  Context {size : Size} (oracle : rows -> hint).

  Definition count_pairs (p : rows) : nat := length (flat_map (fun a => filter (less a) p) p).

  (** Whether an outcome is excluded or a lemma. *)
  Definition settled (next : level) (few_edges : bool) (q : rows) (count : int) : bool :=
    let h := invariant q in
    excluded oracle (its_layer next) few_edges q count h || surely_in oracle (its_lemmas next) q h.

  (** For the comparison a:b, whose outcome a<b is a heavier one. *)
  Definition answer (next : level) (few_edges : bool) (p : rows) (a b : row) (heavy light : int) : list rows :=
    if (capacity next <? heavy)%uint63 then []
    else
      let first := outcome_rows p a b in
      if settled next few_edges first heavy then []
      else
        let second := outcome_rows p b a in
        if settled next few_edges second light then []
        else if (light <? heavy)%uint63 then [first]
        else
          match Nat.compare (count_pairs first) (count_pairs second) with
          | Lt => [first]
          | Gt => [second]
          | Eq => [first; second]
          end.

  (** For the comparisons among [todo]. [few_edges] says that every outcome of p keeps the next bound on edges. *)
  Fixpoint answers (next : level) (few_edges : bool) (p : rows) (w : walk) (todo : rows) : list rows :=
    match todo with
    | [] => []
    | a :: todo' =>
        match filter (fun b => unrelated a b) todo' with
        | [] => []
        | partners =>
            let placed := placings p a (stages w) in
            flat_map (fun b =>
              let before := holding (self b) placed 0 in
              let after := (total w - before)%uint63 in
              if (before <? after)%uint63 then answer next few_edges p b a after before
              else answer next few_edges p a b before after) partners
        end ++ answers next few_edges p w todo'
    end.

  (** The obligation rule, and the default answers of p if it is open. *)
  Definition expand (r : nat) (this next : level) (p : rows) : result (list rows) :=
    let w := walk_of p in
    require negb (total w =? 1)%uint63 else ObligationRule r;
    let edges := count_edges p in
    let few_edges := (edges <=? edge_bound (its_layer this))%Z in
    if (capacity this <? total w)%uint63 || excluded oracle (its_layer this) few_edges p (total w) (invariant p)
    then Ok []
    else Ok (answers next (edges <? edge_bound (its_layer next))%Z p w p).
End Code.

Section Proofs.
  Context {size : Size} {few : Small} (oracle : rows -> hint).

  Definition sound_level (r : nat) (l : level) : Prop :=
    capacity l = clamp (2 ^ Z.of_nat r) /\ complete r (its_layer l).

  (** No poset of the set is sortable in r. *)
  Definition refutes (r : nat) (t : table) : Prop := forall P, poset P -> has t P -> ~ sortable r P.

  Lemma within_capacity r l P : sound_level r l -> poset P -> sortable r P -> (capacity l <? word (e P))%uint63 = false.
  Proof.
    intros [-> _] Poset Sortable. apply not_true_is_false. rewrite Uint63.ltb_spec, clamp_value, count_exact.
    pose proof (counting_bound r P Sortable Poset). pose proof (e_small P). lia.
  Qed.

  Section Comparison.
    Context (r : nat) (next : level) (Sound : sound_level r next) (Lemmas : refutes r (its_lemmas next)).
    Context (P : relation) (Poset : poset P).

    Let few_edges := (Z.of_nat (edges P) <? edge_bound (its_layer next))%Z.

    (** u:v sorts P in r + 1. *)
    Definition sorting (u v : nat) : Prop :=
      comparison P u v /\ sortable r (outcome P u v) /\ sortable r (outcome P v u).

    Definition some_sortable (l : list rows) : Prop := exists Q, In (encode Q) l /\ poset Q /\ sortable r Q.

    Lemma sorting_sym u v : sorting u v -> sorting v u.
    Proof. intros (C%comparison_sym & ? & ?). easy. Qed.

    Lemma sorting_not_settled u v :
      sorting u v -> settled oracle next few_edges (encode (outcome P u v)) (word (e (outcome P u v))) = false.
    Proof.
      intros (C & Sortable & _). pose proof (outcome_poset P u v Poset C). apply orb_false_iff. split.
      - apply (sortable_not_excluded oracle r); [apply Sound | easy | easy |].
        intros Few%Z.ltb_lt. pose proof (edges_outcome P u v Poset C). lia.
      - apply not_true_is_false. now intros Has%surely_in_has%Lemmas.
    Qed.

    Lemma answer_sortable u v : sorting u v ->
      some_sortable (answer oracle next few_edges (encode P) (row_of P u) (row_of P v)
                            (word (e (outcome P u v))) (word (e (outcome P v u)))).
    Proof.
      intros Sorting. pose proof Sorting as (C & Yes & No). pose proof C as (Hu & Hv & _). unfold answer.
      rewrite (within_capacity r), !outcome_encode, !sorting_not_settled by auto using outcome_poset, sorting_sym.
      destruct (_ <? _)%uint63; [|destruct (Nat.compare _ _)]; (eexists; split; [now left|]);
        auto using outcome_poset, comparison_sym.
    Qed.

    Lemma answers_sortable todo : forall u v, sorting u v -> In u todo -> In v todo ->
      some_sortable (answers oracle next few_edges (encode P) (walk_of (encode P)) (map (row_of P) todo)).
    Proof.
      induction todo as [|a todo IH]; intros u v Sorting Hu Hv; [easy|]. cbn [map answers].
      assert (Cases : In u todo /\ In v todo \/ exists b, In b todo /\ sorting a b).
      { destruct Hu as [<-|], Hv as [<-|]; eauto using sorting_sym. now destruct Sorting as ((_ & _ & [] & _) & _). }
      destruct Cases as [[Hu' Hv'] | (b & Hb & Sorting')].
      { destruct (IH u v) as (Q & ? & ?); auto. exists Q. auto with datatypes. }
      pose proof Sorting' as (C & _).
      assert (Partner : In (row_of P b) (filter (fun b => unrelated (row_of P a) b) (map (row_of P) todo))).
      { apply filter_In. auto using in_map, unrelated_encode. }
      destruct (filter _ _) as [|first partners]; [easy|].
      match goal with
      | |- some_sortable (flat_map ?f _ ++ _) => enough (some_sortable (f (row_of P b))) as (Q & ? & ?)
      end.
      { exists Q. split; [|easy]. apply in_or_app. left. apply in_flat_map. eauto. }
      cbn [row_of self]. rewrite outcome_count, walk_total by now apply comparison_sym.
      replace (word (e P) - _)%uint63 with (word (e (outcome P b a))) by (rewrite (e_outcomes P a b C), word_add; ring).
      destruct (_ <? _)%uint63; auto using answer_sortable, sorting_sym.
    Qed.
  End Comparison.

  (** The step of Theorem 1: a sortable obligation leads to another. *)
  Theorem expand_sortable r this next P l : expand oracle r this next (encode P) = Ok l ->
    poset P -> sortable r P -> sound_level r this ->
    exists r', r = S r' /\ (sound_level r' next -> refutes r' (its_lemmas next) -> some_sortable r' l).
  Proof.
    unfold expand. rewrite walk_total. intros H Poset Sortable Sound. passed H by NoChain.
    rewrite count_edges_encode, (within_capacity r), (sortable_not_excluded oracle r) in H;
      try easy; [| apply Sound | apply Z.leb_le].
    injection H as <-. destruct Sortable as [r P Chain | r P u v C Yes No]; [now rewrite e_chain in NoChain|].
    exists r. split; [easy|]. intros Next Lemmas.
    apply (answers_sortable r next Next Lemmas P Poset (seq 0 n) u v); [easy | |]; apply in_range, C.
  Qed.
End Proofs.
