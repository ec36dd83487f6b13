(** A certificate as the reader hands it over. The theorem holds for every value of these types. *)

From Sortcheck Require Export Scope.

Record node := { node_u : nat; node_v : nat; shape : nat }.

Record refutation := {
  refuted : nat;  (** the budget C *)
  claims : list claim;
  declared_obligations : list Z;
  lemma_tree : list node
}.

Record strategy := {
  allowed : nat;  (** the budget U *)
  strategy_tree : list node
}.

Record certificate := {
  start_size : nat;
  start_pairs : list (nat * nat);
  its_refutation : option refutation;
  its_strategy : option strategy
}.
