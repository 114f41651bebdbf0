(** The residual program (R1a, R1b), and why its Γ is that of the whole program. *)

From stdpp Require Import sorting.
From Disputa Require Export Least Play.

(** * Sorting fixes the numbers of the instances, and nothing else rests on it *)

Section sorted.
  Context {A : Type} `{EqDecision A} (compare : A → A → comparison).

  Definition push_new (xs : list A) (x : A) : list A :=
    match xs with y :: _ => if decide (x = y) then xs else x :: xs | [] => [x] end.

  Definition sorted (xs : list A) : list A :=
    rev_append (fold_left push_new (merge_sort (λ x y, compare x y ≠ Gt) xs) []) [].

  Lemma in_sorted xs x : In x (sorted xs) ↔ In x xs.
  Proof.
    unfold sorted. rewrite in_rev_append. rewrite <- (merge_sort_Permutation (λ x y, compare x y ≠ Gt) xs) at 2.
    induction (merge_sort _ xs) as [|y ys IH] using rev_ind; [simpl; tauto|].
    rewrite fold_left_app, in_app_iff, <- IH. clear IH. simpl.
    destruct (fold_left push_new ys []); simpl; [|case_decide; subst; simpl]; tauto.
  Qed.
End sorted.

Fixpoint dictionary (xs ys : list N) : comparison :=
  match xs, ys with
  | [], [] => Eq | [], _ => Lt | _, [] => Gt
  | x :: xs, y :: ys => N.compare x y or_else dictionary xs ys
  end.

Definition instance_order (r s : numeric) : comparison :=
  N.compare (gives r) (gives s) or_else dictionary (needs r) (needs s) or_else dictionary (blockers r) (blockers s).

(** * Atoms *)

Definition is_open (a : label) : bool := negb (present (won a)) && negb (present (beaten a)).

Record numbering := { atoms : list (N * literal); numbers : table literal N; denial : N }.

Definition open_members (L : listing) : list literal :=
  rev_append (each fst (keep (λ m, is_open (snd m)) (members (roll L)))) [].

Definition number_atoms (L : listing) : numbering :=
  let all := numbered (open_members L) in
  {| atoms := all; numbers := group_by snd fst all; denial := N.of_nat (length (open_members L)) |}.

Definition atom_of (A : numbering) (l : literal) : option N := hd_error (find (numbers A) l).

Section instances.
  Context (L : listing) (A : numbering) (is_stable : bool).

  Definition atoms_among (ls : list literal) : list N := sorted N.compare (omap (atom_of A) ls).

  Definition is_unanswered (f : found) : bool :=
    forallb (λ a, negb (present (beaten a))) (of_premises f) && forallb (λ a, negb (present (won a))) (of_negations f).

  Definition head_atom (l : literal) : option N :=
    if is_stable && bool_decide (l = falsum) then Some (denial A) else atom_of A l.

  Definition remainder (f : found) (a : N) : numeric :=
    {| gives := a; needs := atoms_among (premises (origin f)); blockers := atoms_among (negations f) |}.

  Definition r1a_open_instance_is_kept (f : found) : option numeric :=
    if is_unanswered f then option_map (remainder f) (head_atom (head (origin f))) else None.

  Definition is_possible (l : literal) : bool := negb (present (beaten (label_of L l))).

  Definition r1b_complementary_pair_is_denied (m : literal * label) : option numeric :=
    match fst m with
    | (Negative p, xs) as l =>
        if is_stable && is_possible l && is_possible (Positive p, xs)
        then Some {| gives := denial A; needs := atoms_among [l; (Positive p, xs)]; blockers := [] |} else None
    | _ => None
    end.

  Definition residual (all : list found) : list numeric :=
    sorted instance_order
      (rev_append (omap r1b_complementary_pair_is_denied (members (roll L))) (omap r1a_open_instance_is_kept all)).
End instances.

Lemma in_omap {A B} (f : A → option B) xs y : In y (omap f xs) ↔ ∃ x, In x xs ∧ f x = Some y.
Proof. setoid_rewrite <- elem_of_list_In. apply elem_of_list_omap. Qed.

Lemma in_atoms_among A ls a : In a (atoms_among A ls) ↔ ∃ l, In l ls ∧ atom_of A l = Some a.
Proof. unfold atoms_among. by rewrite in_sorted, in_omap. Qed.

Definition plain_game : players := {| proponent := Strong; opponent := Strong; last_pass := false |}.

(** A set agrees with the well-founded model, as each complete model does. *)
Definition agrees (I : instance → Prop) (T : literal → Prop) : Prop := founded I ⊆ T ∧ T ⊆ Γ I (founded I).

Lemma gamma_agrees I T : agrees I T → agrees I (Γ I T).
Proof.
  intros [low high]. split; [|by apply derived_antitone].
  intros l W%(game_is_fixed Strong Strong Strong). by eapply derived_antitone.
Qed.

Lemma complete_agrees I T : complete I T → agrees I T.
Proof.
  intros H. pose proof (founded_is_least _ _ H). split; [done|]. intros l ?%(proj2 H). by eapply derived_antitone.
Qed.

Section transfer.
  Context P L all (played : is_played plain_game P L all).
  Notation I := (instances P).
  Notation W := (founded I).
  Notation A := (number_atoms L).
  Implicit Types (T U : literal → Prop) (t : N → Prop).

  Let cov := is_covered _ _ _ _ played.

  Lemma won_is_founded l : covered L l → present (won (label_of L l)) = true ↔ W l.
  Proof. apply (won_just_if_true _ _ _ _ _ _ cov), played. Qed.

  Lemma possible_is_derived l : covered L l → is_possible L l = true ↔ Γ I W l.
  Proof. unfold is_possible. rewrite negb_true_iff. apply (unbeaten_just_if_derived _ _ _ _ _ _ cov), played. Qed.

  Lemma covers_is_covered l : covers_literal L l = true → covered L l.
  Proof. intros ?. apply covers_covered; [done|left; apply played]. Qed.

  Lemma possible_is_member l : is_possible L l = true → In (l, label_of L l) (members (roll L)).
  Proof.
    unfold is_possible. intros H. apply in_members; [apply played|]. split; [|done].
    destruct (is_member L l) eqn:?; [done|]. by rewrite no_member in H.
  Qed.

  Lemma in_open_members l : In l (open_members L) ↔ is_open (label_of L l) = true.
  Proof.
    unfold open_members. rewrite in_rev_append, in_each. setoid_rewrite in_keep. split.
    - intros [([k a]&<-&[_ <-]%in_members&?)|[]]; [done|apply played].
    - intros O. left. exists (l, label_of L l). split_and!; try done. apply andb_true_iff in O as [_ ?].
      by apply possible_is_member.
  Qed.

  Lemma open_members_once : List.NoDup (open_members L).
  Proof.
    unfold open_members. rewrite rev_append_rev, app_nil_r, each_is_map, keep_is_filter. apply List.NoDup_rev.
    destruct (roll_is_tidy _ _ _ _ played) as [H _]. induction (members (roll L)) as [|m ms IH]; [constructor|].
    inversion H as [|? ? N ?]; subst. simpl. case_match; [|auto]. constructor; [|auto].
    intros (x&?&[? _]%filter_In)%in_map_iff. apply N, in_map_iff. eauto.
  Qed.

  Lemma in_atoms a l : In (a, l) (atoms A) ↔ atom_of A l = Some a.
  Proof.
    assert (E : ∀ b, In b (find (numbers A) l) ↔ In (b, l) (atoms A)).
    { intros b. simpl. rewrite in_group_by. split; [by intros ([]&?&<-&<-)|intros; by exists (b, l)]. }
    unfold atom_of. destruct (find (numbers A) l) as [|b rest]; [by rewrite <- E|].
    pose proof (proj1 (E b) (in_eq _ _)) as B. split; [|by intros [= <-]]. simpl in *. rewrite in_numbered in B |- *.
    intros H. f_equal. apply N2Nat.inj, (proj1 (NoDup_nth_error _) open_members_once); [apply nth_error_Some|]; congruence.
  Qed.

  Lemma atom_is_one a l k : atom_of A l = Some a → atom_of A k = Some a → l = k.
  Proof. rewrite <- !in_atoms. apply numbered_once. Qed.

  Lemma denial_is_no_atom l : atom_of A l ≠ Some (denial A).
  Proof. rewrite <- in_atoms. simpl. rewrite in_numbered, Nat2N.id. by rewrite (proj2 (nth_error_None _ _)). Qed.

  Lemma atom_just_if_open l : (∃ a, atom_of A l = Some a) ↔ is_open (label_of L l) = true.
  Proof. setoid_rewrite <- in_atoms. by rewrite <- in_open_members, in_unnumbered. Qed.

  Lemma atom_is_undefined l a : atom_of A l = Some a → covered L l ∧ ¬ W l ∧ Γ I W l.
  Proof.
    intros H. assert (is_open (label_of L l) = true) as [N Q]%andb_true_iff by (apply atom_just_if_open; eauto).
    assert (C : covered L l).
    { destruct (listed_are_covered _ _ _ _ played _ (possible_is_member l Q)) as [?|E]; [by apply covers_is_covered|].
      simpl in E. by rewrite E in N. }
    rewrite <- won_is_founded, <- possible_is_derived by done. by destruct (present (won _)).
  Qed.

  Lemma founded_or_atom l : covered L l → Γ I W l → W l ∨ ∃ a, atom_of A l = Some a.
  Proof.
    intros C. rewrite atom_just_if_open, <- won_is_founded, <- possible_is_derived by done.
    unfold is_open, is_possible. intros ->. destruct (present _); auto.
  Qed.

  (** * From sets of literals to sets of atoms, and back *)

  Definition view T (a : N) : Prop := ∃ l, atom_of A l = Some a ∧ T l.
  Definition lift t (l : literal) : Prop := W l ∨ ∃ a, atom_of A l = Some a ∧ t a.

  Lemma view_atom T l a : atom_of A l = Some a → view T a ↔ T l.
  Proof. intros H. split; [intros (k&K&?); by rewrite (atom_is_one _ _ _ H K)|by exists l]. Qed.

  Lemma lift_agrees t : agrees I (lift t).
  Proof. split; [by left|]. intros l [?|(a&(_&_&?)%atom_is_undefined&_)]; [by apply founded_is_complete|done]. Qed.

  Lemma view_lift t : t ⊆ view (λ _, True) → view (lift t) ≡ t.
  Proof.
    intros within a. split.
    - intros (l&H&[?|(b&?&?)]); [by apply atom_is_undefined in H as (_&[]&_)|congruence].
    - intros Ha. destruct (within a Ha) as (l&?&_). exists l. split; [done|right; eauto].
  Qed.

  Lemma lift_within t U : agrees I U → t ⊆ view U → lift t ⊆ U.
  Proof. intros [low _] H l [?|(a&E&?%H)]; [auto|by eapply view_atom]. Qed.

  Lemma view_within T U : (∀ l, covered L l) → agrees I T → agrees I U → view T ⊆ view U → T ⊆ U.
  Proof.
    intros whole [_ high] [low _] H l Hl. destruct (founded_or_atom l) as [?|[a E]]; auto.
    apply (view_atom _ _ _ E), H. by exists l.
  Qed.

  (** * The two Γ *)

  Context (is_stable : bool).
  Notation R := (residual L A is_stable all).

  Lemma in_residual r : In r R ↔
    (∃ m, In m (members (roll L)) ∧ r1b_complementary_pair_is_denied L A is_stable m = Some r) ∨
    ∃ f, In f all ∧ r1a_open_instance_is_kept A is_stable f = Some r.
  Proof. unfold residual. by rewrite in_sorted, in_rev_append, !in_omap. Qed.

  Lemma possible_premises_are_derived T ls : agrees I T → (∀ l, In l ls → covered L l ∧ is_possible L l = true) →
    (∀ l a, In l ls → atom_of A l = Some a → view (Γ I T) a) → ∀ l, In l ls → Γ I T l.
  Proof.
    intros [low _]%gamma_agrees H atoms l Hl. destruct (H l Hl) as [C D%possible_is_derived]; [|done].
    destruct (founded_or_atom l C D) as [?|[a E]]; [auto|]. eapply view_atom; eauto.
  Qed.

  Lemma follows_is_derived T a : (∀ l, is_stable = true → covered L l) → agrees I T → follows R (view T) a →
    view (Γ I T) a ∨ (a = denial A ∧ is_stable = true ∧ ¬ consistent (Γ I T)).
  Proof.
    intros whole H. induction 1 as [r Hr _ IH G].
    assert (atoms : ∀ ls, needs r = atoms_among A ls → ∀ l a, In l ls → atom_of A l = Some a → view (Γ I T) a).
    { intros ls E l a ? ?. destruct (IH a) as [?|[-> _]]; [rewrite E; apply in_atoms_among; eauto|done|].
      by destruct (denial_is_no_atom l). }
    clear IH. apply in_residual in Hr as [([[[|p| | | |] xs] ?]&_&E)|(f&F%(all_faithful _ _ _ _ _ _ cov)&E)]; try done.
    - unfold r1b_complementary_pair_is_denied in E. cbn [fst] in E. destruct (_ && _) eqn:B; [|done]. injection E as <-.
      apply andb_true_iff in B as [[? ?]%andb_true_iff ?]. right. split_and!; [done..|]. intros [_ C].
      apply (C (Negative p, xs) (Positive p, xs) eq_refl);
        (apply (possible_premises_are_derived T [(Negative p, xs); (Positive p, xs)]);
           [done|intros ? [<-|[<-|[]]]; auto|by apply atoms|simpl; auto]).
    - unfold r1a_open_instance_is_kept in E. destruct (is_unanswered f) eqn:U; [|done].
      apply andb_true_iff in U as [ps gs]. destruct (head_atom _ _ _) as [a|] eqn:Ha; [|done]. injection E as <-.
      assert (D : Γ I T (head (origin f))).
      { constructor; [apply F| |].
        - apply possible_premises_are_derived; [done| |by apply atoms]. intros l Hl.
          split; [by eapply premises_covered|]. apply (all_in ps). rewrite (premise_labels _ _ _ _ _ F). by apply in_map.
        - intros k K Tk. pose proof (proj2 H k Tk) as D.
          destruct (guard_labels _ _ _ _ _ F Strong (or_introl eq_refl)) as [E _].
          destruct (E k K (derived_has_rule _ _ _ _ D)) as [C N%(all_in gs)].
          destruct (founded_or_atom k C D) as [Wk|[b B]]; [by rewrite (proj2 (won_is_founded k C) Wk) in N|].
          apply (G b); [|by exists k]. apply in_atoms_among. exists k. split; [|done].
          apply strong_guards, (assumed_negations _ _ _ _ _ F) in K as [_ [?|[? un]]]; [done|].
          apply possible_is_derived in D; [|done]. unfold is_possible in D. by rewrite un in D. }
      unfold head_atom in Ha. destruct (is_stable && _) eqn:S; [right|left; by exists (head (origin f))].
      apply andb_true_iff in S as [? E%bool_decide_eq_true]. injection Ha as <-. rewrite E in D. split_and!; [done..|].
      by intros [].
  Qed.

  Lemma derived_follows T l : agrees I T → ¬ follows R (view T) (denial A) → Γ I T l → covered L l →
    ∀ a, head_atom A is_stable l = Some a → follows R (view T) a.
  Proof.
    intros H calm. induction 1 as [i Hi D IH G]. intros C a Ha.
    assert (possible : ∀ p, In p (premises i) → covered L p → is_possible L p = true).
    { intros p ?%D ?. by apply possible_is_derived, (gamma_agrees _ _ H). }
    destruct (none_left_out _ _ _ _ _ _ cov i Hi C) as [(f&Hf&<-)|[p t Hp Cp E _|k t ? ? E _ _|? (E&_)%in_for_all_spec]].
    2: { specialize (possible p Hp Cp). unfold is_possible in possible. by rewrite E in possible. }
    2: { destruct (G k); [by left|]. apply H, won_is_founded; [done|by rewrite E]. }
    2: { unfold head_atom in Ha. rewrite bool_decide_eq_false_2, andb_false_r in Ha by done. rewrite before_never in E.
         apply atom_is_undefined in Ha as (_&[]&_). by apply won_is_founded. }
    pose proof (all_faithful _ _ _ _ _ _ cov f Hf) as F. apply (follow _ _ (remainder A f a)).
    - apply in_residual. right. exists f. split; [done|]. unfold r1a_open_instance_is_kept. rewrite Ha.
      enough (is_unanswered f = true) as -> by done. apply andb_true_iff. split; apply forallb_forall.
      + rewrite (premise_labels _ _ _ _ _ F). intros ? (p&<-&?)%in_map_iff. apply possible; [|eapply premises_covered]; done.
      + intros ? [(k&K&?&<-)|[? ->]]%(guard_labels _ _ _ _ _ F Strong (or_introl eq_refl)); [|done].
        destruct (present (won (label_of L k))) eqn:E; [|done]. destruct (G k K). by apply H, won_is_founded.
    - intros b (p&Hp&B)%in_atoms_among. specialize (IH p Hp (premises_covered _ _ _ _ _ F p Hp)).
      unfold head_atom in IH. destruct (is_stable && _); [by destruct calm; apply IH|auto].
    - intros b (k&K%(negations_assumed _ _ _ _ _ F)%strong_guards&B)%in_atoms_among. rewrite (view_atom T _ _ B). auto.
  Qed.

  Context (whole : ∀ l, is_stable = true → covered L l).

  Lemma derived_atom_follows T a : agrees I T → ¬ follows R (view T) (denial A) → view (Γ I T) a → follows R (view T) a.
  Proof.
    intros H calm (l&E&D). pose proof (derived_follows T l H calm D (proj1 (atom_is_undefined _ _ E))) as F.
    unfold head_atom in F. destruct (is_stable && _); [by destruct calm; apply F|auto].
  Qed.

  Theorem gamma_commutes T : agrees I T → (is_stable = true → consistent (Γ I T)) → follows R (view T) ≡ view (Γ I T).
  Proof.
    intros H ?. assert (sound : follows R (view T) ⊆ view (Γ I T)) by (intros a F%follows_is_derived; tauto || done).
    intros a. split; [apply sound|]. apply derived_atom_follows; [done|]. intros (l&?&_)%sound. by eapply denial_is_no_atom.
  Qed.

  Theorem no_denial_is_consistent T : is_stable = true → agrees I T → ¬ follows R (view T) (denial A) → consistent (Γ I T).
  Proof.
    intros S H calm. split.
    { intros D. apply calm, (derived_follows T falsum); auto. unfold head_atom. by rewrite S, bool_decide_eq_true_2. }
    enough (∀ p xs, Γ I T (Negative p, xs) → ¬ Γ I T (Positive p, xs)) as N.
    { intros [[] xs] k [= <-] ? ?; by eapply N. }
    intros p xs Dn Dp. assert (possible : ∀ l, Γ I T l → is_possible L l = true).
    { intros l ?. apply possible_is_derived; [auto|by apply (gamma_agrees _ _ H)]. }
    apply calm, (follow _ _ {| gives := denial A; needs := atoms_among A [(Negative p, xs); (Positive p, xs)]; blockers :=
      [] |}); [| |done].
    - apply in_residual. left. eexists. split; [apply possible_is_member, possible, Dn|].
      unfold r1b_complementary_pair_is_denied. cbn [fst]. by rewrite S, !possible.
    - intros a (l&Hl&?)%in_atoms_among. apply derived_atom_follows; [done..|]. exists l. by destruct Hl as [<-|[<-|[]]].
  Qed.
End transfer.
