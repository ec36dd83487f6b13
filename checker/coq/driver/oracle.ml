(* Asks native/label.cpp for canonical labellings. Not trusted. *)

open Verified

(* The struct LabelCall, in bytes. *)
let size_at = 0
let below_at = 8
let flipped_at = below_at + (8 * 64)
let word_count_at = flipped_at + 8
let words_at = word_count_at + 8
let order_at = words_at + (8 * 32)
let exchange = Bytes.make (order_at + 64) '\000'
let number at = Int64.to_int (Bytes.get_int64_ne exchange at)

let rec order_from (i : int) (size : int) : nat list =
  if i = size then [] else Numbers.nat_of_int (Bytes.get_uint8 exchange (order_at + i)) :: order_from (i + 1) size

let rec words_from (i : int) (count : int) : Uint63.t list =
  if i = count then [] else Uint63.of_int (number (words_at + (8 * i))) :: words_from (i + 1) count

let ask (size : int) : hint =
  Bytes.set_int64_ne exchange size_at (Int64.of_int size);
  ignore (Native.label exchange);
  { flipped = number flipped_at = 1; order = order_from 0 size; packed = words_from 0 (number word_count_at) }

let rec put_rows (y : int) : row list -> hint = function
  | [] -> ask y
  | r :: later ->
      Bytes.set_int64_ne exchange (below_at + (8 * y)) (Int64.of_int (Numbers.int_of_word r.below));
      put_rows (y + 1) later

let put_matrix (lines : bool list list) : hint =
  let mask line = List.fold_right (fun b high -> Int64.(add (add high high) (if b then 1L else 0L))) line 0L in
  List.iteri (fun y line -> Bytes.set_int64_ne exchange (below_at + (8 * y)) (mask line)) lines;
  ask (List.length lines)

let nauty : oracles = { label_rows = put_rows 0; label_matrix = put_matrix }
