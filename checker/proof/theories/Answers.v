(** The conditions V1a to V3, for the semantics with one model. *)

From Disputa Require Export Play.

Definition players_of (s : single) : players :=
  match s with
  | WellFounded => {| proponent := Strong; opponent := Seminormal; last_pass := false |}
  | UndercutsOnly => {| proponent := Strong; opponent := Strong; last_pass := true |}
  | Dung => {| proponent := Seminormal; opponent := Seminormal; last_pass := false |}
  | Graded p o => {| proponent := p; opponent := o; last_pass := false |}
  end.

Definition verdict_of (yes no : bool) : verdict := if yes then if no then Both else True_ else if no then False_ else Undefined.

Definition constant_leaf (s : shape operand) : option term := match s with Is (Constant t) => Some t | _ => None end.

Definition is_asked (p : pattern operand) (l : literal) : bool :=
  match pair_pattern p l with Some qs => present (bind [] qs) | None => false end.

Lemma is_asked_spec p l : is_asked p l = true ↔ ∃ σ, matches (value σ) p l.
Proof.
  unfold is_asked. setoid_rewrite pair_pattern_spec. destruct (pair_pattern p l) as [qs|]; simpl; [|naive_solver].
  rewrite present_true. split.
  - intros [e ?]. exists (total e). apply (bind_spec _ _ []). eauto using total_extends.
  - intros [σ ?]. destruct (proj2 (bind_spec σ qs [])) as (?&?&_); [done|eauto].
Qed.

