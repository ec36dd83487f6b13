(* sortcheck-coq, with nauty as its oracle. *)

let () = Command.run Oracle.nauty
