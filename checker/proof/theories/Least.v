(** Programs over numbered atoms, and their Γ. *)

From Disputa Require Export Fixpoints Evidence.

Record numeric := { gives : N; needs : list N; blockers : list N }.

Global Instance numeric_eq_dec : EqDecision numeric.
Proof. solve_decision. Defined.

Inductive follows (R : list numeric) (S : N → Prop) : N → Prop :=
  | follow r : In r R → (∀ a, In a (needs r) → follows R S a) → (∀ a, In a (blockers r) → ¬ S a) → follows R S (gives r).

Lemma follows_antitone R (S T : N → Prop) : S ⊆ T → follows R T ⊆ follows R S.
Proof. intros H a. induction 1 as [r ? _ ? G]. constructor; auto. intros k ? ?. eapply G; eauto. Qed.

Lemma follows_equal R (S T : N → Prop) : S ≡ T → follows R S ≡ follows R T.
Proof. intros H a. split; apply follows_antitone, H. Qed.

Notation atom_set := (table N unit).

(** Each use of an atom as a premise. *)
Definition uses_of (R : list numeric) : list (N * numeric) := flat_map (λ r, each (λ a, (a, r)) (needs r)) R.

Record prepared := { its_rules : list numeric; users : table N numeric; turns_allowed : list numeric }.

(** A rule is looked at once, and again for each of its premises. That many turns end the loop. *)
Definition prepare (R : list numeric) : prepared :=
  let all := uses_of R in {| its_rules := R; users := group_by fst snd all; turns_allowed := rev_append R (each snd all) |}.

Section gamma.
  Context (users : table N numeric) (S : N → bool).

  Definition applies (held : atom_set) (r : numeric) : bool :=
    forallb (has held) (needs r) && forallb (λ a, negb (S a)) (blockers r).

  Fixpoint saturate (turns agenda : list numeric) (held : atom_set) : result atom_set :=
    match agenda, turns with
    | [], _ => Ok held
    | _, [] => Rejected Limit
    | r :: agenda, _ :: turns =>
        if negb (has held (gives r)) && applies held r
        then saturate turns (rev_append (find users (gives r)) agenda) (add (gives r) tt held)
        else saturate turns agenda held
    end.

  Lemma applies_spec held r : applies held r = true ↔
    (∀ a, In a (needs r) → has held a = true) ∧ ∀ a, In a (blockers r) → S a ≠ true.
  Proof. unfold applies. rewrite andb_true_iff, !forallb_forall.
    by setoid_rewrite negb_true_iff; setoid_rewrite not_true_iff_false. Qed.

  Context (R : list numeric) (all_users : ∀ a r, In r (find users a) ↔ In r R ∧ In a (needs r)).

  Lemma saturate_spec turns : ∀ agenda held all, saturate turns agenda held = Ok all →
    (∀ r, In r agenda → In r R) → (∀ a, has held a = true → follows R (λ a, S a = true) a) →
    (∀ r, In r R → applies held r = true → has held (gives r) = true ∨ In r agenda) →
    ∀ a, has all a = true ↔ follows R (λ a, S a = true) a.
  Proof.
    induction turns as [|? turns IH]; intros [|r agenda] held all H within sound closed; simpl in H; try discriminate.
    1, 2: injection H as <-; intros x; split; [apply sound|]; induction 1 as [r Hr _ ? ?];
      destruct (closed r Hr) as [?|[]]; [by apply applies_spec|done].
    destruct (_ && _) eqn:E; apply (IH _ _ _ H); clear IH H.
    - intros s [[? _]%all_users|?]%in_rev_append; auto using in_cons.
    - apply andb_true_iff in E as [_ [? ?]%applies_spec]. intros x [->|?]%has_add; [constructor|]; auto using in_eq.
    - intros s Hs [N G]%applies_spec. rewrite has_add, in_rev_append, all_users.
      destruct (classic (In (gives r) (needs s))); [auto|]. destruct (closed s Hs) as [?|[->|?]]; auto.
      apply applies_spec. split; [|done]. intros x X. by destruct (proj1 (has_add _ _ _ _) (N x X)) as [->|].
    - auto using in_cons.
    - done.
    - intros s Hs A. destruct (closed s Hs A) as [?|[->|?]]; auto. rewrite A in E. destruct (has held _); auto.
  Qed.
End gamma.

Definition gamma (p : prepared) (S : N → bool) : result atom_set := saturate (users p) S (turns_allowed p) (its_rules p) Empty.

Theorem gamma_spec R S held : gamma (prepare R) S = Ok held → ∀ a, has held a = true ↔ follows R (λ a, S a = true) a.
Proof.
  intros H. eapply saturate_spec; [|exact H|done|intros a; by rewrite has_empty|auto].
  intros a r. simpl. rewrite in_group_by. unfold uses_of. setoid_rewrite in_flat_map. setoid_rewrite in_each.
  split; [naive_solver|]. intros [? ?]. exists (a, r). eauto 7.
Qed.
