(** Queries where there are several models: the conditions R8a to R8f. *)

From Disputa Require Export Models Answers.

Section checks.
  Context (B : board) (credulous : bool) (negated : bool) (l : literal).

  Definition its_atom : option N := atom_of (its_atoms B) l.

  Definition holds_by_the_strategy : bool :=
    let a := label_of (its_tables B) l in present (if negated then beaten a else won a).

  Definition holds_in (m : valuation) : bool :=
    match its_atom with
    | Some a => if negated then negb (has (possible m) a) else has (held m) a
    | None => holds_by_the_strategy
    end.

  Definition possibly (a : N) : variable := in_copy (wants_stable B) true a.

  (** H, if the query is about an atom. *)
  Definition that_it_holds : list lit :=
    match its_atom with Some a => [if negated then Neg (possibly a) else Pos (IsTrue a)] | None => [] end.

  (** S, and the goal with that unit. *)
  Definition as_sought : list lit := if credulous then that_it_holds else map negate that_it_holds.
  Definition sought : list clause → goal := demand as_sought.

  Definition if_found : verdict := if credulous then Yes else No.
  Definition if_refuted : verdict := if credulous then No else Yes.

  Definition r8a_strategy_decides (c : claim) : result (verdict * list goal) :=
    match c with Decided => Ok (if holds_by_the_strategy then Yes else No, []) | _ => Rejected R8 end.

  Definition r8b_stable_claim (c : claim) : result (verdict * list goal) :=
    let refuted := Ok (if_refuted, if present its_atom || eqb holds_by_the_strategy credulous then [sought []] else []) in
    match c, credulous with
    | ByModel column, _ => let! m := read_model B column in require eqb (holds_in m) credulous else R8 in Ok (if_found, [])
    | Refuted [], true => refuted
    | Refuted [column], false => let! _ := read_model B column in refuted
    | Refuted [], false => Ok (Vacuous, [demand [] []])
    | _, _ => Rejected R8
    end.

  Definition r8c_semi_stable_claim only (query : N) (c : claim) : result (verdict * list goal) :=
    match c with
    | ByModel column =>
        let! m := read_model B column in
        require eqb (holds_in m) credulous else R8 in Ok (if_found, best B (SemiStable only) m)
    | Refuted columns =>
        let! ms := traverse (read_model B) columns in Ok (if_refuted, [demand_undominated B only query as_sought (λ _, []) ms])
    | _ => Rejected R8
    end.

  Definition support_for (column : list N) : result valuation :=
    let! m := r3_support B column in require holds_in m else R8 in Ok m.

  Definition r8d_some_support (c : claim) : result (verdict * list goal) :=
    match c with
    | BySupport column => let! _ := support_for column in Ok (Yes, [])
    | Refuted [] => Ok (No, [sought []])
    | _ => Rejected R8
    end.

  Definition r8e_every_preferred_model (c : claim) : result (verdict * list goal) :=
    match c with
    | BySupport column =>
        let! _ := r3_support B column in
        Ok (No, [demand (that_it_holds ++ each (λ a, Neg (possibly a)) column) []])
    | Refuted columns => let! _ := traverse support_for columns in Ok (Yes, [sought (each all_held columns)])
    | _ => Rejected R8
    end.

  Definition judge (f : family) (query : N) (c : claim) : result (verdict * list goal) :=
    require vouches_for (its_tables B) l else V1a in
    match f, present its_atom, credulous with
    | Stable, _, _ => r8b_stable_claim c
    | SemiStable only, true, _ => r8c_semi_stable_claim only query c
    | (Complete | Preferred), true, true => r8d_some_support c
    | Preferred, true, false => r8e_every_preferred_model c
    | _, _, _ => r8a_strategy_decides c
    end.
End checks.

Definition needs_whole (f : family) : bool := match f with Stable | SemiStable _ => true | _ => false end.

Lemma family_has_a_model P L all f : is_played plain_game P L all → (∀ l, needs_whole f = true → covered L l) →
  f ≠ Stable → ∃ T, models f (instances P) T.
