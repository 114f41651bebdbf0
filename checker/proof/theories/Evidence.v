(** The evidence, as docs/certificate.md has it. The theorem holds of any, so none of it is believed. *)

From Disputa Require Export Terms.

(** * The strategy. A step of [None] is never. *)

Inductive fate := Beaten (step : N) | Derived (step : N).

Record label := { won : option N; opposed : fate; in_last_pass : option N }.

Definition beaten (a : label) : option N := match opposed a with Beaten s => Some s | Derived _ => None end.
Definition reached (a : label) : option N := match opposed a with Beaten _ => None | Derived s => Some s end.

Definition unlisted (floor : N) : label := {| won := None; opposed := Beaten floor; in_last_pass := None |}.
Definition fact : label := {| won := Some 1%N; opposed := Derived 1; in_last_pass := Some 1%N |}.

(** * Coverage *)

(** The patterns that are ground where the mask says, each given by its ground arguments. *)
Record group := { ground_places : list bool; keys : list (list term) }.

Record entry := { about : predicate; its_floor : N; listed : list (list term * label); groups : list group }.

(** * Refutations. A set is a list of atoms, and a clause's literals are in their codes. *)

Inductive inference :=
  | ConditionsImplyBody (copy instance : N)
  | BodyImpliesCondition (copy instance position : N)
  | BodyImpliesHead (copy instance : N)
  | Loop (copy : N) (atoms : list N)
  | OneValue (atom number : N)
  | OfGoal (goal number : N)
  | Propagated (literals hints : list N).

Record proof := { inferences : list inference; conclusions : list N }.

Inductive claim := Decided | ByModel (set : list N) | BySupport (set : list N) | Refuted (sets : list (list N)).

Inductive sequel :=
  | Nothing
  | Claims (stable_model : option (list N)) (claims : list claim) (refutation : proof)
  | Listed (sets : list (list N)) (exhaustive : bool) (refutation : proof).

(** [given_places] says how many of its first arguments each hidden predicate is given. *)
Record evidence := { entries : list entry; orders : list N; rest : sequel; given_places : list (predicate * nat) }.
