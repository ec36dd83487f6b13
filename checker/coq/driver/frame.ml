(* A certificate's file, and the one zstd frame in it. Not trusted. *)

let size_limit = 1 lsl 30
let malformed format = Report.stop Report.bad_input format

let read_file (path : string) : string =
  let too_long () = malformed "the file is past the limit of %d bytes" size_limit in
  try
    let file = if path = "-" then Unix.stdin else Unix.openfile path [ O_RDONLY ] 0 in
    if (Unix.fstat file).st_size > size_limit then too_long ();
    let content = Buffer.create 65536 in
    let block = Bytes.create 65536 in
    let rec copy () =
      let count = Unix.read file block 0 (Bytes.length block) in
      if Buffer.length content + count > size_limit then too_long ();
      Buffer.add_subbytes content block 0 count;
      if count > 0 then copy ()
    in
    copy ();
    Buffer.contents content
  with Unix.Unix_error (error, _, _) -> malformed "cannot read %s: %s" path (Unix.error_message error)

let sha256 (file : string) : string =
  let digest = Bytes.create 32 in
  ignore (Native.sha256 file (String.length file) digest);
  String.concat "" (List.init 32 (fun i -> Printf.sprintf "%02x" (Bytes.get_uint8 digest i)))

(* [progress] is the struct Progress of native/system.cpp. *)
type t = { file : string; progress : bytes; mutable ended : bool; mutable unpacked : int }

let consumed_at = 0
let produced_at = 8
let error_at = 16
let error_size = 128
let number frame at = Int64.to_int (Bytes.get_int64_ne frame.progress at)

let start (file : string) : t =
  if String.length file < 5 || String.sub file 0 4 <> "\x28\xb5\x2f\xfd" then
    malformed "the file does not begin with a zstd frame";
  if Char.code file.[4] land 4 = 0 then malformed "the zstd frame has no checksum";
  { file; progress = Bytes.make (error_at + error_size) '\000'; ended = false; unpacked = 0 }

let fail frame =
  match List.hd (String.split_on_char '\000' (Bytes.sub_string frame.progress error_at error_size)) with
  | "" | "Allocation error : not enough memory" -> raise Out_of_memory
  | message -> malformed "the zstd frame is malformed near byte %d: %s" (number frame consumed_at) message

(* The next [count] bytes, or fewer at the frame's end. *)
let take (frame : t) (count : int) : string =
  let output = Bytes.create count in
  Bytes.set_int64_ne frame.progress produced_at 0L;
  while (not frame.ended) && number frame produced_at < count do
    let code = Native.unpack frame.file (String.length frame.file) output count frame.progress in
    if code < 0 then fail frame;
    frame.ended <- code = 0;
    if (not frame.ended) && number frame consumed_at = String.length frame.file && number frame produced_at < count then
      malformed "the file ends within the zstd frame"
  done;
  frame.unpacked <- frame.unpacked + number frame produced_at;
  if frame.unpacked > size_limit then malformed "the file unpacks past the limit of %d bytes" size_limit;
  Bytes.sub_string output 0 (number frame produced_at)

let finish (frame : t) : unit =
  if take frame 1 <> "" then malformed "something follows the end record, at unpacked byte %d" (frame.unpacked - 1);
  if number frame consumed_at < String.length frame.file then
    malformed "something follows the zstd frame, at byte %d" (number frame consumed_at)