Proof.
  intros ? ?. destruct f; intros ?; [| |apply there_is_a_preferred_model|done|eapply there_is_a_semi_stable_model; eauto];
    exists (founded (instances P)); [apply founded_is_complete|by apply grounded_is_founded].
Qed.

Lemma stable_needs_whole f : is_stable_family f = true → needs_whole f = true.
Proof. by destruct f. Qed.

Section claims.
  Context P L all (played : is_played plain_game P L all) (f : family).
  Notation is_stable := (is_stable_family f).
  Context (whole : ∀ l, needs_whole f = true → covered L l).
  Let whole_if_stable l (H : is_stable = true) : covered L l := whole l (stable_needs_whole f H).
  Context (credulous negated : bool) (l : literal) (is_covered : covered L l).
  Notation I := (instances P).
  Notation B := (set_board L all is_stable).
  Notation R := (residual L (number_atoms L) is_stable all).
  Notation yes T := (holds (model_of I T) negated l).
  Notation is_model := (is_model P is_stable).
  Notation so U := (is_so R (sides P L U)).
  Implicit Types (T U : literal → Prop).

  Lemma strategy_is_founded : holds_by_the_strategy B negated l = true ↔ yes (founded I).
  Proof.
    unfold holds_by_the_strategy. destruct negated; simpl; [|by eapply won_is_founded].
    rewrite <- (possible_is_derived _ _ _ played) by done. unfold is_possible. by destruct (present _).
  Qed.

  Lemma no_atom_is_decided T : its_atom B l = None → agrees I T → holds_by_the_strategy B negated l = true ↔ yes T.
  Proof.
    intros E H. rewrite strategy_is_founded. split; [apply holds_monotone, H|].
    assert (decided : Γ I (founded I) l → founded I l).
    { intros [?|[a ?]]%(founded_or_atom _ _ _ played); [done| |done]. unfold its_atom in E. simpl in E. congruence. }
    destruct negated; simpl; [intros N ?%decided; by apply N, (gamma_agrees _ _ H)|intros ?; by apply decided, H].
  Qed.

  Lemma holds_in_spec m T : describes P L m T → holds_in B negated l m = true ↔ yes T.
  Proof.
    intros (H&t&p). unfold holds_in. destruct (its_atom B l) as [a|] eqn:E; [|by apply no_atom_is_decided].
    pose proof (λ U, view_atom _ _ _ played U _ _ E) as V. destruct negated; simpl; [|by rewrite <- t].
    by rewrite <- (V (Γ I T)), p, negb_true_iff, not_true_iff_false.
  Qed.

  Lemma possibly_means U k a : is_model U → so U k (Pos (possibly B a)) ↔ view L (Γ I U) a.
  Proof. intros ?. eapply (atom_means _ _ _ (sides P L U)). by apply model_is_solution. Qed.

  Lemma that_it_holds_means U k x : is_model U → In x (that_it_holds B negated l) → so U k x ↔ yes U.
  Proof.
    intros M. unfold that_it_holds. destruct (its_atom B l) as [a|] eqn:E; [|done]. intros [<-|[]].
    pose proof (λ U, view_atom _ _ _ played U _ _ E) as V. destruct negated; [|apply V].
    apply not_iff_compat. rewrite <- (V (Γ I U)). by apply (possibly_means U k).
  Qed.

  Definition is_sought U : Prop := if credulous then yes U else ¬ yes U.

  Lemma sought_is_so U k x : is_model U → is_sought U → In x (as_sought B credulous negated l) → so U k x.
  Proof.
    unfold is_sought, as_sought. intros M S. destruct credulous; [intros ?; by apply that_it_holds_means|].
    intros (y&<-&?)%in_map_iff. by rewrite negate_is_not, that_it_holds_means.
  Qed.

  Lemma sought_is_met U more : is_model U → is_sought U → (∀ k c, In c more → satisfies R (sides P L U) k c) →
    meets R (sides P L U) (sought B credulous negated l more).
  Proof. intros M S ?. apply meets_anyhow. intros k. split; [intros x; by apply sought_is_so|auto]. Qed.

  Lemma holds_as_sought m T : describes P L m T → eqb (holds_in B negated l m) credulous = true → is_sought T.
  Proof. intros D E%eqb_prop. unfold is_sought. destruct credulous; by rewrite <- (holds_in_spec m T D), E. Qed.

  Notation has_verdict := (has_verdict (Several f credulous) I negated l).

  Lemma found_is_right T : models f I T → is_sought T → has_verdict (if_found credulous).
  Proof. unfold is_sought. destruct credulous; simpl; eauto. Qed.

  Lemma refuted_is_right : (∀ T, models f I T → ¬ is_sought T) → (credulous = false → ∃ T, models f I T) →
    has_verdict (if_refuted credulous).
  Proof. unfold is_sought. destruct credulous; simpl; [auto|]. split; [auto|]. intros. apply NNPP. auto. Qed.

  Definition proves (r : result (verdict * list goal)) : Prop :=
    ∀ v goals, r = Ok (v, goals) → (∀ g, In g goals → is_refuted P L all is_stable g) → has_verdict v.

  Let of_family T : models f I T → is_model T := family_is_model P is_stable f eq_refl T.

  Lemma r8a_is_sound c : f ≠ Stable → its_atom B l = None ∨ f = Grounded ∨ (f = Complete ∧ credulous = false) →
    proves (r8a_strategy_decides B negated l c).
  Proof.
    intros [T HT]%(family_has_a_model P L all f played whole) cases v goals H _. destruct c; try done. injection H as <- _.
    assert (agree : ∀ U, models f I U → agrees I U) by eauto using complete_agrees, models_are_complete.
    destruct (holds_by_the_strategy B negated l) eqn:E.
    - assert (∀ U, models f I U → yes U) by (intros U [? _]%agree; by eapply holds_monotone, strategy_is_founded).
      destruct credulous; simpl; eauto.
    - apply not_true_iff_false in E.
      assert ((∀ U, models f I U → ¬ yes U) ∨ (f = Complete ∧ credulous = false)) as [?|[F C]].
      { destruct cases as [?|[F|?]]; [left..|by right]; intros U HU; [by rewrite <- no_atom_is_decided by auto|].
        rewrite F in HU. intros Y. apply E, strategy_is_founded. eapply holds_monotone, Y. by apply grounded_is_founded. }
      + destruct credulous; simpl; eauto.
      + rewrite strategy_is_founded in E. rewrite F, C. exists (founded I). split; [apply founded_is_complete|done].
  Qed.

  Lemma r8b_is_sound c : f = Stable → proves (r8b_stable_claim B credulous negated l c).
  Proof.
    intros F v goals H refuted. assert (S : is_stable = true) by by rewrite F.
    assert (read : ∀ column m, read_model B column = Ok m → ∃ T, describes P L m T ∧ models f I T).
    { intros column m (?&_&?)%(read_model_spec _ _ _ played); [|by auto..]. eexists. split; [done|]. rewrite F. simpl. auto. }
    assert (none : (∀ g, In g (if present (its_atom B l) || eqb (holds_by_the_strategy B negated l) credulous
                               then [sought B credulous negated l []] else []) → is_refuted P L all is_stable g) →
                   ∀ T, models f I T → ¬ is_sought T).
    { clear H refuted. intros refuted T M%of_family Y. destruct (_ || _) eqn:E.
      - apply (refuted _ (in_eq _ _) T M). by apply sought_is_met.
      - destruct (its_atom B l) eqn:A; [done|]. pose proof (no_atom_is_decided T A (complete_agrees _ _ (proj1 M))) as D.
        unfold is_sought in Y. destruct credulous; rewrite <- D in Y; by destruct (holds_by_the_strategy _ _ _). }
    unfold r8b_stable_claim in H. cbv zeta in H. destruct c as [|column| |[|column []]]; try done.
    - destruct (read_model B column) as [m|] eqn:M; [|done]. passed H. injection H as <- _.
      apply read in M as (T&D&?). eauto using found_is_right, holds_as_sought.
    - destruct (bool_dec credulous true) as [C|C%not_true_is_false]; rewrite C in H at 1; injection H as <- <-.
      + apply refuted_is_right; [auto|congruence].
      + rewrite C. intros T M%of_family. by apply (refuted _ (in_eq _ _) T M), meets_anyhow.
    - destruct (bool_dec credulous true) as [C|C%not_true_is_false]; rewrite C in H at 1; [done|].
      destruct (read_model B column) as [m|] eqn:M; [|done]. injection H as <- <-. apply read in M as (T&_&?).
      apply refuted_is_right; eauto.
  Qed.

  Lemma r8c_is_sound only query c : f = SemiStable only → proves (r8c_semi_stable_claim B credulous negated l only query c).
  Proof.
    intros F v goals H refuted. assert (everything : ∀ k, covered L k) by (intros k; apply whole; by rewrite F).
    pose proof (λ column m, read_model_spec _ _ _ played _ whole_if_stable column m everything) as read.
    destruct c as [|column| |columns]; try done; cbn [r8c_semi_stable_claim] in H.
    - destruct (read_model B column) as [m|] eqn:M; [apply read in M as [? ?]|done]. rewrite <- F in H.
      destruct (eqb _ _) eqn:?; [|done]. injection H as <- <-.
      eapply found_is_right, holds_as_sought; [|done..]. eapply best_is_of_the_family; eauto. congruence.
    - destruct (traverse _ columns) as [ms|] eqn:S; [apply traverse_spec in S|done]. injection H as <- <-.
      apply refuted_is_right; [|intros _; eapply family_has_a_model; [done..|congruence]].
      intros U HU ?. apply (refuted _ (in_eq _ _) U (of_family _ HU)).
      apply semi_stable_is_undominated; try done; [by rewrite F in HU|intros m (?&_&?)%(paired_right S); eauto|].
      intros k x. apply sought_is_so; auto.
  Qed.

  Lemma support_for_spec column m : is_stable = false → support_for B negated l column = Ok m →
    ∃ T, admissible I T ∧ yes T ∧ ∀ U, agrees I U → (∀ a, In a column → ¬ view L U a) → T ⊆ Γ I U.
  Proof.
    unfold support_for. intros ? E. destruct (r3_support B column) as [s|] eqn:S; [|done]. passed E.
    eapply support_spec in S as (D&?&_&?); [|done..]. eexists. split_and!; [done|by eapply holds_in_spec|done].
  Qed.

  Lemma r8d_is_sound c : f = Complete ∨ f = Preferred → credulous = true → proves (r8d_some_support B credulous negated l c).
  Proof.
    intros F C v goals H refuted. destruct c as [| |column|[]]; try done; cbn [r8d_some_support] in H.
    - destruct (support_for _ _ _ _) eqn:S; [|done]. injection H as <- _.
      apply support_for_spec in S as (T&(U&HU&?)%admissible_lies_in_a_preferred_model&?&_); [|by destruct F as [-> | ->]].
      rewrite C. exists U. split; [|by eapply holds_monotone]. destruct F as [-> | ->]; apply HU.
    - injection H as <- <-. rewrite C. intros T M%of_family Y. apply (refuted _ (in_eq _ _) T M).
      apply sought_is_met; [done| |done]. unfold is_sought. by rewrite C.
  Qed.

  Lemma r8e_is_sound c : f = Preferred → credulous = false → proves (r8e_every_preferred_model B credulous negated l c).
  Proof.
    intros F C v goals H refuted. assert (plain : is_stable = false) by by rewrite F.
    destruct c as [| |column|columns]; try done; cbn [r8e_every_preferred_model] in H.
    - destruct (r3_support B column) eqn:S; [|done]. injection H as <- <-.
      eapply support_spec in S as (_&(U&HU&around)%admissible_lies_in_a_preferred_model&safe&_); [|done..].
      assert (M : models f I U) by by rewrite F. rewrite C. exists U. split; [done|]. apply of_family in M. intros Y.
      apply (refuted _ (in_eq _ _) U M), meets_anyhow. intros k. split; [|done].
      intros x [?|(b&<-&K)%in_each]%in_app_iff; [by apply that_it_holds_means|].
      intros (y&?&?)%(possibly_means U k b M). apply (safe b K). exists y. split; [done|by eapply derived_antitone].
    - destruct (traverse _ columns) as [ms|] eqn:S; [apply traverse_spec in S|done]. injection H as <- <-.
      rewrite C. split; [eapply family_has_a_model; [done..|congruence]|]. intros U HU. apply NNPP. intros N.
      apply (refuted _ (in_eq _ _) U (of_family _ HU)), sought_is_met; [auto|unfold is_sought; by rewrite C|].
      intros k ? (column&<-&(m&_&(T&HT&Y&unattacked)%support_for_spec)%(paired_left S))%in_each; [|done].
      apply NNPP. intros none. rewrite F in HU. destruct HU as [HU maximal].
      destruct (admissible_lies_in_a_preferred_model I (λ x, U x ∨ T x)) as (V&[? _]&around).
      { apply admissible_union; [by apply complete_is_admissible|done|]. apply unattacked; [by apply complete_agrees|].
        intros b ? ?. apply none. exists (Pos (IsTrue b)). split; [apply in_each; eauto|done]. }
      eapply N, holds_monotone, Y. intros x ?. apply (maximal V); auto.
  Qed.
