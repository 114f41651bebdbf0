(** The conditions S1 to S5b, and why the steps that meet them give the least fixpoint. *)

From Disputa Require Export Fixpoints Evidence.

Record players := { proponent : kind; opponent : kind; last_pass : bool }.

Definition uses (g : players) (k : kind) : Prop :=
  k = Strong ∨ k = proponent g ∨ k = opponent g ∨ (k = Seminormal ∧ last_pass g = true).

(** An instance that coverage has found, with the labels of its head, its premises and its guards.
    [negations] has those of its [not] literals that can be members. *)
Record found := {
  origin : instance; negations : list literal;
  of_head : label; of_premises : list label;
  of_negations : list label; of_complement : list label; of_denied : list label }.

Definition of_guards (k : kind) (f : found) : list label :=
  match k with
  | Strong => of_negations f
  | Seminormal => of_complement f ++ of_negations f
  | Weak => of_denied f ++ of_complement f ++ of_negations f
  end.

(** Every step is before [None], which is never. *)
Definition before (step limit : option N) : bool :=
  match step, limit with Some s, Some t => (s <? t)%N | Some _, None => true | None, _ => false end.

Section conditions.
  Context (g : players).

  Definition wins_before (limit : option N) (f : found) : bool :=
    forallb (λ a, before (won a) limit) (of_premises f) &&
    forallb (λ a, before (beaten a) limit) (of_guards (proponent g) f).

  Definition derives_before (k : kind) (step : label → option N) (limit : option N) (f : found) : bool :=
    forallb (λ a, before (step a) limit) (of_premises f) && forallb (λ a, negb (present (won a))) (of_guards k f).

  Definition s1_won_literal_has_an_instance (a : label) (its : list found) : bool :=
    negb (present (won a)) || existsb (wins_before (won a)) its.

  Definition s2_beaten_head_is_answered (f : found) : bool :=
    match beaten (of_head f) with
    | None => true
    | Some s => existsb (λ a, before (won a) (Some s)) (of_guards (opponent g) f) ||
                existsb (λ a, before (beaten a) (Some (N.succ s))) (of_premises f)
    end.

  Definition s3_no_win_is_withheld (f : found) : bool := present (won (of_head f)) || negb (wins_before None f).

  Definition has_derivation (k : kind) (step : label → option N) (a : label) (its : list found) : bool :=
    negb (present (step a)) || existsb (derives_before k step (step a)) its.

  Definition s4_derived_literal_has_an_instance := has_derivation (opponent g) reached.

  Definition s5a_last_pass_has_instances (a : label) (its : list found) : bool :=
    negb (last_pass g) || has_derivation Seminormal in_last_pass a its.

  Definition s5b_last_pass_is_closed (f : found) : bool :=
    negb (last_pass g) || present (in_last_pass (of_head f)) || negb (derives_before Seminormal in_last_pass None f).

  Definition is_in_for_all (limit : option N) (a : label) : bool :=
    before (won a) limit && before (reached a) limit && (negb (last_pass g) || before (in_last_pass a) limit).

  Definition check_strategy (judged : list (literal * label)) (all : list found) : result unit :=
    require forallb s2_beaten_head_is_answered all else S2 in
    require forallb s3_no_win_is_withheld all else S3 in
    require forallb s5b_last_pass_is_closed all else S5b in
    let by_head := group_by (λ f, head (origin f)) id all in
    let cases := each (λ m, (snd m, find by_head (fst m))) judged in
    require forallb (λ c, s1_won_literal_has_an_instance (fst c) (snd c)) cases else S1 in
    require forallb (λ c, s4_derived_literal_has_an_instance (fst c) (snd c)) cases else S4 in
    require forallb (λ c, s5a_last_pass_has_instances (fst c) (snd c)) cases else S5a in
    Ok tt.
End conditions.

Lemma before_step step t : before step (Some t) = true ↔ ∃ s, step = Some s ∧ (s < t)%N.
Proof. destruct step; simpl; rewrite ?N.ltb_lt; naive_solver. Qed.

Lemma before_never step : before step None = present step.
Proof. by destruct step. Qed.

Lemma present_true {A} (o : option A) : present o = true ↔ ∃ a, o = Some a.
Proof. destruct o; naive_solver. Qed.

Lemma reached_unless_beaten a : present (reached a) = negb (present (beaten a)).
Proof. unfold reached, beaten. by destruct (opposed a). Qed.

