(* Between OCaml's integers and Coq's. *)

open Verified

let rec int_of_nat = function
  | O -> 0
  | S k -> 1 + int_of_nat k

(* No element, shape or budget is larger. The numbers share their cells. *)
let naturals =
  let table = Array.make 1024 O in
  for k = 1 to 1023 do
    table.(k) <- S table.(k - 1)
  done;
  table

let nat_of_int (k : int) : nat = naturals.(k)

(* A number without sign, from its bytes with the lowest first. *)
let z_of_bytes (bytes : string) : z =
  let append bit high =
    match high with
    | Zpos p -> Zpos (if bit then XI p else XO p)
    | _ -> if bit then Zpos XH else Z0
  in
  let bit i = (Char.code bytes.[i / 8] lsr (i mod 8)) land 1 = 1 in
  List.fold_right append (List.init (8 * String.length bytes) bit) Z0

let int_of_word (w : Uint63.t) : int = snd (Uint63.to_int2 w)