End claims.

Theorem claim_is_sound P L all f credulous negated l query c (B := set_board L all (is_stable_family f)) :
  is_played plain_game P L all → (∀ k, needs_whole f = true → covered L k) →
  proves P L all f credulous negated l (judge B credulous negated l f query c).
Proof.
  intros played whole. unfold judge. destruct (vouches_for _ l) eqn:C; [|done].
  destruct (its_atom B l) eqn:A, f, credulous; cbn [present];
    first [apply r8b_is_sound|apply r8c_is_sound|apply r8d_is_sound|apply r8e_is_sound|apply r8a_is_sound]; auto.
Qed.

(** * A whole certificate *)

Fixpoint judge_all (B : board) (f : family) (credulous : bool) (number : N) (qs : list query) (cs : list claim) :
    result (list answer * list goal) :=
  match qs, cs with
  | [], [] => Ok ([], [])
  | Ground n l :: qs, c :: cs =>
      let! (v, own) := judge B credulous n l f number c in
      let! (answers, goals) := judge_all B f credulous (N.succ number) qs cs in
      Ok ({| negated := n; subject := l; says := v; graded := None |} :: answers, own ++ goals)
  | _, _ => Rejected V1b
  end.

(** What the parser makes sure of under [semi-stable], and R8f rests on: there is no denial and no
    explicit negation, and each rule with a [not] is for a literal that is compared. *)
