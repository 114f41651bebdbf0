(** Writes the checker as OCaml. Every directive here must be believed, as must those of the two libraries. *)

From Coq Require Import ExtrOcamlBasic ExtrOcamlZBigInt.
From Disputa Require Import Checker.

(** The library leaves these to work bit by bit. *)
Extract Inlined Constant N.eqb => "Big_int_Z.eq_big_int".
Extract Inlined Constant N.eq_dec => "Big_int_Z.eq_big_int".
Extract Inlined Constant N.odd => "Big_int_Z.(fun n -> eq_big_int (and_big_int n unit_big_int) unit_big_int)".
Extract Inlined Constant N.div2 => "(fun n -> Big_int_Z.shift_right_big_int n 1)".

Extraction Inline fst snd id decide decide_rel hash.

Extraction "checker.ml" check.
