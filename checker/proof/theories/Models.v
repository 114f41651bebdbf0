(** Models and supports of the residual program (R1c to R3), and lists of models (R7a to R7c). *)

From Disputa Require Export Preferred Refutation Residual.

Record board := { its_tables : listing; its_atoms : numbering; its_program : prepared; wants_stable : bool }.

Definition set_board (L : listing) (all : list found) (is_stable : bool) : board :=
  let A := number_atoms L in
  {| its_tables := L; its_atoms := A; its_program := prepare (residual L A is_stable all); wants_stable := is_stable |}.

(** T, and Γ(T). *)
Record valuation := { held : atom_set; possible : atom_set }.

Definition is_stable_family (f : family) : bool := match f with Stable => true | _ => false end.

Section checks.
  Context (B : board).

  Definition those (test : N → bool) : list (N * literal) := keep (λ a, test (fst a)) (atoms (its_atoms B)).
  Definition everywhere (test : N → bool) : bool := forallb (λ a, test (fst a)) (atoms (its_atoms B)).
  Definition inside (s : atom_set) : list N := each fst (those (has s)).
  Definition outside (s : atom_set) : list N := each fst (those (λ a, negb (has s a))).

  Definition r1c_read_set (column : list N) : result atom_set :=
    let s := set_of column in require bool_decide (inside s = column) else R1c in Ok s.

  Definition valuation_of (s : atom_set) : result valuation :=
    let! p := gamma (its_program B) (has s) in Ok {| held := s; possible := p |}.

  Definition r2a_complete_model (m : valuation) : result unit :=
    let! again := gamma (its_program B) (has (possible m)) in
    require everywhere (λ a, eqb (has (held m) a) (has again a) && implb (has (held m) a) (has (possible m) a)) else R2a in
    Ok tt.

  Definition r2b_stable_model (m : valuation) : result unit :=
    require negb (has (possible m) (denial (its_atoms B))) else R2b in
    require everywhere (λ a, eqb (has (held m) a) (has (possible m) a)) else R2b in Ok tt.

  Definition read_model (column : list N) : result valuation :=
    let! s := r1c_read_set column in
    let! m := valuation_of s in
    let! _ := if wants_stable B then r2b_stable_model m else r2a_complete_model m in Ok m.

  Definition r3_support (column : list N) : result valuation :=
    let! assumed := r1c_read_set column in
    let! s := gamma (its_program B) (has (set_of (outside assumed))) in
    let! m := valuation_of s in
    require forallb (λ a, negb (has (held m) a || has (possible m) a)) column else R3 in Ok m.

  Definition all_held (atoms : list N) : list lit := each (λ a, Pos (IsTrue a)) atoms.
  Definition more (m : valuation) : clause := all_held (outside (held m)).
  Definition fewer (m : valuation) : clause := each (λ a, Neg (IsTrue a)) (inside (held m)).

  Definition compared_atoms (only : option (list literal)) : list (N * literal) :=
    match option_map set_of only with
    | Some s => keep (λ a, has s (snd a)) (atoms (its_atoms B))
    | None => atoms (its_atoms B)
    end.

  Definition leaves_open (m : valuation) (a : N) : bool := has (possible m) a && negb (has (held m) a).

  (** ¬U(a) for each compared atom that a model leaves open, which is less(T), or for each that it defines. *)
  Definition range only (open : bool) (m : valuation) : list lit :=
    each (λ a, Neg (IsUndefined (fst a))) (keep (λ a, eqb (leaves_open m (fst a)) open) (compared_atoms only)).

  Definition undominated only (query : N) (m : N * valuation) : list clause :=
    let E := Extra query (fst m) in (Pos E :: range only true (snd m)) :: each (λ x, [Neg E; x]) (range only false (snd m)).

  (** A goal that has, for each model, some clauses and then undominated(T). *)
  Definition demand_undominated only (query : N) (units : list lit) (own : valuation → list clause) (ms : list valuation) :=
    {| units := units; clauses := flat_map (λ m, own (snd m) ++ undominated only query m) (numbered ms);
       extras := each (λ m, Extra query (fst m)) (numbered ms) |}.

  Definition best (f : family) (m : valuation) : list goal :=
    match f with
    | Preferred => [demand (all_held (inside (held m))) [more m]]
    | SemiStable only => [demand (range only false m) [range only true m]]
    | _ => []
    end.

  Definition exclusion (f : family) (m : valuation) : clause :=
    match f with Stable => fewer m | Preferred => more m | _ => rev_append (fewer m) (more m) end.

  Definition r7b_there_is_no_other_model (f : family) (ms : list valuation) : goal :=
    match f with
    | SemiStable only => demand_undominated only 0 [] (λ m, [exclusion f m]) ms
    | _ => demand [] (each (exclusion f) ms)
    end.

  Definition always_true : list literal :=
    each fst (keep (λ m, present (won (snd m))) (members (roll (its_tables B)))).

  Definition spell (m : valuation) : list literal * list literal :=
    (each snd (those (has (held m))), each snd (those (leaves_open m))).

  Definition check_list (f : family) (sets : list (list N)) (exhaustive : bool) : result (report * list goal) :=
    let! ms := traverse read_model sets in
    require distinct (each (λ m, inside (held m)) ms) else R7a in
    let list := Models always_true (each spell ms) exhaustive in
    match f with
    | Grounded => require exhaustive && match ms with [m] => is_nil (inside (held m)) | _ => false end else R7c in Ok (list, [])
    | _ => Ok (list, flat_map (best f) ms ++ if exhaustive then [r7b_there_is_no_other_model f ms] else [])
    end.
