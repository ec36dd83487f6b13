(* One segment of Cap'n Proto, as "Reading without a Cap'n Proto library" in docs/format.md describes it. Not trusted.
   Places are in words. *)

exception Malformed of string

let require (holds : bool) (cause : string) : unit = if not holds then raise (Malformed cause)

type segment = { bytes : string; mutable may_reach : int }
type structure = { segment : segment; at : int; data : int; pointers : int }

(* A pointer that is present: where it leads, and its upper half. *)
type target = { place : int; upper : int }

let half segment word which = Int32.to_int (String.get_int32_le segment.bytes ((8 * word) + (4 * which)))
let upper_half segment word = half segment word 1 land 0xffffffff

let follow (parent : structure) (index : int) ~(kind : int) : target option =
  let word = parent.at + parent.data + index in
  if index >= parent.pointers || String.get_int64_le parent.segment.bytes (8 * word) = 0L then None
  else
    let lower = half parent.segment word 0 in
    require (lower land 3 = kind) "a pointer is of the wrong kind";
    Some { place = word + 1 + (lower asr 2); upper = upper_half parent.segment word }

let reach (segment : segment) (place : int) (words : int) : unit =
  require (place >= 0 && 8 * (place + words) <= String.length segment.bytes) "a pointer leads out of the segment";
  segment.may_reach <- segment.may_reach - words;
  require (segment.may_reach >= 0) "its pointers reach too many words"

let shaped segment at upper = { segment; at; data = upper land 0xffff; pointers = upper lsr 16 }

let child (parent : structure) (index : int) : structure =
  match follow parent index ~kind:0 with
  | None -> shaped parent.segment 0 0
  | Some { place; upper } ->
      let found = shaped parent.segment place upper in
      reach parent.segment place (found.data + found.pointers);
      found

let root (bytes : string) : structure =
  let segment = { bytes; may_reach = (2 * String.length bytes / 8) + 64 } in
  child { segment; at = 0; data = 0; pointers = 1 } 0

(* The bytes of a field, which are zeros if it is absent. *)
let field (s : structure) ~(offset : int) ~(size : int) : string =
  if offset + size > 8 * s.data then String.make size '\000' else String.sub s.segment.bytes ((8 * s.at) + offset) size

(* The place and length of a list whose elements have the given size code. *)
let list (parent : structure) (index : int) ~(code : int) : int * int =
  match follow parent index ~kind:1 with
  | None -> (0, 0)
  | Some { place; upper } ->
      let length = upper lsr 3 in
      require (upper land 7 = code) "a list has elements of the wrong size";
      reach parent.segment place (match code with 2 -> (length + 7) / 8 | 7 -> length + 1 | _ -> length);
      (place, length)

let is_present (parent : structure) (index : int) : bool = follow parent index ~kind:1 <> None

let data (parent : structure) (index : int) : string =
  let place, length = list parent index ~code:2 in
  String.sub parent.segment.bytes (8 * place) length

let words (parent : structure) (index : int) : string list =
  let place, length = list parent index ~code:5 in
  List.init length (fun i -> String.sub parent.segment.bytes (8 * (place + i)) 8)

(* A list of pointers, as a struct that has nothing else. *)
let pointers (parent : structure) (index : int) : structure =
  let at, pointers = list parent index ~code:6 in
  { segment = parent.segment; at; data = 0; pointers }

let structures (parent : structure) (index : int) ~(most : int) : structure list =
  if not (is_present parent index) then []
  else
    let tag, length = list parent index ~code:7 in
    let first = shaped parent.segment (tag + 1) (upper_half parent.segment tag) in
    let size = first.data + first.pointers in
    let count = (half parent.segment tag 0 land 0xffffffff) lsr 2 in
    require (half parent.segment tag 0 land 3 = 0 && count * size <= length) "a list of structs has a wrong tag";
    require (count <= most) (Printf.sprintf "a list has %d members, past the limit of %d" count most);
    List.init count (fun i -> { first with at = first.at + (i * size) })