Section answers.
  Context (s : single) (P : program) (L : listing).

  Definition is_held (a : label) : bool := present (won a).

  Definition is_lost (a : label) : bool :=
    if last_pass (players_of s) then negb (present (in_last_pass a)) else present (beaten a).

  Definition verdict_on (negated : bool) (a : label) : verdict :=
    if negated then verdict_of (is_lost a) (is_held a) else verdict_of (is_held a) (is_lost a).

  Definition v2b_grade_rests_on_a_covered_complement (l : literal) (a : label) : result grade :=
    let! contradicted :=
      match complement l with
      | Some k => require vouches_for L k else V2b in Ok (is_held (label_of L k))
      | None => Ok (bool_decide (l = falsum))
      end in
    Ok (if contradicted : bool then Contradictory else if is_lost a then BasedOnContradiction else NonContradictory).

  Definition answer_on (negated : bool) (m : literal * label) : result (list answer) :=
    let (l, a) := m in
    let with_grade g := Ok [{| negated := negated; subject := l; says := verdict_on negated a; graded := g |}] in
    if match s with Graded _ _ => negb negated && is_held a | _ => false end
    then let! g := v2b_grade_rests_on_a_covered_complement l a in with_grade (Some g)
    else with_grade None.

  Definition v2a_members_that_are_not_false_are_listed (asked : literal → bool) : result (list answer) :=
    gather (answer_on false) (keep (λ m, asked (fst m) && (is_held (snd m) || negb (is_lost (snd m)))) (members (roll L))).

  Definition answer_query (q : query) : result (list answer) :=
    match q with
    | Ground negated l => require vouches_for L l else V1a in answer_on negated (l, label_of L l)
    | Open p =>
        require vouches L (fst p) (map constant_leaf (snd p)) else V1a in
        v2a_members_that_are_not_false_are_listed (is_asked p)
    end.

  Definition answer_all (qs : list query) : result (list answer) :=
    if is_nil qs
    then require c7_whole_program_is_covered is_visible P L else C7 in
         v2a_members_that_are_not_false_are_listed (λ l, is_visible (fst l))
    else gather answer_query qs.

  (** * The answers are true *)

  Context all (played : is_played (players_of s) P L all).
  Notation I := (instances P).
  Notation M := (the_model s I).

  Lemma labels_give_the_model l : covered L l →
    (is_held (label_of L l) = true ↔ is_true M l) ∧ (is_lost (label_of L l) = true ↔ is_false M l).
  Proof.
    intros C. destruct played as [_ _ _ _ cov ok].
    pose proof (won_just_if_true _ _ _ _ _ _ cov ok l C) as W.
    pose proof (unbeaten_just_if_derived _ _ _ _ _ _ cov ok l C) as B.
    pose proof (λ E, passed_just_if_derived _ _ _ _ _ _ cov ok l E C) as S.
    unfold is_held, is_lost. rewrite W. clear cov ok played W. destruct s as [| | |p o].
    - split; [done|]. rewrite <- not_false_iff_true. exact (not_iff_compat B).
    - split; [done|]. simpl. rewrite negb_true_iff, <- not_true_iff_false. exact (not_iff_compat (S eq_refl)).
    - split; [symmetry; apply dung_may_be_played_seminormally|]. simpl. rewrite <- not_false_iff_true, B.
      apply not_iff_compat, derived_equal. intros k. symmetry. apply dung_may_be_played_seminormally.
    - simpl last_pass. cbv iota. rewrite <- not_false_iff_true, B. by destruct p, o.
  Qed.

  Lemma verdict_is_right n l : covered L l → has_verdict (One s) I n l (verdict_on n (label_of L l)).
  Proof.
    intros [T F]%labels_give_the_model. unfold has_verdict, verdict_on.
    destruct n, (is_held _), (is_lost _); simpl; intuition congruence.
  Qed.

  Lemma grade_is_right l g : covered L l → is_held (label_of L l) = true →
    v2b_grade_rests_on_a_covered_complement l (label_of L l) = Ok g → has_grade M l g.
  Proof.
    intros [T F]%labels_give_the_model held H. unfold v2b_grade_rests_on_a_covered_complement in H.
    destruct (match complement l with Some _ => _ | None => _ end) as [c|] eqn:E; [|done]. injection H as <-.
    assert (c = true ↔ l = falsum ∨ ∃ k, complement l = Some k ∧ is_true M k) as C.
    { clear T F. destruct (complement l) as [k|] eqn:K; passed E; injection E as <-.
      - rewrite (proj1 (labels_give_the_model k Heqb)). split; [eauto|]. by intros [->|(?&[= <-]&?)].
      - rewrite bool_decide_eq_true. split; [auto|]. by intros [?|(?&[=]&_)]. }
    split; [by apply T|]. clear E T. destruct c; [by apply C|]. destruct (is_lost _); rewrite <- C, <- F; done.
  Qed.

  Definition is_right (a : answer) : Prop :=
    has_verdict (One s) I (negated a) (subject a) (says a) ∧ ∀ g, graded a = Some g → has_grade M (subject a) g.

  Definition is_answered (answers : list answer) (n : bool) (l : literal) : Prop :=
    ∃ a, In a answers ∧ negated a = n ∧ subject a = l.

  Lemma answer_is_right n l answers : covered L l → answer_on n (l, label_of L l) = Ok answers →
    (∀ a, In a answers → is_right a) ∧ is_answered answers n l.
  Proof.
    intros C H. pose proof (verdict_is_right n l C). unfold answer_on in H.
    destruct (match s with Graded _ _ => _ | _ => _ end) eqn:G; passed H; injection H as <-;
      (split; [intros ? [<-|[]]; split; [done|]|eexists; split; [by left|done]]); [|done].
    intros ? [= <-]. apply grade_is_right; [done| |done]. clear -G. destruct s; try done. by apply andb_true_iff in G as [].
  Qed.

  Definition lists (answers : list answer) (l : literal) : Prop :=
    is_answered answers false l ∨ has_verdict (One s) I false l False_.

  Lemma listing_is_right asked answers : (∀ l, asked l = true → covered L l) →
    v2a_members_that_are_not_false_are_listed asked = Ok answers →
    (∀ a, In a answers → is_right a) ∧ ∀ l, asked l = true → lists answers l.
  Proof.
    intros C H. pose proof (in_members L (roll_is_tidy _ _ _ _ played)) as member. split.
    - intros a ([l ?]&?&[[_ <-]%member [? _]%andb_true_iff]%in_keep&E&?)%(gather_sound _ H).
      eapply answer_is_right in E as [? _]; auto.
    - intros l A. destruct (is_held (label_of L l) || negb (is_lost (label_of L l))) eqn:N.
      + left. destruct (gather_complete _ H (x := (l, label_of L l))) as (?&E&?).
        2: { apply answer_is_right in E as [_ (a&?&?)]; [exists a|]; auto. }
        apply in_keep. simpl. rewrite A, member. split; [|done]. split; [|done].
        destruct (is_member L l) eqn:?; [done|]. rewrite no_member in N by done. unfold is_lost in N. by destruct (last_pass _).
      + right. pose proof (verdict_is_right false l (C l A)) as V. unfold verdict_on in V.
        by destruct (is_held _), (is_lost _).
  Qed.

  Lemma open_query_is_covered p l : vouches L (fst p) (map constant_leaf (snd p)) = true → is_asked p l = true → covered L l.
  Proof.
    destruct l as [q xs]. intros V [σ [E F]]%is_asked_spec. simpl in *. subst. eapply vouches_for_each; [done|].
    clear V. induction F as [|? ? ? ? [|[]|]]; constructor; naive_solver.
  Qed.

  Definition is_settled (answers : list answer) (q : query) : Prop :=
    match q with
    | Ground n l => covered L l ∧ is_answered answers n l
    | Open p => ∀ σ l, matches (value σ) p l → lists answers l
    end.

  Lemma query_is_answered q answers : answer_query q = Ok answers → (∀ a, In a answers → is_right a) ∧ is_settled answers q.
  Proof.
    destruct q as [n l|p]; cbn [answer_query]; intros H; (destruct (vouches_for _ _) eqn:V || destruct (vouches _ _ _) eqn:V);
      try done.
    - by apply answer_is_right in H as [? ?].
    - apply listing_is_right in H as [? H]; [|eauto using open_query_is_covered].
      split; [done|]. intros σ l ?. apply H, is_asked_spec. eauto.
  Qed.

  Lemma all_are_answered qs answers : answer_all qs = Ok answers →
    (∀ a, In a answers → is_right a) ∧ (∀ q, In q qs → is_settled answers q) ∧
    (qs = [] → ∀ l, is_visible (fst l) = true → lists answers l).
  Proof.
    unfold answer_all. destruct (is_nil qs) eqn:N; intros H.
    - apply is_nil_true in N as ->. destruct (c7_whole_program_is_covered _ P L) eqn:whole; [|done].
      apply listing_is_right in H as [? ?]; [done|]. intros l V.
      apply covers_covered; [by eapply everything_is_covered|right; intros p E; by rewrite E in V].
    - split_and!; [| |by intros ->].
      + intros a (q&?&_&[? _]%query_is_answered&?)%(gather_sound _ H). auto.
      + intros q (some&[_ S]%query_is_answered&within)%(gather_complete _ H).
        assert (∀ n l, is_answered some n l → is_answered answers n l) by (intros ? ? (a&?&?); exists a; auto).
        destruct q; [destruct S; split; auto|]. intros σ l [?|?]%S; [left|right]; auto.
  Qed.
