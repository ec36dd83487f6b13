(* What certificates seldom reach and the theorem does not promise: that the oracle is canonical, and that the search
   for an isomorphism also says no. *)

open Verified

let nat = Numbers.nat_of_int
let oracle = Oracle.nauty.label_rows
let rows size less = encode (nat size) (fun x y -> less (Numbers.int_of_nat x) (Numbers.int_of_nat y))

let key size p =
  match key_of (nat size) oracle p with
  | Ok k -> k
  | Fail _ -> failwith "the oracle's answer was refused"

let shuffled size less =
  let name = Array.of_list (List.map snd (List.sort compare (List.init size (fun x -> (Random.bits (), x))))) in
  if Random.bool () then fun x y -> less name.(x) name.(y) else fun x y -> less name.(y) name.(x)

(* Every poset of 6 elements has a labelling in which only smaller elements are below. OEIS A000112 counts 318 up to
   isomorphism; 50 are their own duals, so there are (318 + 50) / 2 classes. *)
let all_classes () =
  let elements = List.init 6 Fun.id in
  let every test = List.for_all test elements in
  let classes = ref empty in
  for code = 0 to (1 lsl 15) - 1 do
    let less x y = x < y && (code lsr ((y * (y - 1) / 2) + x)) land 1 = 1 in
    if every (fun x -> every (fun y -> every (fun z -> less x z || not (less x y && less y z)))) then
      classes := insert !classes (key 6 (rows 6 (shuffled 6 less)))
  done;
  assert (Numbers.int_of_word !classes.cardinal = 184)

(* Colours cannot tell one crown of 12 elements from two of 6. *)
let crowns () =
  let crown length x y = x < 6 && y >= 6 && (y - 6 = x || y - 6 = (x / length * length) + ((x + 1) mod length)) in
  let table = insert empty (key 12 (rows 12 (crown 6))) in
  let hiding p = { (oracle p) with packed = [] } in
  for _ = 1 to 50 do
    let same = rows 12 (shuffled 12 (crown 6)) in
    let other = rows 12 (shuffled 12 (crown 3)) in
    assert (invariant same = invariant other);
    assert (member table (key 12 same));
    assert (not (member table (key 12 other)));
    assert (not (surely_out (nat 12) hiding table same (invariant same)));
    assert (surely_out (nat 12) hiding table other (invariant other))
  done

let () =
  Random.init 1;
  all_classes ();
  crowns ()
