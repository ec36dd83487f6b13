(* Puts the [bounds] of theories/Statement.v into words, and holds them against --expect. Trusted. *)

open Verified

let int = Numbers.int_of_nat
let subject (b : bounds) : string = if b.known = [] then Printf.sprintf "S(%d)" (int b.items) else "S(P)"

let statement (b : bounds) : string =
  match (int b.lower, Option.map int b.upper) with
  | lower, None -> Printf.sprintf "%s >= %d" (subject b) lower
  | lower, Some upper when lower = upper -> Printf.sprintf "%s = %d" (subject b) upper
  | 0, Some upper -> Printf.sprintf "%s <= %d" (subject b) upper
  | lower, Some upper -> Printf.sprintf "%d <= %s <= %d" lower (subject b) upper

let elements (b : bounds) : int list = List.init (int b.items) Fun.id

let relation (b : bounds) : int -> int -> bool =
  let less = Array.make_matrix (int b.items) (int b.items) false in
  List.iter (fun (i, j) -> less.(int i).(int j) <- true) b.known;
  fun i j -> less.(i).(j)

let describe_start (b : bounds) : string =
  let less = relation b in
  let is_cover i j = less i j && not (List.exists (fun k -> less i k && less k j) (elements b)) in
  let covers i = List.map (Printf.sprintf "%d<%d" i) (List.filter (is_cover i) (elements b)) in
  Printf.sprintf "P has %d elements with the covers {%s}" (int b.items)
    (String.concat " " (List.concat_map covers (elements b)))

let is_two_chains (b : bounds) (first : int) (second : int) : bool =
  let less = relation b in
  let related i j = i = j || less i j || less j i in
  let length = List.length (List.filter (related 0) (elements b)) in
  first + second = int b.items
  && (length = first || length = second)
  && List.for_all (fun i -> List.for_all (fun j -> related i j = (related 0 i = related 0 j)) (elements b)) (elements b)

(* The test whether bounds imply a statement, or None if the text is no statement. *)
let expectation (text : string) : (bounds -> bool) option =
  let token = Str.regexp "[0-9]+\\|[<>]=\\|[^ \t]" in
  let tokens = List.filter_map (function Str.Delim t -> Some t | Str.Text _ -> None) (Str.full_split token text) in
  let ( let* ) = Option.bind in
  let number t = if String.length t <= 9 && (t = "0" || t.[0] <> '0') then int_of_string_opt t else None in
  let subject_of = function
    | "S" :: "(" :: "P" :: ")" :: rest -> Some ((fun b -> b.known <> []), rest)
    | "S" :: "(" :: size :: ")" :: rest ->
        let* size = number size in
        Some ((fun b -> b.known = [] && int b.items = size), rest)
    | "M" :: "(" :: first :: "," :: second :: ")" :: rest ->
        let* first = number first in
        let* second = number second in
        Some ((fun b -> is_two_chains b first second), rest)
    | _ -> None
  in
  let at_least k b = int b.lower >= k in
  let at_most k b = Option.fold ~none:false ~some:(fun upper -> int upper <= k) b.upper in
  let bound sign k =
    let* k = number k in
    List.assoc_opt sign
      [
        ("=", fun b -> at_least k b && at_most k b);
        (">=", at_least k);
        (">", at_least (k + 1));
        ("<=", at_most k);
        ("<", at_most (k - 1));
      ]
  in
  match (subject_of tokens, tokens) with
  | Some (is_subject, [ sign; k ]), _ ->
      let* holds = bound sign k in
      Some (fun b -> is_subject b && holds b)
  | None, low :: (("<" | "<=") as left) :: rest -> (
      match subject_of rest with
      | Some (is_subject, [ (("<" | "<=") as right); high ]) ->
          let* above = bound (if left = "<" then ">" else ">=") low in
          let* under = bound right high in
          Some (fun b -> is_subject b && above b && under b)
      | _ -> None)
  | _ -> None
