(** Writes the checker as OCaml, in verified.ml. These are all the extraction directives. *)

From Coq Require Import ExtrOcamlBasic ExtrOCamlInt63.
From Sortcheck Require Import Check.

(** OCaml holds false as 0 and true as 1, so its own conversion needs no branch. *)
Extract Inlined Constant of_bool => "(fun b -> Uint63.of_int (Stdlib.Bool.to_int b))".

Extraction "verified.ml" check claimed.
