(* The functions of native/. None allocates, and each gives a plain integer. *)

external prepare : unit -> (int[@untagged]) = "native_only" "sortcheck_prepare" [@@noalloc]
external processors : unit -> (int[@untagged]) = "native_only" "sortcheck_processors" [@@noalloc]
external peak_kibibytes : unit -> (int[@untagged]) = "native_only" "sortcheck_peak_kibibytes" [@@noalloc]
external label : bytes -> (int[@untagged]) = "native_only" "sortcheck_label" [@@noalloc]

external sha256 : string -> (int[@untagged]) -> bytes -> (int[@untagged]) = "native_only" "sortcheck_sha256"
  [@@noalloc]

external unpack : string -> (int[@untagged]) -> bytes -> (int[@untagged]) -> bytes -> (int[@untagged])
  = "native_only" "sortcheck_unpack"
  [@@noalloc]
