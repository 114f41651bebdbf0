(** The checker, and its theorem. *)

From Disputa Require Export Claims.

Definition check (s : statement) (e : evidence) : result report :=
  match under s with
  | One one => check_one_model one s e
  | Several f credulous => check_several f credulous s e
  end.

Theorem check_is_sound : ∀ s e r, check s e = Ok r → true_report s r.
Proof. intros s e r. unfold check. destruct (under s) eqn:U; [by apply one_model_is_sound|by apply several_are_sound]. Qed.