End checks.

Lemma stable_equal I T U : T ≡ U → stable I T → stable I U.
Proof.
  intros E [H C]. split; [intros l; rewrite <- E, H; by apply derived_equal|]. unfold consistent. by setoid_rewrite <- E.
Qed.

Lemma models_equal f I T U : T ≡ U → models f I T → models f I U.
Proof.
  intros E. destruct f; [by apply complete_equal| | |by apply stable_equal|]; intros [C H]; (split; [by eapply complete_equal|]).
  1, 2: by setoid_rewrite <- E.
  assert (same : undefined I only U ≡ undefined I only T).
  { intros l. unfold undefined. by rewrite E, (derived_equal _ _ _ _ E). }
  by setoid_rewrite same.
Qed.

Section models.
  Context P L all (played : is_played plain_game P L all) (is_stable : bool).
  Context (whole_if_stable : ∀ l, is_stable = true → covered L l).
  Notation I := (instances P).
  Notation A := (number_atoms L).
  Notation R := (residual L A is_stable all).
  Notation B := (set_board L all is_stable).
  Notation view := (view L).
  Notation lift := (lift P L).
  Notation "# s" := (λ a, has s a = true) (at level 9).
  Implicit Types (T U : literal → Prop).

  Lemma in_those test a l : In (a, l) (those B test) ↔ atom_of A l = Some a ∧ test a = true.
  Proof. unfold those. by rewrite in_keep, <- (in_atoms _ _ _ played). Qed.

  Definition is_atom : N → Prop := view (λ _, True).

  Lemma viewed_is_atom T a : view T a → is_atom a.
  Proof. intros (l&?&_). by exists l. Qed.

  Lemma in_which test a : In a (each fst (those B test)) ↔ is_atom a ∧ test a = true.
  Proof.
    rewrite in_each. split; [intros ([? l]&<-&[? ?]%in_those); split; [by exists l|done]|].
    intros [(l&?&_) ?]. exists (a, l). by rewrite in_those.
  Qed.

  Lemma everywhere_spec test a : everywhere B test = true → is_atom a → test a = true.
  Proof. intros H (l&E%(in_atoms _ _ _ played)&_). exact (all_in H _ E). Qed.

  Lemma read_set_spec column s : r1c_read_set B column = Ok s → #s ⊆ is_atom ∧ ∀ a, has s a = true ↔ In a column.
  Proof.
    unfold r1c_read_set. cbv zeta. intros H. passed H. injection H as <-. apply bool_decide_eq_true in Heqb.
    split; [|apply has_set_of]. intros a. rewrite has_set_of, <- Heqb. by intros [? _]%in_which.
  Qed.

  Definition describes (m : valuation) T : Prop := agrees I T ∧ view T ≡ #(held m) ∧ view (Γ I T) ≡ #(possible m).

  Lemma gamma_views T S out : agrees I T → (is_stable = true → has out (denial A) = false) →
    view T ≡ (λ a, S a = true) → gamma (its_program B) S = Ok out →
    view (Γ I T) ≡ #out ∧ (is_stable = true → consistent (Γ I T)).
  Proof.
    intros H calm E G. assert (F : follows R (view T) ≡ #out) by (intros a; rewrite (gamma_spec _ _ _ G); by apply follows_equal).
    assert (is_stable = true → consistent (Γ I T)).
    { intros S'. eapply no_denial_is_consistent; [done..|]. by rewrite F, calm. }
    split; [|done]. intros a. rewrite <- F. symmetry. by apply gamma_commutes.
  Qed.

  Lemma valuation_describes s m : #s ⊆ is_atom → valuation_of B s = Ok m →
    (is_stable = true → has (possible m) (denial A) = false) →
    held m = s ∧ describes m (lift #s) ∧ (is_stable = true → consistent (Γ I (lift #s))).
  Proof.
    unfold valuation_of. intros within H calm. destruct (gamma _ _) as [p|] eqn:G; [|done]. injection H as <-.
    pose proof (view_lift _ _ _ played _ within). pose proof (lift_agrees _ _ _ played #s).
    by apply (gamma_views (lift #s)) in G as [? ?].
  Qed.

  Definition is_model T : Prop := complete I T ∧ (is_stable = true → stable I T).
  Definition model_for (m : valuation) : literal → Prop := lift #(held m).

  Lemma read_model_spec column m : (∀ l, covered L l) → read_model B column = Ok m →
    describes m (model_for m) ∧ is_model (model_for m).
  Proof.
    unfold read_model. intros whole H. destruct (r1c_read_set B column) as [s|] eqn:S; [|done].
    destruct (valuation_of B s) as [v|] eqn:V; [|done]. destruct (if wants_stable B then _ else _) as [[]|] eqn:M; [|done].
    injection H as ->. apply read_set_spec in S as [within _]. change (wants_stable B) with is_stable in M.
    apply valuation_describes in V as (<-&D&C); [|done|].
    2: { intros E. rewrite E in M at 1. unfold r2b_stable_model in M. passed M. by apply negb_true_iff. }
    split; [done|]. fold (model_for m) in *. destruct D as (H&t&p). pose proof (gamma_agrees _ _ H) as H'.
    pose proof (λ T U, view_within _ _ _ played T U whole) as by_atoms.
    destruct (bool_dec is_stable true) as [E|E].
    - rewrite E in M at 1. unfold r2b_stable_model in M. passed M.
      assert (same : model_for m ≡ Γ I (model_for m)).
      { intros l. split; revert l; apply by_atoms; try done; intros a V;
          pose proof (eqb_prop _ _ (everywhere_spec _ a Heqb0 (viewed_is_atom _ _ V))); rewrite t in *; rewrite p in *;
            congruence. }
      assert (stable I (model_for m)); [|split; auto using stable_is_complete].
      split; [done|]. unfold consistent. setoid_rewrite same. by apply C.
    - rewrite (not_true_is_false _ E) in M at 1. unfold r2a_complete_model in M.
      destruct (gamma _ _) as [again|] eqn:G; [|done]. passed M. apply (gamma_views _ _ _ H') in G as [G _]; [|done..].
      pose proof (gamma_agrees _ _ H'). split; [|done].
      split; [intros l; split; revert l|]; apply by_atoms; try done; intros a V;
        pose proof (everywhere_spec _ a Heqb (viewed_is_atom _ _ V)) as K; cbv beta in K; revert V; rewrite ?t, ?p, ?G;
        by destruct (has (held m) a), (has again a), (has (possible m) a).
  Qed.

  (** A support gives an admissible set. A model that holds none of its assumptions does not attack that. *)
  Lemma support_spec column m (T := model_for m) : is_stable = false → r3_support B column = Ok m →
    describes m T ∧ admissible I T ∧ (∀ a, In a column → ¬ view (Γ I T) a) ∧
    ∀ U, agrees I U → (∀ a, In a column → ¬ view U a) → T ⊆ Γ I U.
  Proof.
    unfold r3_support. intros plain H. destruct (r1c_read_set B column) as [assumed|] eqn:S; [|done].
    destruct (gamma _ _) as [s|] eqn:G; [|done]. destruct (valuation_of B s) as [v|] eqn:V; [|done].
    passed H. injection H as ->. apply read_set_spec in S as [_ S].
    assert (others : ∀ a, has (set_of (outside B assumed)) a = true ↔ is_atom a ∧ ¬ In a column).
    { intros a. unfold outside. by rewrite has_set_of, in_which, negb_true_iff, <- not_true_iff_false, S. }
    assert (within : #s ⊆ is_atom).
    { apply (gamma_views (lift #(set_of (outside B assumed)))) in G as [G _];
        [intros a ?%G; by eapply viewed_is_atom|by eapply lift_agrees|congruence|].
      eapply view_lift; [done|]. by intros a [? _]%others. }
    apply valuation_describes in V as (<-&D&_); [|done|congruence]. change (describes m T) in D.
    assert (unattacked : ∀ U, agrees I U → (∀ a, In a column → ¬ view U a) → T ⊆ Γ I U).
    { intros U HU free. eapply lift_within; [done|by apply gamma_agrees|]. intros a F%(gamma_spec _ _ _ G).
      apply (gamma_commutes _ _ _ played is_stable); [done|done|congruence|]. revert a F. apply follows_antitone.
      intros a V. apply others. split; [by eapply viewed_is_atom|]. intros ?. by eapply free. }
    pose proof D as (H&t&p).
    assert (∀ a, In a column → ¬ view T a ∧ ¬ view (Γ I T) a) as safe.
    { intros a K%(all_in Heqb). rewrite t, p. by destruct (has (held m) a), (has (possible m) a). }
    split_and!; [done| |apply safe|done]. split; apply unattacked; auto using gamma_agrees; apply safe.
  Qed.

  (** * Goals *)

  Definition sides T (copy : bool) : N → Prop := if copy then view (Γ I T) else view T.

  Lemma view_equal T U : T ≡ U → view T ≡ view U.
  Proof. intros E a. unfold Residual.view. by setoid_rewrite E. Qed.

  Lemma model_is_solution U : is_model U → is_solution (denial A) is_stable R (sides U).
  Proof.
    intros [C S]. pose proof (complete_agrees _ _ C) as H. destruct C as [fixed free]. split.
    - intros [] a; simpl; rewrite (gamma_commutes _ _ _ played); auto using gamma_agrees.
      + intros [E ?]%S. unfold consistent. by setoid_rewrite <- E.
      + by apply view_equal.
      + intros [_ ?]%S. unfold consistent. by setoid_rewrite <- fixed.
    - intros a (l&?&?). exists l. auto.
    - intros [E _]%S a. by apply view_equal.
    - intros (l&?&_). by eapply denial_is_no_atom.
  Qed.

  Definition is_refuted (g : goal) : Prop := ∀ U, is_model U → ¬ meets R (sides U) g.

  Theorem goals_are_refuted goals pf g : refute (denial A) is_stable R goals pf = Ok tt → In g goals → is_refuted g.
  Proof. intros ? ? U ?. eapply refutation_is_sound; eauto using model_is_solution. Qed.

  (** * Lists *)

  Context (f : family) (of_family : is_stable = is_stable_family f).

  Lemma family_is_model T : models f I T → is_model T.
  Proof. intros H. split; [by eapply models_are_complete|]. rewrite of_family. by destruct f. Qed.

  Context (whole : ∀ l, covered L l).

  Lemma more_or_within m T U k : describes m T → agrees I U → satisfies R (sides U) k (more B m) ∨ U ⊆ T.
  Proof.
    intros (?&t&_) ?. apply NNPP. intros N. apply N. right. eapply view_within; [done..|]. intros a V. apply t.
    destruct (has (held m) a) eqn:E; [done|]. destruct N. left. exists (Pos (IsTrue a)). split; [|done].
    apply in_each. exists a. split; [done|]. apply in_which. rewrite E. eauto using viewed_is_atom.
  Qed.

  Lemma fewer_or_around m T U k : describes m T → agrees I U → satisfies R (sides U) k (fewer B m) ∨ T ⊆ U.
  Proof.
    intros (?&t&_) ?. apply NNPP. intros N. apply N. right. eapply view_within; [done..|]. intros a V.
    apply NNPP. intros ?. destruct N. left. exists (Neg (IsTrue a)). split; [|done].
    apply in_each. exists a. split; [done|]. apply in_which. rewrite <- t. eauto using viewed_is_atom.
  Qed.

  Lemma undefined_is_atom only T l : agrees I T → undefined I only T l → ∃ a, atom_of A l = Some a.
  Proof.
    intros H (_&D&N). destruct (founded_or_atom _ _ _ played l) as [?%(proj1 H)|?]; try done. by apply (gamma_agrees _ _ H).
  Qed.

  Lemma in_compared only a l : In (a, l) (compared_atoms B only) ↔ atom_of A l = Some a ∧ is_compared only l.
  Proof.
    rewrite <- (in_atoms _ _ _ played). unfold compared_atoms, is_compared.
    destruct only; cbn [option_map]; rewrite ?in_keep, ?has_set_of; clear; naive_solver.
  Qed.

  Lemma undefined_means only T k a l : atom_of A l = Some a → is_compared only l →
    means R (sides T) k (IsUndefined a) ↔ undefined I only T l.
  Proof. intros E ?. unfold undefined. simpl. rewrite !(view_atom _ _ _ played _ _ _ E). tauto. Qed.

  Lemma leaves_open_spec m T a : describes m T → leaves_open m a = true ↔ view (Γ I T) a ∧ ¬ view T a.
  Proof. intros (_&t&p). unfold leaves_open. by rewrite t, p, andb_true_iff, negb_true_iff, not_true_iff_false. Qed.

  Lemma defined_stays_defined only m T U k x : describes m T → undefined I only U ⊆ undefined I only T →
    In x (range B only false m) → is_so R (sides U) k x.
  Proof.
    intros D within ([a l]&<-&[[E C]%in_compared closed%eqb_prop]%in_keep)%in_each. cbn [is_so fst] in *.
    rewrite (undefined_means only U k a l E C). intros K%within. rewrite <- (undefined_means only T k a l E C) in K.
    apply (leaves_open_spec m T a D) in K. congruence.
  Qed.

  Lemma less_or_as_much only m T U k : describes m T →
    satisfies R (sides U) k (range B only true m) ∨ undefined I only T ⊆ undefined I only U.
  Proof.
    intros D. apply NNPP. intros N. apply N. right. intros l K. destruct (undefined_is_atom only T l (proj1 D) K) as [a E].
    pose proof (proj1 K) as C. apply NNPP. rewrite <- (undefined_means only U k a l E C). intros ?. apply N. left.
    exists (Neg (IsUndefined a)). split; [|done]. apply in_each. exists (a, l). split; [done|]. apply in_keep.
    split; [by apply in_compared|]. apply eqb_true_iff, (leaves_open_spec m T a D). by apply (undefined_means only T k a l E C).
  Qed.

  (** E is made true where the model defines all that the given one does. *)
  Lemma semi_stable_is_undominated only query units own ms U : semi_stable I only U →
    (∀ m, In m ms → describes m (model_for m) ∧ is_model (model_for m)) → (∀ k x, In x units → is_so R (sides U) k x) →
    (∀ k m c, In m ms → In c (own m) → satisfies R (sides U) k c) →
    meets R (sides U) (demand_undominated B only query units own ms).
  Proof.
    intros [_ least] read ? ?.
    exists (λ _ j, ∃ m, In (j, m) (numbered ms) ∧ undefined I only U ⊆ undefined I only (model_for m)).
    intros k values. split; [auto|]. intros c ([j m]&J&K%in_app_iff)%in_flat_map.
    assert (M : In m ms) by (apply in_unnumbered; eauto). destruct (read m M) as [D [C _]].
    destruct K as [?|[<-|(x&<-&X)%in_each]]; [eauto|..]; apply satisfies_cons; cbn [is_so means fst snd]; rewrite values.
    - destruct (less_or_as_much only m _ U k D); eauto.
    - apply imply_to_or. intros (m'&J'&?). rewrite (numbered_once _ _ _ _ J' J) in *.
      apply satisfies_cons. left. by eapply defined_stays_defined.
  Qed.

  (** Only atoms are undefined, and they are finitely many. *)
  Lemma there_is_a_semi_stable_model only : ∃ T, semi_stable I only T.
  Proof.
    enough (∀ ls T, complete I T → undefined I only T ⊆ (λ l, In l ls) → ∃ U, semi_stable I only U) as H.
    { pose proof (founded_is_complete I) as C. apply (H (map snd (atoms A)) _ C).
      intros l [a ?%(in_atoms _ _ _ played)]%undefined_is_atom; [|by apply complete_agrees]. apply in_map_iff. by exists (a, l). }
    intros ls. induction ls as [ls IH] using (induction_ltof1 _ (@length _)). intros T C within.
    apply NNPP. intros N. apply N. exists T. split; [done|]. intros U HU less l K. apply NNPP. intros ?.
    destruct (in_split _ _ (within l K)) as (xs&ys&->). apply N, (IH (xs ++ ys)) with U; [|done|].
    - unfold ltof. rewrite !app_length. simpl. lia.
    - intros x X. apply in_app_iff. destruct (in_app_or _ _ _ (within x (less x X))) as [?|[->|?]]; tauto.
  Qed.

  Lemma best_is_of_the_family m T : f ≠ Grounded → describes m T → is_model T →
    (∀ g, In g (best B f m) → is_refuted g) → models f I T.
  Proof.
    intros ? D [C S] refuted. destruct f; [done|done| |by apply S|]; (split; [done|]); intros U HU around;
      apply NNPP; intros N; (eapply (refuted _ (in_eq _ _) U); [split; [done|by rewrite of_family]|]);
      apply meets_anyhow; intros k; split.
    - intros x (a&<-&[_ (l&?&?)%D]%in_which)%in_each. exists l. auto.
    - intros c [<-|[]]. by destruct (more_or_within m T U k D (complete_agrees _ _ HU)).
    - intros x. by eapply defined_stays_defined.
    - intros c [<-|[]]. by destruct (less_or_as_much only m T U k D).
  Qed.

  Lemma other_model_is_not_excluded m T U k : f ≠ Grounded → describes m T → models f I T → models f I U →
    satisfies R (sides U) k (exclusion B f m) ∨ U ≡ T.
  Proof.
    intros ? D HT HU. pose proof (complete_agrees _ _ (models_are_complete _ _ _ HU)) as H'.
    pose proof (more_or_within m T U k D H') as M. pose proof (fewer_or_around m T U k D H') as F.
    assert (satisfies R (sides U) k (rev_append (fewer B m) (more B m)) ∨ U ≡ T).
    { unfold satisfies in *. setoid_rewrite in_rev_append. destruct M as [(?&?&?)|?], F as [(?&?&?)|?]; eauto.
      right. split; auto. }
    destruct f; [done|done| | |done]; cbn [exclusion].
    - destruct M; [auto|right]. split; [auto|]. by apply HU; [apply HT|].
    - destruct F; [auto|right]. split; [|auto]. by apply (stable_is_preferred _ _ HT); [apply stable_is_complete|].
  Qed.

  Definition spelt (s : list literal * list literal) (l : literal) : Prop := In l (always_true B) ∨ In l (fst s).

  Lemma in_literals test l : In l (each snd (those B test)) ↔ ∃ a, atom_of A l = Some a ∧ test a = true.
  Proof. rewrite in_each. split; [intros ([a ?]&<-&?%in_those); eauto|intros [a ?%in_those]; by exists (a, l)]. Qed.

  Lemma spelt_is_the_model m : model_for m ≡ spelt (spell B m).
  Proof.
    intros l. unfold spelt, spell, model_for, Residual.lift. cbn [fst]. rewrite in_literals.
    apply or_iff_compat_r. rewrite <- (won_is_founded _ _ _ played) by done. unfold always_true. rewrite in_each.
    setoid_rewrite in_keep. pose proof (in_members L (roll_is_tidy _ _ _ _ played)) as member. split.
    - intros W. exists (l, label_of L l). split_and!; try done. apply member. split; [|done].
      destruct (is_member L l) eqn:?; [done|]. by rewrite no_member in W.
    - by intros ([]&<-&[_ <-]%member&?).
  Qed.

  Lemma spelt_undefined m l : describes m (model_for m) →
    In l (snd (spell B m)) ↔ Γ I (spelt (spell B m)) l ∧ ¬ spelt (spell B m) l.
  Proof.
    intros described. pose proof (proj1 described) as H.
    rewrite <- (derived_equal _ _ _ _ (spelt_is_the_model m)), <- spelt_is_the_model.
    cbn [spell snd]. rewrite in_literals. setoid_rewrite (λ a, leaves_open_spec m _ a described). split.
    - intros (a&E&K). by rewrite !(view_atom _ _ _ played _ _ _ E) in K.
    - intros [D N]. destruct (founded_or_atom _ _ _ played l) as [?%(proj1 H)|[a E]]; [done|by apply (gamma_agrees _ _ H)|done|].
      exists a. by rewrite !(view_atom _ _ _ played _ _ _ E).
  Qed.

  Lemma spelt_apart ms : (∀ m, In m ms → describes m (model_for m)) → List.NoDup (map (λ m, inside B (held m)) ms) →
    ForallOrdPairs (λ s s', ¬ (spelt s ≡ spelt s')) (map (spell B) ms).
  Proof.
    induction ms as [|m ms IH]; intros D; inversion 1 as [|? ? N ?]; subst; constructor; [|auto using in_cons].
    apply List.Forall_forall. intros ? (k&<-&K)%in_map_iff same. apply N, in_map_iff. exists k. split; [|done].
    unfold inside, those. f_equal. rewrite !keep_is_filter. apply filter_ext. intros [a ?]. apply eq_iff_eq_true. cbn [fst].
    destruct (D m) as (_&<-&_); [by left|]. destruct (D k) as (_&<-&_); [by right|]. apply view_equal. intros l.
    by rewrite !spelt_is_the_model.
  Qed.

  Theorem list_is_right sets exhaustive r goals : check_list B f sets exhaustive = Ok (r, goals) →
    (∀ g, In g goals → is_refuted g) →
    ∃ each, r = Models (always_true B) each exhaustive ∧
      (∀ s, In s each → models f I (spelt s) ∧ ∀ l, In l (snd s) ↔ Γ I (spelt s) l ∧ ¬ spelt s l) ∧
      ForallOrdPairs (λ s s', ¬ (spelt s ≡ spelt s')) each ∧
      (exhaustive = true → ∀ U, models f I U → ∃ s, In s each ∧ U ≡ spelt s).
  Proof.
    unfold check_list. intros H refuted. destruct (traverse _ sets) as [ms|] eqn:T; [apply traverse_spec in T|done].
    destruct (distinct _) eqn:apart; [apply distinct_spec in apart; rewrite each_is_map in apart|done]. cbv zeta in H.
    assert (read : ∀ m, In m ms → describes m (model_for m) ∧ is_model (model_for m)).
    { intros m (?&_&?)%(paired_right T). by eapply read_model_spec. }
    enough (r = Models (always_true B) (each (spell B) ms) exhaustive ∧ (∀ m, In m ms → models f I (model_for m)) ∧
            (exhaustive = true → ∀ U, models f I U → ∃ m, In m ms ∧ U ≡ model_for m)) as (->&sound&complete).
    { eexists. split; [done|]. split_and!.
      - intros ? (m&<-&?)%in_each. split; [eauto using models_equal, spelt_is_the_model|].
        intros l. by apply spelt_undefined, read.
      - rewrite each_is_map. apply spelt_apart; [apply read|done].
      - intros E U (m&?&?)%(complete E). exists (spell B m). rewrite in_each. setoid_rewrite <- spelt_is_the_model. eauto. }
    destruct (classic (f = Grounded)) as [->|N].
    - passed H. injection H as <- _. apply andb_true_iff in Heqb as [_ E]. destruct ms as [|m []]; try done.
      apply is_nil_true in E. assert (least : model_for m ≡ founded I).
      { intros l. split; [|by left]. intros [?|(a&?&?)]; [done|]. assert (In a (inside B (held m))) as K; [|by rewrite E in K].
        apply in_which. split; [by exists l|done]. }
      split_and!; [done|intros ? [<-|[]]; by apply grounded_is_founded|]. intros _ U G.
      pose proof (proj1 (grounded_is_founded I U) G).
      exists m. split; [by left|]. intros l. by rewrite least.
    - assert (Ok (Models (always_true B) (each (spell B) ms) exhaustive,
                  flat_map (best B f) ms ++ if exhaustive then [r7b_there_is_no_other_model B f ms] else []) = Ok (r, goals))
        as [= <- <-] by (clear -H N; by destruct f).
      assert (sound : ∀ m, In m ms → models f I (model_for m)).
      { intros m M. apply (best_is_of_the_family m); [done|by apply read..|]. intros g ?.
        apply refuted, in_app_iff. left. apply in_flat_map. eauto. }
      split_and!; [done..|]. intros -> U HU. apply NNPP. intros none.
      apply (refuted (r7b_there_is_no_other_model B f ms)) with U; [apply in_app_iff; right; by left|by apply family_is_model|].
      assert (other : ∀ k m, In m ms → satisfies R (sides U) k (exclusion B f m)).
      { intros k m M. destruct (other_model_is_not_excluded m (model_for m) U k) as [?|?]; auto; [by apply read|].
        destruct none. eauto. }
      unfold r7b_there_is_no_other_model. revert HU other. generalize f. intros [] HU other.
      1-4: apply meets_anyhow; intros k; split; [done|]; intros c (m&<-&M)%in_each; auto.
      apply semi_stable_is_undominated; [done..|]. intros k m c ? [<-|[]]. auto.
  Qed.
End models.
