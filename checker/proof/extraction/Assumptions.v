(** Prints what the theorems rest on. [.ci/proof] allows the excluded middle, and nothing else. *)

From Disputa Require Import Checker Preferred.

Definition theorems :=
  ((check_is_sound : ∀ s e r, check s e = Ok r → true_report s r),
   well_founded_is_the_least_complete_model, well_founded_is_coherent, stable_is_preferred, stable_is_semi_stable,
   order_is_transitive, order_is_antisymmetric, order_is_total,
   dung_may_be_played_seminormally, admissible_lies_in_a_preferred_model).

Print Assumptions theorems.