Lemma in_for_all_spec g limit a : is_in_for_all g limit a = true →
  before (won a) limit = true ∧ beaten a = None ∧ (last_pass g = true → before (in_last_pass a) limit = true).
Proof.
  intros [[? R]%andb_true_iff L]%andb_true_iff. split_and!; [done| |intros E; by rewrite E in L].
  unfold reached, beaten in *. by destruct (opposed a).
Qed.

(** * What coverage must show *)

Section coverage.
  Context (g : players) (I : instance → Prop) (covered : literal → Prop) (label_of : literal → label).

  Definition has_rule (l : literal) : Prop := ∃ i, I i ∧ head i = l.

  Lemma derived_has_rule k S l : derived k I S l → has_rule l.
  Proof. intros [i]. by exists i. Qed.

  (** The labels of some guards. A guard with no rule may be left out, and one that is no member added. *)
  Definition stand_for (labels : list label) (G : literal → Prop) : Prop :=
    (∀ k, G k → has_rule k → covered k ∧ In (label_of k) labels) ∧
    (∀ a, In a labels → (∃ k, G k ∧ covered k ∧ label_of k = a) ∨ ∃ floor, a = unlisted floor).

  Definition is_unlisted (l : literal) : Prop := ∃ floor, label_of l = unlisted floor.

  Record faithful (f : found) : Prop := {
    is_instance : I (origin f);
    head_label : of_head f = label_of (head (origin f));
    premise_labels : of_premises f = map label_of (premises (origin f));
    premises_covered : ∀ p, In p (premises (origin f)) → covered p;
    guard_labels : ∀ k, uses g k → stand_for (of_guards k f) (guards k (origin f));
    negations_assumed : ∀ k, In k (negations f) → assumes (assumptions (origin f)) k;
    assumed_negations : ∀ k, assumes (assumptions (origin f)) k → covered k ∧ (In k (negations f) ∨ is_unlisted k) }.

  Definition in_time (i : instance) (t : N) : Prop := ∀ s, beaten (label_of (head i)) = Some s → (t ≤ s)%N.

  (** Why an instance need not be found. The last two are for the rules of an aggregate. *)
  Inductive is_spared (i : instance) : Prop :=
    | premise_is_out p t : In p (premises i) → covered p → label_of p = unlisted t → in_time i t → is_spared i
    | guard_is_in k t : assumes (assumptions i) k → covered k → won (label_of k) = Some t →
        present (beaten (label_of k)) = false → in_time i (N.succ t) → is_spared i
    | head_is_in : head i ≠ falsum → is_in_for_all g None (label_of (head i)) = true → is_spared i.

  Record coverage (judged : list (literal * label)) (all : list found) : Prop := {
    all_faithful : ∀ f, In f all → faithful f;
    none_left_out : ∀ i, I i → covered (head i) → (∃ f, In f all ∧ origin f = i) ∨ is_spared i;
    members_judged : ∀ l, covered l → In (l, label_of l) judged ∨ is_unlisted l }.

  (** * The steps are right *)

  Context judged all (is_covered : coverage judged all) (checked : check_strategy g judged all = Ok tt).

  Notation T := (is_true (game (proponent g) (opponent g) (opponent g) I)).
  Notation Γo := (derived (opponent g) I).

  Let uses_proponent : uses g (proponent g). Proof. unfold uses. auto. Qed.
  Let uses_opponent : uses g (opponent g). Proof. unfold uses. auto. Qed.

  Lemma instance_passes f : In f all →
    s2_beaten_head_is_answered g f = true ∧ s3_no_win_is_withheld g f = true ∧ s5b_last_pass_is_closed g f = true.
  Proof. intros F. pose proof checked as H. unfold check_strategy in H. passed H. split_and!; by eapply all_in. Qed.

  Lemma member_passes l : covered l → ∃ its, (∀ f, In f its → In f all ∧ head (origin f) = l) ∧
    s1_won_literal_has_an_instance g (label_of l) its = true ∧
    s4_derived_literal_has_an_instance g (label_of l) its = true ∧
    s5a_last_pass_has_instances g (label_of l) its = true.
  Proof.
    intros [J|[floor ->]]%(members_judged _ _ is_covered).
    2: { exists []. unfold s5a_last_pass_has_instances. by destruct (last_pass g). }
    pose proof checked as H. unfold check_strategy in H. cbv zeta in H. passed H.
    set (its := find (group_by (λ f, head (origin f)) id all) l). exists its.
    split; [intros f (?&?&?&<-)%in_group_by; done|].
    split_and!; lazymatch goal with E : forallb (λ c, ?test _ _) _ = true |- ?test _ _ = true =>
      apply (all_in E (label_of l, its)), in_each; by exists (l, label_of l) end.
  Qed.

  Lemma premise_label f p : faithful f → In p (premises (origin f)) → In (label_of p) (of_premises f).
  Proof. intros F ?. rewrite (premise_labels _ F). by apply in_map. Qed.

  Lemma labelled_premise f a : faithful f → In a (of_premises f) →
    ∃ p, In p (premises (origin f)) ∧ covered p ∧ label_of p = a.
  Proof. intros F. rewrite (premise_labels _ F). intros (p&?&?)%in_map_iff. eauto using premises_covered. Qed.

  (** By induction on the step: what is won is true, and the opponent cannot derive what is beaten. *)
  Lemma steps_are_sound s :
    (∀ l, covered l → won (label_of l) = Some s → T l) ∧ (∀ l, covered l → beaten (label_of l) = Some s → ¬ Γo T l).
  Proof.
    induction s as [s IH] using (well_founded_induction N.lt_wf_0). split.
    - intros l C W. destruct (member_passes l C) as (its&own&H&_).
      unfold s1_won_literal_has_an_instance in H. rewrite W in H.
      apply existsb_exists in H as (f&[F%(all_faithful _ _ is_covered) <-]%own&[ps gs]%andb_true_iff).
      apply game_is_fixed. constructor; [apply F| |].
      + intros p P. apply (game_is_fixed _ _ (opponent g)).
        destruct (proj1 (before_step _ _) (all_in ps _ (premise_label _ _ F P))) as (t&?&?).
        eapply IH; eauto using premises_covered.
      + intros k G D. destruct (guard_labels _ F _ uses_proponent) as [E _].
        destruct (E k) as [? (t&?&?)%(all_in gs)%before_step]; [done|by eapply derived_has_rule|].
        by eapply (proj2 (IH t _) k). Unshelve. done.
    - intros l C B D. assert (∃ t, beaten (label_of l) = Some t ∧ (t ≤ s)%N) as (t&B'&early) by eauto using N.le_refl.
      clear B. revert t C B' early. induction D as [i Hi _ IHD G]. intros t C B early.
      destruct (none_left_out _ _ is_covered i Hi C) as [(f&A&<-)|[p u P ? E time|k u ? ? ? _ time|_ (_&?&_)%in_for_all_spec]].
      2: { apply (IHD p P u); [done|by rewrite E|]. apply time in B. lia. }
      2: { apply (G k); [by left|]. apply time in B. apply (IH u); [lia|done..]. }
      2: congruence.
      pose proof (all_faithful _ _ is_covered f A) as F. destruct (instance_passes f A) as (H&_).
      unfold s2_beaten_head_is_answered in H. rewrite (head_label _ F), B in H.
      apply orb_true_iff in H as [H|H]; apply existsb_exists in H as (a&inside&(u&?&?)%before_step).
      + apply (guard_labels _ F _ uses_opponent) in inside as [(k&?&?&<-)|[? ->]]; [|done].
        apply (G k); [done|]. apply (IH u); [lia|done..].
      + apply labelled_premise in inside as (p&P&?&<-); [|done]. apply (IHD p P u); [done..|lia].
  Qed.

  Lemma won_is_true l : covered l → present (won (label_of l)) = true → T l.
  Proof. intros ? [s ?]%present_true. by eapply steps_are_sound. Qed.

  (** The most that can be true, for all that the evidence says. *)
  Definition unrefuted (l : literal) : Prop := has_rule l ∧ (covered l → present (won (label_of l)) = true).

  Lemma derivations_are_sound k step : uses g k →
    (∀ l, covered l → ∃ its, (∀ f, In f its → In f all ∧ head (origin f) = l) ∧
                             has_derivation k step (label_of l) its = true) →
    ∀ l, covered l → present (step (label_of l)) = true → derived k I unrefuted l.
  Proof.
    intros used passes l C [s S]%present_true. revert l C S.
    induction s as [s IH] using (well_founded_induction N.lt_wf_0). intros l C S.
    destruct (passes l C) as (its&own&H). unfold has_derivation in H. rewrite S in H.
    apply existsb_exists in H as (f&[F%(all_faithful _ _ is_covered) <-]%own&[ps gs]%andb_true_iff).
    constructor; [apply F| |].
    - intros p P. destruct (proj1 (before_step _ _) (all_in ps _ (premise_label _ _ F P))) as (t&?&?).
      eapply IH; eauto using premises_covered.
    - intros x G [R W]. destruct (guard_labels _ F _ used) as [E _].
      destruct (E x G R) as [Cx never%(all_in gs)]. by rewrite (W Cx) in never.
  Qed.

  Lemma unbeaten_is_derived l : covered l → present (beaten (label_of l)) = false → Γo unrefuted l.
  Proof.
    intros C B. apply (derivations_are_sound _ reached); [done| |done|by rewrite reached_unless_beaten, B].
    intros x (its&?&_&?&_)%member_passes. eauto.
  Qed.

  Lemma true_is_unrefuted : T ⊆ unrefuted.
  Proof.
    apply game_is_least. intros l D. split; [by eapply derived_has_rule|]. induction D as [i Hi _ IH G]. intros C.
    destruct (none_left_out _ _ is_covered i Hi C) as [(f&A&<-)|[p u P Cp E _|k u ? ? _ ? _|_ (W&_)%in_for_all_spec]].
    2: { specialize (IH p P Cp). by rewrite E in IH. }
    2: { destruct (G k); [by left|by apply unbeaten_is_derived]. }
    2: by rewrite <- before_never.
    pose proof (all_faithful _ _ is_covered f A) as F. destruct (instance_passes f A) as (_&H&_).
    unfold s3_no_win_is_withheld in H. rewrite (head_label _ F) in H.
    enough (wins_before g None f = true) as W by by rewrite W, orb_false_r in H.
    apply andb_true_iff. split; apply forallb_forall; intros a inside; rewrite before_never.
    - apply labelled_premise in inside as (p&?&?&<-); auto.
    - apply (guard_labels _ F _ uses_proponent) in inside as [(k&?&?&<-)|[? ->]]; [|done].
      destruct (present (beaten (label_of k))) eqn:B; [done|]. destruct (G k); auto using unbeaten_is_derived.
  Qed.

  Theorem won_just_if_true l : covered l → present (won (label_of l)) = true ↔ T l.
  Proof. intros C. split; [by apply won_is_true|]. intros [_ ?]%true_is_unrefuted. auto. Qed.

  Theorem unbeaten_just_if_derived l : covered l → present (beaten (label_of l)) = false ↔ Γo T l.
  Proof.
    intros C. split; [intros; eapply derived_antitone; [apply true_is_unrefuted|by apply unbeaten_is_derived]|].
    intros D. destruct (beaten (label_of l)) as [s|] eqn:B; [|done]. by destruct (proj2 (steps_are_sound s) l).
  Qed.

  Theorem passed_just_if_derived l : last_pass g = true → covered l →
    present (in_last_pass (label_of l)) = true ↔ Γs I T l.
  Proof.
    intros L C. assert (used : uses g Seminormal) by (unfold uses; auto). split.
    - intros P. eapply derived_antitone; [apply true_is_unrefuted|].
      apply (derivations_are_sound _ in_last_pass); [done| |done..].
      intros x (its&?&_&_&H)%member_passes. unfold s5a_last_pass_has_instances in H. rewrite L in H. eauto.
    - intros D. induction D as [i Hi _ IH G].
      destruct (none_left_out _ _ is_covered i Hi C) as [(f&A&<-)|[p u P Cp E _|k u ? ? ? _ _|_ (_&_&W)%in_for_all_spec]].
      2: { specialize (IH p P Cp). by rewrite E in IH. }
      2: { destruct (G k); [by left|by eapply steps_are_sound]. }
      2: { rewrite <- before_never. auto. }
      pose proof (all_faithful _ _ is_covered f A) as F. destruct (instance_passes f A) as (_&_&H).
      unfold s5b_last_pass_is_closed in H. rewrite (head_label _ F), L in H.
      enough (derives_before Seminormal in_last_pass None f = true) as W by by rewrite W, orb_false_r in H.
      apply andb_true_iff. split; apply forallb_forall; intros a inside.
      + rewrite before_never. apply labelled_premise in inside as (p&?&?&<-); auto.
      + apply (guard_labels _ F _ used) in inside as [(k&?&?&<-)|[? ->]]; [|done].
        destruct (present (won (label_of k))) eqn:W; [|done]. destruct (G k); auto using won_is_true.
  Qed.
End coverage.
