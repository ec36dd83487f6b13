(** The tree rule, and the sets L_r. Nothing is proved here: each lemma becomes an obligation, whatever it is. *)

From Sortcheck Require Export Certificate.

Section Code.
  Context {size : Size} (oracle : rows -> hint).

  Fixpoint insert_at (r : nat) (k : key) (sets : list table) : list table :=
    match sets, r with
    | [], _ => []
    | t :: sets', O => insert t k :: sets'
    | t :: sets', S r' => t :: insert_at r' k sets'
    end.

  (** The path runs from the latest node up to the root, and has the level of each. *)
  Definition follow_node (state : list (nat * rows) * list table) (x : node) :=
    let (path, sets) := state in
    match skipn (Nat.div2 (shape x)) path with
    | ((S r, p) :: _) as path' =>
        let a := row_at p (node_u x) in
        let b := row_at p (node_v x) in
        require unrelated a b && unrelated b a else TreeRule;
        let q := outcome_rows p a b in
        if Nat.odd (shape x) then let! k := key_of oracle q in Ok ((r, q) :: path', insert_at r k sets)
        else Ok ((r, q) :: path', sets)
    | _ => Fail TreeRule
    end.

  (** L_0 .. L_C. *)
  Definition lemma_sets (start : rows) (budget : nat) (nodes : list node) : result (list table) :=
    let! (_, sets) := fold_result follow_node nodes ([(budget, start)], repeat empty (S budget)) in
    Ok sets.
End Code.
