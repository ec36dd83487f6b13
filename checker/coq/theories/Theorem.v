(** The theorem. Statement.v has its words, and [faithful] is in Sets.v. *)

From Sortcheck Require Import Check.

(** Whatever the certificate and whatever the oracles: if the checker answers with bounds, they hold. *)
Theorem checker_is_sound : forall (oracle : oracles) (driver : services) (c : certificate) (b : bounds),
  faithful driver -> check oracle driver c = Ok b -> true_bounds b.
Proof. exact check_sound. Qed.

(** The services of a run with one process and no work directory, less the lines that they print. *)
Definition plain_services : services := {|
  spread := fun f slices => map (fun x _ => f x) slices;
  keep := fun _ compute => let! set := compute tt in Ok (fun _ => set)
|}.

Theorem plain_services_are_faithful : faithful plain_services.
Proof.
  split; simpl.
  - intros f l x H. exists (fun _ => f x). split; [now apply (in_map (fun x _ => f x)) | easy].
  - intros _ compute set H. passed H as t by E. now injection H as <-.
Qed.