End answers.

Definition v3_stated_verdicts_are_proved (st : statement) (proved : list verdict) : bool := bool_decide (stated st = proved).

Definition check_one_model (s : single) (st : statement) (e : evidence) : result report :=
  require match rest e with Nothing => true | _ => false end else V1b in
  let! pos := play (players_of s) (source st) e in
  let L := tables pos in
  let! answers := answer_all s (source st) L (queries st) in
  require v3_stated_verdicts_are_proved st (map (λ q, verdict_on s (fst q) (label_of L (snd q))) (ground_queries st)) else V3 in
  Ok (Answers answers).

Theorem one_model_is_sound s st e r : under st = One s → check_one_model s st e = Ok r → true_report st r.
Proof.
  intros U H. unfold check_one_model in H. cbv zeta in H. passed H. injection H as <-.
  apply play_is_sound in Heqr0 as played. eapply all_are_answered in Heqr1 as (right&settled&whole); [|done].
  apply bool_decide_eq_true in Heqb0. unfold true_report, true_answer. rewrite U, Heqb0. split_and!.
  - apply Forall2_fmap_r, Forall_Forall2_diag, List.Forall_forall. intros ? ([n l|]&Q&E)%in_flat_map; [|done].
    destruct E as [<-|[]]. eapply verdict_is_right; [done|]. apply (settled _ Q).
  - intros x [? ?]%right. eauto.
  - intros n l Q. apply (settled _ Q).
  - intros l [[? ?]|(p&σ&Q&?)]; [by apply whole|by apply (settled _ Q σ)].
Qed.
