(* sortcheck-coq with an oracle that lies. The variable LIE names the lie, and RATE tells it once in so many answers. *)

open Verified

let rate = int_of_string (Sys.getenv "RATE")
let previous : hint option ref = ref None

let lie (truth : hint) : hint =
  match Sys.getenv "LIE" with
  | "stale" -> Option.value !previous ~default:truth
  | "stale-words" -> { truth with packed = (Option.value !previous ~default:truth).packed }
  | "antichain" -> { truth with packed = [] }
  | "chain" -> { truth with packed = List.map (fun _ -> Uint63.of_int (-1)) truth.packed }
  | "flip" -> { truth with flipped = not truth.flipped }
  (* The words fit this order, which is no permutation. *)
  | "repeat" -> { truth with order = List.map (fun _ -> O) truth.order; packed = [] }
  | "outside" -> { truth with order = List.map (fun _ -> Numbers.nat_of_int 99) truth.order; packed = [] }
  | "short" -> { truth with order = List.tl truth.order }
  (* A true labelling under a key of its own, which hides the class from a look-up. *)
  | "hide" -> { truth with packed = truth.packed @ [ Uint63.of_int (Random.bits ()) ] }
  | name -> invalid_arg name

let sometimes (honest : 'a -> hint) (poset : 'a) : hint =
  let truth = honest poset in
  let answer = if Random.int rate = 0 then lie truth else truth in
  previous := Some truth;
  answer

let () =
  Random.init 1;
  Command.run { label_rows = sometimes Oracle.nauty.label_rows; label_matrix = sometimes Oracle.nauty.label_matrix }
