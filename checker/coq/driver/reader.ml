(* Reads the records of a certificate, by docs/format.md. Not trusted: the theorem holds for whatever comes out, and the
   verdict names the start that was checked. *)

open Verified

let require = Message.require

type kind = Header | Start | Refutation | Strategy | Nodes | End

let kinds = [| Header; Start; Refutation; Strategy; Nodes; End |]
let most_records = 65536
let most_segment_bytes = 4 lsl 20
let most_nodes = 1 lsl 27
let most_name_bytes = 256
let most_refuted = 127
let most_refuted_elements = 32

(* This checker's own limit: a node takes 56 bytes here. *)
let most_nodes_held = 1 lsl 24

type t = { frame : Frame.t; mutable records : int; mutable offset : int }

(* Anything past OCaml's integers is past every limit too. *)
let number (bytes : string) : int =
  let append c high = if high > Int.max_int lsr 8 then Int.max_int else (high lsl 8) + Char.code c in
  String.fold_right append bytes 0

let at_most (limit : int) (what : string) (value : int) : int =
  require (value <= limit) (Printf.sprintf "%s %d, past the limit of %d" what value limit);
  value

let take reader count =
  let bytes = Frame.take reader.frame count in
  require (String.length bytes = count) "it is missing or cut short";
  bytes

let next (reader : t) : kind * Message.structure =
  reader.offset <- reader.frame.unpacked;
  reader.records <- reader.records + 1;
  ignore (at_most most_records "record count" reader.records);
  require (number (take reader 4) = 0) "it has several segments";
  let size = at_most most_segment_bytes "segment length" (8 * number (take reader 4)) in
  require (size > 0) "its segment is empty";
  let record = Message.root (take reader size) in
  let kind = kinds.(at_most (Array.length kinds - 1) "kind" (number (Message.field record ~offset:0 ~size:2))) in
  (kind, if kind = End then record else Message.child record 0)

let expect (wanted : kind) ((kind, body) : kind * Message.structure) : Message.structure =
  require (kind = wanted) "it is out of order";
  body

let version (header : Message.structure) : int =
  require (Message.field header ~offset:0 ~size:8 = "sortcert") "it is not the header of a certificate";
  let found = number (Message.field header ~offset:8 ~size:4) in
  require (found = 1 || found = 2) (Printf.sprintf "format version %d is unknown" found);
  found

let check_names (names : Message.structure) (size : int) : unit =
  require (names.pointers = 0 || names.pointers = size) "the names are not one to an element";
  for i = 0 to names.pointers - 1 do
    if Message.is_present names i then begin
      let name = Message.data names i in
      require (String.ends_with ~suffix:"\000" name) "a name does not end in a zero byte";
      ignore (at_most most_name_bytes "name length" (String.length name - 1))
    end
  done

let start (body : Message.structure) ~(most : int) : int * (nat * nat) list =
  let size = at_most most "element count" (number (Message.field body ~offset:0 ~size:4)) in
  let masks = Message.words body 0 in
  require (size >= 1) "the start has no elements";
  require (List.length masks = size) "the masks are not one to an element";
  check_names (Message.pointers body 1) size;
  let pairs v mask =
    let is_below u = Int64.(logand (shift_right_logical (String.get_int64_le mask 0) u) 1L) = 1L in
    let lower = List.filter is_below (List.init 64 Fun.id) in
    require (List.for_all (fun u -> u < size) lower) "a mask names an element past the last";
    List.map (fun u -> (Numbers.nat_of_int u, Numbers.nat_of_int v)) lower
  in
  (size, List.concat (List.mapi pairs masks))

(* Reads a tree's columns. They become a list only once the whole file has proved well formed. *)
let tree (reader : t) (body : Message.structure) ~(size : int) : node list Lazy.t =
  let declared = at_most most_nodes "node count" (number (Message.field body ~offset:8 ~size:8)) in
  let rec gather missing parts =
    if missing = 0 then parts
    else
      let kind, nodes = next reader in
      require (kind = Nodes) (Printf.sprintf "it comes where nodes are due: %d are missing" missing);
      let u, v, shapes = (Message.data nodes 0, Message.data nodes 1, Message.data nodes 2) in
      let count = String.length u in
      require (count > 0 && String.length v = count && String.length shapes = count) "its columns are empty or unequal";
      require (count <= missing) "it has more nodes than were declared";
      require (String.for_all (fun c -> Char.code c < size) (u ^ v)) "a node names an element past the last";
      gather (missing - count) (if declared > most_nodes_held then [] else (u, v, shapes) :: parts)
  in
  let prepend later (u, v, shapes) =
    let nat column i = Numbers.nat_of_int (Char.code column.[i]) in
    let rec from i later =
      if i < 0 then later else from (i - 1) ({ node_u = nat u i; node_v = nat v i; shape = nat shapes i } :: later)
    in
    from (String.length u - 1) later
  in
  let parts = gather declared [] in
  lazy
    (if declared > most_nodes_held then
       Report.stop Report.bad_input "a tree has %d nodes, past this checker's limit of %d" declared most_nodes_held;
     List.fold_left prepend [] parts)

let budget (body : Message.structure) ~(most : int) : int =
  at_most most "budget" (number (Message.field body ~offset:0 ~size:4))

let claim (layer : Message.structure) : claim =
  let count = Message.child layer 0 in
  let half offset = Message.field count ~offset ~size:8 in
  {
    least_extensions = Numbers.z_of_bytes (half 0 ^ half 8);
    most_edges = Numbers.z_of_bytes (Message.field layer ~offset:0 ~size:4);
    declared_size = Numbers.z_of_bytes (Message.field layer ~offset:8 ~size:8);
  }

let refutation (reader : t) (body : Message.structure) ~(size : int) : refutation Lazy.t =
  ignore (at_most most_refuted_elements "a refutation's element count" size);
  let refuted = budget body ~most:most_refuted in
  let claims = List.map claim (Message.structures body 0 ~most:(refuted + 1)) in
  let counts = Message.words body 1 in
  require (List.length counts = refuted + 1) "the declared obligations are not one to a level";
  let nodes = tree reader body ~size in
  lazy
    {
      refuted = Numbers.nat_of_int refuted;
      claims;
      declared_obligations = List.map Numbers.z_of_bytes counts;
      lemma_tree = Lazy.force nodes;
    }

let strategy (reader : t) (body : Message.structure) ~(size : int) ~(most : int) : strategy Lazy.t =
  let allowed = Numbers.nat_of_int (budget body ~most) in
  let nodes = tree reader body ~size in
  lazy { allowed; strategy_tree = Lazy.force nodes }

let records (reader : t) : certificate =
  let wide = version (expect Header (next reader)) = 2 in
  let size, start_pairs = start (expect Start (next reader)) ~most:(if wide then 64 else 32) in
  let optional wanted read (kind, body) =
    if kind <> wanted then (None, (kind, body))
    else
      let proof = read body in
      (Some proof, next reader)
  in
  let lower, record = optional Refutation (refutation reader ~size) (next reader) in
  let upper, record = optional Strategy (strategy reader ~size ~most:(if wide then 1023 else 127)) record in
  ignore (expect End record);
  Frame.finish reader.frame;
  {
    start_size = Numbers.nat_of_int size;
    start_pairs;
    its_refutation = Option.map Lazy.force lower;
    its_strategy = Option.map Lazy.force upper;
  }

let read (file : string) : certificate =
  let reader = { frame = Frame.start file; records = 0; offset = 0 } in
  try records reader
  with Message.Malformed cause ->
    Report.stop Report.bad_input "record %d at unpacked byte %d is malformed: %s" reader.records reader.offset cause
