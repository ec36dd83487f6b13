(* Lines of the log, and the ways to stop without a verdict of success. docs/checkers.md has the statuses. *)

exception Stop of int * string

let wrong_proof = 1
let usage_error = 2
let bad_input = 3
let out_of_resources = 4
let stop status format = Printf.ksprintf (fun message -> raise (Stop (status, message))) format
let line format = Printf.ksprintf print_endline format

(* A message can quote an argument, and must still not hold the word of success. *)
let complain (message : string) : unit =
  let safe = Str.global_replace (Str.regexp_string "VERIFIED") "V...D" message in
  try prerr_endline ("sortcheck-coq: " ^ safe) with Sys_error _ -> ()

let usage () : unit =
  let t = Unix.times () in
  let seconds = t.tms_utime +. t.tms_stime +. t.tms_cutime +. t.tms_cstime in
  line "c used %.0f ms of processor time, %d MiB" (1000. *. seconds) (Native.peak_kibibytes () / 1024)