Definition is_normal (P : program) (only : option (list literal)) : bool :=
  forallb (λ p, match p with Falsum | Negative _ => false | _ => true end) (heads P) &&
  match option_map set_of only with
  | Some s => is_nil (rules P) && is_nil (aggregates P) && forallb (λ i, is_nil (assumptions i) || has s (head i)) (ground_rules P)
  | None => true
  end.

Lemma semi_stable_is_stable P only S T :
  is_normal P only = true → stable (instances P) S → semi_stable (instances P) only T → stable (instances P) T.
Proof.
  intros [plain guarded]%andb_true_iff HS [[fixed free] least].
  assert (defined : ∀ l, ¬ undefined (instances P) only T l).
  { assert (∀ l, ¬ undefined (instances P) only S l) as none by (intros l (_&D&[]); by apply HS).
    intros l K. apply (none l), least, K; [by apply stable_is_complete|by intros ? []%none]. }
  split.
  - intros l. split; [apply free|]. induction 1 as [i Hi D IH G].
    assert (is_compared only (head i) ∨ assumptions i = []) as [?|E].
    { destruct only as [ls|]; [|by left]. apply andb_true_iff in guarded as [[N%is_nil_true N'%is_nil_true]%andb_true_iff H].
      destruct Hi as [[?%is_nil_true|?%has_set_of]%(all_in H)%orb_true_iff|[(r&_&R&_)|(a&R&_)]];
        [by right|left; by intros ? [= <-]|by rewrite N in R|by rewrite N' in R]. }
    + apply NNPP. intros ?. apply (defined (head i)). split_and!; [done|by constructor|done].
    + apply fixed. constructor; [done|intros; apply fixed; auto|]. intros k (p&K&_)%strong_guards. by rewrite E in K.
  - assert (K : ∀ l, T l → match fst l with Falsum | Negative _ => false | _ => true end = true).
    { intros l (i&?%in_heads&<-)%free%derived_has_rule. by apply (all_in plain). }
    split; [by intros ?%K|]. by intros [[] ?] k [= <-] ?%K ?%K.
Qed.

Definition judged_as (f : family) (e : evidence) : family :=
  match f, rest e with SemiStable _, Claims (Some _) _ _ => Stable | _, _ => f end.

Definition r8f_given_model_is_stable (P : program) (B : board) (f : family) (given : option (list N)) : result unit :=
  match given, f with
  | None, _ => Ok tt
  | Some column, SemiStable only => require is_normal P only else R8 in let! _ := read_model B column in Ok tt
  | Some _, _ => Rejected V1b
  end.

Definition check_several (asked : family) (credulous : bool) (st : statement) (e : evidence) : result report :=
  let! pos := play plain_game (source st) e in
  let f := judged_as asked e in
  let is_stable := is_stable_family f in
  require negb (needs_whole f || is_nil (queries st)) || c7_whole_program_is_covered (λ _, true) (source st) (tables pos) else C7 in
  let B := set_board (tables pos) (instances_found pos) is_stable in
  let refute := refute (denial (its_atoms B)) is_stable (its_rules (its_program B)) in
  match rest e, is_nil (queries st) with
  | Listed sets exhaustive pf, true =>
      let! (list, goals) := check_list B f sets exhaustive in
      let! _ := refute goals pf in
      require v3_stated_verdicts_are_proved st [] else V3 in Ok list
  | Claims given cs pf, false =>
      let! _ := r8f_given_model_is_stable (source st) B asked given in
      let! (answers, goals) := judge_all B f credulous 0 (queries st) cs in
      let! _ := refute goals pf in
      require v3_stated_verdicts_are_proved st (map says answers) else V3 in Ok (Answers answers)
  | _, _ => Rejected V1b
  end.

Lemma claims_are_sound P L all f credulous qs :
  is_played plain_game P L all → (∀ k, needs_whole f = true → covered L k) → ∀ number cs answers goals,
  judge_all (set_board L all (is_stable_family f)) f credulous number qs cs = Ok (answers, goals) →
  (∀ g, In g goals → is_refuted P L all (is_stable_family f) g) →
  qs = map (λ a, Ground (negated a) (subject a)) answers ∧
  ∀ a, In a answers → graded a = None ∧ has_verdict (Several f credulous) (instances P) (negated a) (subject a) (says a).
Proof.
  intros played whole. induction qs as [|[n l|] qs IH]; intros number [|c cs] answers goals H refuted; try discriminate H.
  { by injection H as <- _. }
  cbn [judge_all] in H. destruct (judge _ _ _ _ _ _ _) as [[v own]|] eqn:J; [|done].
  destruct (judge_all _ _ _ _ _ _) as [[others more]|] eqn:K; [|done]. injection H as <- <-. setoid_rewrite in_app_iff in refuted.
  apply IH in K as [-> K]; [|auto]. split; [done|]. intros a [<-|?]; [|auto]. split; [done|].
  eapply claim_is_sound; eauto.
Qed.

Lemma r8f_is_sound P L all asked e given cs pf (f := judged_as asked e) :
  is_played plain_game P L all → (∀ k, needs_whole f = true → covered L k) → rest e = Claims given cs pf →
  r8f_given_model_is_stable P (set_board L all (is_stable_family f)) asked given = Ok tt →
  models f (instances P) ≡ models asked (instances P).
Proof.
  subst f. unfold judged_as, r8f_given_model_is_stable. intros played whole E. rewrite E in *.
  destruct given as [column|], asked; try done. intros H T. passed H.
  eapply read_model_spec in Heqr as (_&_&S); [|by auto..].
  split; [apply stable_is_semi_stable|]. eapply semi_stable_is_stable; [done|by apply S].
Qed.

Lemma same_models_same_verdict f g I credulous n l v : models f I ≡ models g I →
  has_verdict (Several f credulous) I n l v → has_verdict (Several g credulous) I n l v.
Proof. intros E. destruct credulous, v; simpl; try done; by setoid_rewrite E. Qed.

Theorem several_are_sound asked credulous st e r :
  under st = Several asked credulous → check_several asked credulous st e = Ok r → true_report st r.
Proof.
  intros U H. unfold check_several in H. cbv zeta in H.
  destruct (play _ _ _) as [pos|] eqn:played; [apply play_is_sound in played|done].
  set (f := judged_as asked e) in H. destruct (negb _ || _) eqn:c7; [|done].
  assert (whole : ∀ l, needs_whole f || is_nil (queries st) = true → covered (tables pos) l).
  { intros l E. rewrite E in c7. by eapply covers_is_covered, (everything_is_covered (λ _, true)). }
  assert (whole_if_needed : ∀ l, needs_whole f = true → covered (tables pos) l) by (intros l E; apply whole; by rewrite E).
  pose proof (λ l E, whole_if_needed l (stable_needs_whole f E)) as whole_if_stable.
  unfold true_report, true_answer, asks_for_all, ground_queries. rewrite U. clear c7.
  destruct (rest e) as [|given cs pf|sets exhaustive pf] eqn:kind, (is_nil (queries st)) eqn:N; try done.
  - destruct (r8f_given_model_is_stable _ _ _ _) as [[]|] eqn:r8f; [|done].
    pose proof (r8f_is_sound _ _ _ _ _ _ _ _ played whole_if_needed kind r8f) as same.
    destruct (judge_all _ _ _ _ _ _) as [[answers goals]|] eqn:J; [|done]. destruct (refute _ _ _ _ _) as [[]|] eqn:?; [|done].
    passed H. injection H as <-. apply bool_decide_eq_true in Heqb as ->.
    eapply claims_are_sound in J as [Q right]; [|done..|intros g; by eapply goals_are_refuted]. split_and!.
    + rewrite Q. clear -right same. induction answers; constructor; [|auto using in_cons].
      eapply same_models_same_verdict, right; [done|by left].
    + intros a [-> ?]%right. split; [by eapply same_models_same_verdict|done].
    + rewrite Q. intros n l (a&[= <- <-]&?)%in_map_iff. eauto.
    + intros l [[E _]|(p&σ&K&_)]; [by rewrite E in N|]. rewrite Q in K. by apply in_map_iff in K as (?&?&_).
  - replace asked with f by (unfold f, judged_as; rewrite kind; by destruct asked).
    destruct (check_list _ _ _ _) as [[list goals]|] eqn:J; [|done]. destruct (refute _ _ _ _ _) as [[]|] eqn:?; [|done].
    passed H. injection H as <-. apply bool_decide_eq_true in Heqb as ->. apply is_nil_true in N as ->. split; [constructor|].
    eapply list_is_right in J as (each&->&J); [exact J|done..|intros; apply whole, orb_true_r|intros g;
      by eapply goals_are_refuted].
Qed.
