(* The service [spread] of theories/Sets.v. Trusted: the job for a slice x gives f x, or stops the run. *)

(* The processes at work, oldest first, each with the pipe that will bring its answer. *)
let working : (int * in_channel) Queue.t = Queue.create ()
let () = at_exit (fun () -> Queue.iter (fun (process, _) -> Unix.kill process Sys.sigkill) working)

let serve (f : 'a -> 'b) (x : 'a) (pipe : Unix.file_descr) : 'never =
  try
    Queue.iter (fun (_, channel) -> close_in channel) working;
    (* A major collection would write to every page that this process shares with its parent. *)
    Gc.set { (Gc.get ()) with space_overhead = 1_000_000 };
    let channel = Unix.out_channel_of_descr pipe in
    Marshal.to_channel channel (f x) [ No_sharing ];
    close_out channel;
    Unix._exit 0
  with _ -> Unix._exit Report.out_of_resources

let launch (f : 'a -> 'b) (x : 'a) : unit =
  let reading, writing = Unix.pipe () in
  match Unix.fork () with
  | 0 ->
      Unix.close reading;
      serve f x writing
  | process ->
      Unix.close writing;
      Queue.add (process, Unix.in_channel_of_descr reading) working

let collect () : 'b =
  let process, channel = Queue.pop working in
  let answer = try Some (Marshal.from_channel channel) with End_of_file | Failure _ -> None in
  close_in channel;
  match (answer, snd (Unix.waitpid [] process)) with
  | Some value, WEXITED 0 -> value
  | _ -> Report.stop Report.out_of_resources "a worker process ran out of memory or was ended"

(* The jobs must be called once each and in order, as [derive] does. *)
let spread ~(processes : int) (f : 'a -> 'b) (slices : 'a list) : (unit -> 'b) list =
  if processes = 1 || List.length slices = 1 then List.map (fun x () -> f x) slices
  else
    let waiting = Queue.of_seq (List.to_seq slices) in
    let turn = ref 0 in
    let top_up () =
      while Queue.length working < processes && not (Queue.is_empty waiting) do
        launch f (Queue.pop waiting)
      done
    in
    let job index () : 'b =
      assert (index = !turn);
      incr turn;
      let answer = collect () in
      top_up ();
      answer
    in
    assert (Queue.is_empty working);
    top_up ();
    List.mapi (fun index _ -> job index) slices
