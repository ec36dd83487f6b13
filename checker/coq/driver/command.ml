(* A run of sortcheck-coq. Trusted: the verdict is made from the answer of [Verified.check] and nothing else. *)

open Verified

let reject format = Report.stop Report.wrong_proof format

let explain (why : fault) : 'never =
  let at rule level cause = reject "%s rule, level %d: %s" rule (Numbers.int_of_nat level) cause in
  match why with
  | StartRule -> reject "start rule: the start is not a poset"
  | StatementRule -> reject "statement rule: there is no proof, or the bounds contradict each other"
  | ScopeRule r -> at "scope" r "a heavier outcome could be out of scope one level down"
  | LayerRule r -> at "layer" r "the layer is not of the declared size"
  | TreeRule -> reject "tree rule: a node has no parent, lies below level 0 or names no comparison"
  | ObligationRule r -> at "obligation" r "the chain is an obligation"
  | BoundRule r -> at "bound" r "there are more obligations than declared"
  | StrategyShape -> reject "strategy rule: the nodes do not form one tree above level 0"
  | StrategyComparison r -> at "strategy" r "a node names no comparison"
  | StrategyOutcome r -> at "strategy" r "an outcome is no chain, and in the class of no node at a lower level"
  | PastLimit ->
      Report.stop Report.bad_input
        "the refutation is past this checker's limit of 20 elements, and a simple count does not settle it"
  | WrongHint -> Report.stop Report.out_of_resources "the oracle gave a wrong labelling; the proof is not judged"

let restrict (c : certificate) : Options.side option -> certificate = function
  | None -> c
  | Some Lower when Option.is_none c.its_refutation -> reject "--only lower: the file has no refutation"
  | Some Upper when Option.is_none c.its_strategy -> reject "--only upper: the file has no strategy"
  | Some Lower -> { c with its_strategy = None }
  | Some Upper -> { c with its_refutation = None }

let require_expected (options : Options.t) (b : bounds) : unit =
  match options.expect with
  | Some (text, implied_by) when not (implied_by b) ->
      reject "the file claims %s, which does not imply the expected %s" (Verdict.statement b) text
  | _ -> ()

let verify (oracles : oracles) (options : Options.t) : unit =
  Report.line "c %s" Build.version;
  let file = Frame.read_file options.file in
  let sha256 = Frame.sha256 file in
  Report.line "c certificate of %d bytes, SHA-256 %s" (String.length file) sha256;
  let certificate = restrict (Reader.read file) options.only in
  let claim = claimed certificate in
  if claim.known <> [] then Report.line "c %s" (Verdict.describe_start claim);
  require_expected options claim;
  Option.iter (Storage.open_folder ~sha256) options.work_dir;
  let keep = Option.fold ~none:Storage.in_memory ~some:Storage.on_disk options.work_dir in
  match check oracles { spread = Processes.spread ~processes:options.threads; keep } certificate with
  | Fail why -> explain why
  | Ok bounds ->
      require_expected options bounds;
      Report.usage ();
      Report.line "s VERIFIED %s" (Verdict.statement bounds)

let run (oracles : oracles) : unit =
  let fail status message =
    Report.complain message;
    exit status
  in
  ignore (Native.prepare ());
  List.iter (fun signal -> Sys.set_signal signal Signal_ignore) [ Sys.sigpipe; Sys.sigxfsz ];
  (* Nearly all that is allocated dies within one poset's work, and the sets should waste little room. *)
  Gc.set { (Gc.get ()) with minor_heap_size = 1 lsl 20; space_overhead = 80; max_overhead = 1_000_000 };
  try
    try verify oracles (Options.parse (List.tl (Array.to_list Sys.argv)))
    with Report.Stop (status, message) when status = Report.wrong_proof ->
      Report.usage ();
      Report.line "s REJECTED";
      fail status message
  with
  | Report.Stop (status, message) -> fail status message
  | Out_of_memory | Stack_overflow -> fail Report.out_of_resources "out of memory"
  | Sys_error message -> fail Report.out_of_resources message
  | Unix.Unix_error (error, call, path) ->
      fail Report.out_of_resources (Printf.sprintf "%s %s: %s" call path (Unix.error_message error))
