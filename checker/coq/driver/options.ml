(* The command line of docs/checkers.md. *)

type side = Lower | Upper

type t = {
  file : string;
  expect : (string * (Verified.bounds -> bool)) option;
  only : side option;
  threads : int;
  work_dir : string option;
}

let most_threads = 1024

let help =
  {|Checks a sortcert certificate with code that is proved correct in Coq.
Usage: sortcheck-coq FILE [OPTIONS]

  FILE                 The certificate, or - for standard input

Options:
  --expect STATEMENT   Reject unless the verdict implies this, such as 'S(13) = 34'
  --only upper|lower   Check and state that bound alone
  --threads T          Processes to work in, 1 to 1024; by default one to a processor
  --work-dir DIR       Save finished sets there, and resume from them
  --version            Print the version and the digest of the source
  -h, --help           Print this help

Exit status: 0 verified, 1 rejected, 2 usage error, 3 bad input or past a limit, 4 out of memory or disk.|}

let wrong format = Report.stop Report.usage_error format
let with_value = [ "--expect"; "--only"; "--threads"; "--work-dir" ]

let answer (text : string) : 'never =
  print_endline text;
  exit 0

(* Pairs each value with its option, or with "FILE". *)
let rec named : string list -> (string * string) list = function
  | [] -> []
  | ("-h" | "--help") :: _ -> answer help
  | "--version" :: _ -> answer Build.version
  | "--" :: files -> List.map (fun file -> ("FILE", file)) files
  | name :: value :: rest when List.mem name with_value -> (name, value) :: named rest
  | [ name ] when List.mem name with_value -> wrong "%s needs a value" name
  | word :: rest when word = "-" || not (String.starts_with ~prefix:"-" word) -> ("FILE", word) :: named rest
  | word :: rest -> (
      match String.split_on_char '=' word with
      | name :: value when List.mem name with_value -> (name, String.concat "=" value) :: named rest
      | _ -> wrong "%s is no option; see --help" word)

let parse (arguments : string list) : t =
  let given = named arguments in
  let value name =
    match List.filter (fun (key, _) -> key = name) given with
    | [] -> None
    | [ (_, "") ] -> wrong "%s is empty" name
    | [ (_, text) ] -> Some text
    | _ -> wrong "%s is given more than once" name
  in
  let expect text =
    match Verdict.expectation text with
    | Some test -> (text, test)
    | None -> wrong "--expect takes a statement such as 'S(13) = 34', not '%s'" text
  in
  let side = function
    | "lower" -> Lower
    | "upper" -> Upper
    | text -> wrong "--only takes upper or lower, not '%s'" text
  in
  let threads text =
    match int_of_string_opt text with
    | Some count when string_of_int count = text && count >= 1 && count <= most_threads -> count
    | _ -> wrong "--threads takes a number from 1 to %d, not '%s'" most_threads text
  in
  {
    file = (match value "FILE" with Some file -> file | None -> wrong "a certificate is needed; see --help");
    expect = Option.map expect (value "--expect");
    only = Option.map side (value "--only");
    threads = Option.fold ~none:(min most_threads (Native.processors ())) ~some:threads (value "--threads");
    work_dir = value "--work-dir";
  }
