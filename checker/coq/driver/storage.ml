(* The service [keep] of theories/Sets.v. Trusted: it gives the set that [compute] gives, in this run or in an earlier
   run of the same build on the same certificate.

   In a work directory the file "check" names that build and certificate. A set is a file in OCaml's own format, and
   counts only once its receipt is there, with its size and the file's checksum. *)

open Verified

let words_of = function
  | Layer r -> ("layer", Numbers.int_of_nat r)
  | Obligations r -> ("obligations", Numbers.int_of_nat r)

let log_size (name : set_name) (size : int) : unit =
  let kind, level = words_of name in
  Report.line "c %s %d %d" kind level size

let in_memory (name : set_name) (compute : unit -> table result) : stored result =
  match compute () with
  | Fail why -> Fail why
  | Ok set ->
      log_size name (Numbers.int_of_word set.cardinal);
      Ok (fun () -> set)

let reading (path : string) (read : in_channel -> 'a) : 'a =
  let channel = open_in_bin path in
  Fun.protect ~finally:(fun () -> close_in channel) (fun () -> read channel)

let contents (path : string) : string = reading path (fun c -> really_input_string c (in_channel_length c))

(* The file appears whole or not at all. *)
let write (path : string) (fill : out_channel -> unit) : unit =
  let channel = open_out_bin (path ^ ".part") in
  fill channel;
  flush channel;
  Unix.fsync (Unix.descr_of_out_channel channel);
  close_out channel;
  Sys.rename (path ^ ".part") path

let damaged path = Report.stop Report.bad_input "%s is damaged; remove it and its receipt to derive it again" path
let receipt_text size path = Printf.sprintf "%d %s" size (Digest.to_hex (Digest.file path))

let load (path : string) (size : int) : table =
  if (not (Sys.file_exists path)) || contents (path ^ ".receipt") <> receipt_text size path then damaged path;
  reading path Marshal.from_channel

let on_disk (folder : string) (name : set_name) (compute : unit -> table result) : stored result =
  let kind, level = words_of name in
  let path = Filename.concat folder (Printf.sprintf "%s-%d" kind level) in
  let saved size =
    log_size name size;
    Ok (fun () -> load path size)
  in
  if Sys.file_exists (path ^ ".receipt") then
    match int_of_string_opt (List.hd (String.split_on_char ' ' (contents (path ^ ".receipt")))) with
    | Some size -> saved size
    | None -> damaged path
  else begin
    (* Frees the sets of the last step before this one reads its own. *)
    Gc.compact ();
    match compute () with
    | Fail why -> Fail why
    | Ok set ->
        let size = Numbers.int_of_word set.cardinal in
        write path (fun channel -> Marshal.to_channel channel set [ No_sharing ]);
        write (path ^ ".receipt") (fun channel -> output_string channel (receipt_text size path));
        let stored = saved size in
        Report.usage ();
        stored
  end

(* Takes the folder for this run, which holds it until it ends. *)
let open_folder (folder : string) ~(sha256 : string) : unit =
  let refuse why = Report.stop Report.bad_input "the work directory %s %s" folder why in
  let rec make path =
    if not (Sys.file_exists path) then begin
      make (Filename.dirname path);
      Sys.mkdir path 0o777
    end
  in
  make folder;
  let identity = Printf.sprintf "%s\ncertificate %s\n" Build.version sha256 in
  let check = Filename.concat folder "check" in
  let files = Sys.readdir folder in
  if (not (Sys.file_exists check)) && Array.exists (fun file -> file <> "lock" && file <> "check.part") files then
    refuse "holds other files";
  (try Unix.lockf (Unix.openfile (Filename.concat folder "lock") [ O_WRONLY; O_CREAT ] 0o666) F_TLOCK 0
   with Unix.Unix_error ((EAGAIN | EACCES), "lockf", _) -> refuse "is in use");
  if not (Sys.file_exists check) then write check (fun channel -> output_string channel identity)
  else if contents check <> identity then refuse "is of another certificate, or another build of the checker"
  else if Array.exists (String.ends_with ~suffix:".receipt") (Sys.readdir folder) then
    Report.line "c resumed: this run trusts the sets that an earlier run saved, source %s" Build.source
