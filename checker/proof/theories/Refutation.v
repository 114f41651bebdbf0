(** The conditions R4a to R6: each clause is true of every model, so no model meets a goal that is refuted. *)

From Disputa Require Export Least.

(** Copy [false] is what is true, and copy [true] what is possible. *)
Inductive variable :=
  | IsTrue (atom : N) | IsPossible (atom : N) | IsUndefined (atom : N)
  | Body (copy : bool) (instance : N) | Selector (goal : N) | Extra (query number : N).

Inductive lit := Pos (v : variable) | Neg (v : variable).
Notation clause := (list lit).

Definition negate (x : lit) : lit := match x with Pos v => Neg v | Neg v => Pos v end.

Global Instance variable_eq_dec : EqDecision variable.
Proof. intros v w. unfold Decision. decide equality; try apply N.eq_dec; apply bool_dec. Defined.

Global Instance lit_eq_dec : EqDecision lit.
Proof. intros x y. unfold Decision. decide equality; apply variable_eq_dec. Defined.

Global Instance hash_lit : Hash lit := λ x,
  match x with Pos v | Neg v => match v with IsTrue k | IsPossible k | IsUndefined k | Body _ k | Selector k | Extra _ k =>
    k end end.

(** [extras] are the variables E that it makes. *)
Record goal := { units : list lit; clauses : list clause; extras : list variable }.

Definition demand (units : list lit) (clauses : list clause) : goal := {| units := units; clauses := clauses; extras := [] |}.

Definition by_position {A} (xs : list A) : table N A := group_by fst snd (numbered xs).
Definition at_position {A} (t : table N A) (k : N) : option A := hd_error (find t k).

Lemma at_position_spec {A} (xs : list A) k x : at_position (by_position xs) k = Some x → In (k, x) (numbered xs).
Proof.
  unfold at_position. intros H. assert (In x (find (by_position xs) k)) as ([]&?&<-&<-)%in_group_by; [|done].
  destruct (find _ k); naive_solver.
Qed.

(** The residual program and the goals, by their numbers. [size] is the number of atoms, and the head of a denial. *)
Record formula := {
  size : N; one_copy : bool;
  instance_at : table N numeric; instances_for : table N (N * numeric); instance_count : N;
  goal_at : table N (table N clause); goals_own : table N variable }.

Definition formulate (n : N) (is_stable : bool) (R : list numeric) (goals : list goal) : formula :=
  {| size := n; one_copy := is_stable;
     instance_at := by_position R; instances_for := group_by (λ i, gives (snd i)) id (numbered R);
     instance_count := N.of_nat (length R);
     goal_at := by_position (each (λ g, by_position (clauses g)) goals);
     goals_own := by_position (flat_map (λ g, extras (snd g) ++ [Selector (fst g)]) (numbered goals)) |}.

Definition in_copy (is_stable copy : bool) (a : N) : variable := if copy && negb is_stable then IsPossible a else IsTrue a.

Section clauses.
  Context (F : formula).
  Notation atom := (in_copy (one_copy F)).

  Definition conditions (c : bool) (r : numeric) : list lit :=
    map (λ a, Pos (atom c a)) (needs r) ++ map (λ a, Neg (atom (negb c) a)) (blockers r).

  Definition body_of (c : bool) (i : N * numeric) : lit :=
    match find (instances_for F) (gives (snd i)), conditions c (snd i) with
    | [_], _ => Pos (atom c (gives (snd i)))
    | _, [only] => only
    | _, _ => Pos (Body c (fst i))
    end.

  Definition read_copy (c : N) : result bool :=
    if (c =? 0)%N then Ok false else require (c =? 1)%N && negb (one_copy F) else R4 in Ok true.

  Definition read_instance (i : N) : result numeric :=
    match at_position (instance_at F) i with Some r => Ok r | None => Rejected R4 end.

  Definition is_denial (r : numeric) : bool := (gives r =? size F)%N.

  Definition r4a_conditions_imply_body (c : bool) (i : N) (r : numeric) : result clause :=
    let failures := map negate (conditions c r) in
    if is_denial r then require negb c else R4 in Ok failures else Ok (body_of c (i, r) :: failures).

  Definition r4b_body_implies_condition (c : bool) (i : N) (r : numeric) (j : N) : result clause :=
    require negb (is_denial r) else R4 in
    match keep (λ x, (fst x =? j)%N) (numbered (conditions c r)) with
    | (_, x) :: _ => Ok [negate (body_of c (i, r)); x]
    | [] => Rejected R4
    end.

  Definition r4c_body_implies_head (c : bool) (i : N) (r : numeric) : result clause :=
    require negb (is_denial r) else R4 in Ok [negate (body_of c (i, r)); Pos (atom c (gives r))].

  Definition r4d_loop_needs_outside_support (c : bool) (atoms : list N) : result clause :=
    match atoms with
    | [] => Rejected R4
    | first :: _ =>
        require distinct atoms && forallb (λ a, (a <? size F)%N) atoms else R4 in
        let inside := set_of atoms in
        let outside := keep (λ i, negb (existsb (has inside) (needs (snd i)))) (flat_map (find (instances_for F)) atoms) in
        Ok (Neg (atom c first) :: each (body_of c) outside)
    end.

  Definition r4e_atom_has_one_value (a j : N) : result clause :=
    require (a <? size F)%N else R4 in
    match j with
    | 0 => Ok [Neg (atom false a); Pos (atom true a)]
    | 1 => Ok [Neg (IsUndefined a); Pos (atom true a)]
    | 2 => Ok [Neg (IsUndefined a); Neg (atom false a)]
    | 3 => Ok [Pos (IsUndefined a); Pos (atom false a); Neg (atom true a)]
    | _ => Rejected R4
    end%N.

  Definition r4f_selector_implies_clause (g j : N) : result clause :=
    match at_position (goal_at F) g with
    | Some own => match at_position own j with Some c => Ok (Neg (Selector g) :: c) | None => Rejected R4 end
    | None => Rejected R4
    end.

  Definition read_lit (code : N) : result lit :=
    let v := N.div2 code in
    let n := size F in
    let bodies := (n + n + n)%N in
    let own := (bodies + instance_count F + instance_count F)%N in
    let signed v := Ok (if N.odd code then Neg v else Pos v) in
    (if v <? n then signed (IsTrue v)
     else if v <? n + n then signed (IsPossible (v - n))
     else if v <? bodies then signed (IsUndefined (v - n - n))
     else if v <? own then signed (Body (N.odd (v - bodies)) (N.div2 (v - bodies)))
     else match at_position (goals_own F) (v - own) with Some v => signed v | None => Rejected R4 end)%N.

  Fixpoint r5_hints_end_in_a_conflict (accepted : table N clause) (falsified : table lit unit) (hints : list N) : bool :=
    match hints with
    | [] => false
    | h :: hints =>
        match option_map (List.filter (λ x, negb (has falsified x))) (at_position accepted h) with
        | None => false
        | Some [] => is_nil hints
        | Some (x :: others) =>
            forallb (λ y, bool_decide (y = x)) others && negb (has falsified (negate x)) &&
            r5_hints_end_in_a_conflict accepted (add (negate x) tt falsified) hints
        end
    end.

  Definition infer (accepted : table N clause) (step : inference) : result clause :=
    match step with
    | ConditionsImplyBody c i => let! c := read_copy c in let! r := read_instance i in r4a_conditions_imply_body c i r
    | BodyImpliesCondition c i j => let! c := read_copy c in let! r := read_instance i in r4b_body_implies_condition c i r j
    | BodyImpliesHead c i => let! c := read_copy c in let! r := read_instance i in r4c_body_implies_head c i r
    | Loop c atoms => let! c := read_copy c in r4d_loop_needs_outside_support c atoms
    | OneValue a j => r4e_atom_has_one_value a j
    | OfGoal g j => r4f_selector_implies_clause g j
    | Propagated codes hints =>
        let! c := traverse read_lit codes in
        require r5_hints_end_in_a_conflict accepted (set_of c) hints else R5 in Ok c
    end.

  Fixpoint infer_all (accepted : table N clause) (next : N) (steps : list inference) : result (table N clause) :=
    match steps with
    | [] => Ok accepted
    | step :: steps => let! c := infer accepted step in infer_all (add next c accepted) (N.succ next) steps
    end.
End clauses.

Fixpoint r6_each_goal_is_refuted (accepted : table N clause) (goals : list (N * goal)) (conclusions : list N) : bool :=
  match goals, conclusions with
  | [], [] => true
  | (number, g) :: goals, k :: conclusions =>
      let assumed := set_of (Pos (Selector number) :: units g) in
      match at_position accepted k with Some c => forallb (λ x, has assumed (negate x)) c | None => false end &&
      r6_each_goal_is_refuted accepted goals conclusions
  | _, _ => false
  end.

Definition refute (n : N) (is_stable : bool) (R : list numeric) (goals : list goal) (pf : proof) : result unit :=
  let! accepted := infer_all (formulate n is_stable R goals) Empty 0 (inferences pf) in
  require r6_each_goal_is_refuted accepted (numbered goals) (conclusions pf) else R6 in Ok tt.

(** * The meaning of the variables in a model *)

(** What a model leaves free: the one goal whose selector is true, and the variables E. *)
Record setting := { its_goal : N; its_extras : N → N → Prop }.

Section meaning.
  Context (n : N) (is_stable : bool) (R : list numeric) (side : bool → N → Prop).

  Record is_solution : Prop := {
    sides_follow : ∀ c, side c ≡ follows R (side (negb c));
    true_is_possible : side false ⊆ side true;
    possible_is_true : is_stable = true → side true ⊆ side false;
    no_denial : ¬ side false n }.

  Definition fires (c : bool) (r : numeric) : Prop :=
    (∀ a, In a (needs r) → side c a) ∧ ∀ a, In a (blockers r) → ¬ side (negb c) a.

  Definition means (selected : setting) (v : variable) : Prop :=
    match v with
    | IsTrue a => side false a
    | IsPossible a => side true a
    | IsUndefined a => side true a ∧ ¬ side false a
    | Body c i => ∃ r, In (i, r) (numbered R) ∧ fires c r
    | Selector g => g = its_goal selected
    | Extra q k => its_extras selected q k
    end.

  Definition is_so (selected : setting) (x : lit) : Prop :=
    match x with Pos v => means selected v | Neg v => ¬ means selected v end.
  Definition satisfies (selected : setting) (c : clause) : Prop := ∃ x, In x c ∧ is_so selected x.

  Definition meets_with (selected : setting) (g : goal) : Prop :=
    (∀ x, In x (units g) → is_so selected x) ∧ ∀ c, In c (clauses g) → satisfies selected c.

  Definition meets (g : goal) : Prop := ∃ values, ∀ selected, its_extras selected = values → meets_with selected g.

  Lemma meets_anyhow g : (∀ selected, meets_with selected g) → meets g.
  Proof. by exists (λ _ _, True). Qed.

  Lemma negate_is_not selected x : is_so selected (negate x) ↔ ¬ is_so selected x.
  Proof. destruct x; simpl; [done|]. split; [auto|apply NNPP]. Qed.

  Lemma satisfies_cons selected x c : satisfies selected (x :: c) ↔ is_so selected x ∨ satisfies selected c.
  Proof. unfold satisfies. simpl. naive_solver. Qed.

  Context (solution : is_solution).

  Lemma atom_means selected c a : means selected (in_copy is_stable c a) ↔ side c a.
  Proof. destruct solution as [_ ? ? _]. unfold in_copy. destruct c, is_stable; simpl; split; auto. Qed.

  Context (goals : list goal) (selected : setting) (chosen : goal).
  Context (is_chosen : In (its_goal selected, chosen) (numbered goals)) (is_met : meets_with selected chosen).
  Notation F := (formulate n is_stable R goals).
  Notation so := (is_so selected).

  Lemma conditions_mean c r : (∀ x, In x (conditions F c r) → so x) ↔ fires c r.
  Proof.
    unfold conditions, fires. rewrite <- (List.Forall_forall so), Forall_app, !List.Forall_map, !List.Forall_forall.
    simpl. by setoid_rewrite atom_means.
  Qed.

  Lemma side_fires c a : side c a ↔ ∃ i, In i (find (instances_for F) a) ∧ fires c (snd i).
  Proof.
    simpl. setoid_rewrite in_group_by. rewrite (sides_follow solution). unfold fires. split.
    - intros [r [k ?]%in_unnumbered ? ?]. exists (k, r). split; [by exists (k, r)|]. split; [|done].
      intros. apply solution. auto.
    - intros (?&([k r]&?&<-&<-)&?&?). constructor; [apply in_unnumbered; eauto| |done]. intros. apply solution. auto.
  Qed.

  Lemma is_instance_for i : In i (numbered R) → In i (find (instances_for F) (gives (snd i))).
  Proof. intros ?. apply in_group_by. eauto. Qed.

  Lemma body_means c i : In i (numbered R) → so (body_of F c i) ↔ fires c (snd i).
  Proof.
    intros H. unfold body_of. pose proof (is_instance_for i H) as own. pose proof (side_fires c (gives (snd i))) as S.
    assert (so (match conditions F c (snd i) with [only] => only | _ => Pos (Body c (fst i)) end) ↔ fires c (snd i)).
    { assert (so (Pos (Body c (fst i))) ↔ fires c (snd i)).
      { destruct i as [k r]. simpl. split; [|eauto]. intros (s&E&?). by rewrite (numbered_once _ _ _ _ H E). }
      pose proof (conditions_mean c (snd i)) as C. destruct (conditions F c (snd i)) as [|x []]; try done.
      rewrite <- C. clear. simpl. naive_solver. }
    destruct (find _ _) as [|j []]; try done. destruct own as [->|[]]. simpl. rewrite atom_means, S. clear. naive_solver.
  Qed.

  Lemma fires_or_fails c r : fires c r ∨ satisfies selected (map negate (conditions F c r)).
  Proof.
    rewrite <- conditions_mean. apply NNPP. intros N. apply N. left. intros x ?. apply NNPP. intros ?%negate_is_not.
    apply N. right. exists (negate x). auto using in_map.
  Qed.

  Lemma fires_gives c i : In i (numbered R) → fires c (snd i) → side c (gives (snd i)).
  Proof. intros ?%is_instance_for ?. apply side_fires. eauto. Qed.

  Lemma loop_is_true c atoms x : r4d_loop_needs_outside_support F c atoms = Ok x → satisfies selected x.
  Proof.
    unfold r4d_loop_needs_outside_support. destruct atoms as [|a others] eqn:E; [done|]. rewrite <- E.
    assert (inside : In a atoms) by (subst; by left). clear E. cbv zeta. intros H. passed H. injection H as <-.
    apply satisfies_cons. simpl is_so. rewrite atom_means. destruct (classic (side c a)) as [D%solution|]; [right|auto].
    induction D as [r Hr D IH G]. destruct (existsb (has (set_of atoms)) (needs r)) eqn:E.
    { apply existsb_exists in E as (b&?&?%has_set_of). eauto. }
    apply in_unnumbered in Hr as [k K]. exists (body_of F c (k, r)). split.
    - apply in_each. exists (k, r). split; [done|]. apply in_keep. cbn [snd]. rewrite E. split; [|done].
      apply in_flat_map. exists (gives r). split; [done|apply (is_instance_for _ K)].
    - apply body_means; [done|]. split; [|done]. intros. apply solution. auto.
  Qed.

  Definition all_true (accepted : table N clause) : Prop := ∀ k c, at_position accepted k = Some c → satisfies selected c.

  Lemma propagation_is_sound accepted hints : all_true accepted → ∀ falsified,
    r5_hints_end_in_a_conflict accepted falsified hints = true → ¬ ∀ x, has falsified x = true → ¬ so x.
  Proof.
    intros true_so_far. induction hints as [|h hints IH]; simpl; intros falsified H N; [done|].
    destruct (at_position accepted h) as [c|] eqn:E; [|done]. apply true_so_far in E as (y&?&Y). simpl in H.
    assert (left : In y (List.filter (λ x, negb (has falsified x)) c)).
    { apply filter_In. split; [done|]. destruct (has falsified y) eqn:?; [by destruct (N y)|done]. }
    destruct (List.filter _ c) as [|x others]; [done|]. apply andb_true_iff in H as [[same _]%andb_true_iff H].
    assert (y = x) as -> by (by destruct left as [|?%(all_in same)%bool_decide_eq_true]).
    apply (IH _ H). intros z [->|?]%has_add; [rewrite negate_is_not|]; auto.
  Qed.

  Lemma read_instance_spec i r : read_instance F i = Ok r → In (i, r) (numbered R).
  Proof. unfold read_instance. intros H. passed H. injection H as <-. by apply at_position_spec. Qed.

  Lemma inference_is_true accepted step x : all_true accepted → infer F accepted step = Ok x → satisfies selected x.
  Proof.
    intros true_so_far H. destruct step as [c i|c i j|c i|c atoms|a j|g j|codes hints]; cbn [infer] in H.
    1-4: destruct (read_copy F c) as [copy|]; [|done].
    1-3: destruct (read_instance F i) as [r|] eqn:Hr; [apply read_instance_spec in Hr|done];
      pose proof (body_means copy _ Hr) as B; pose proof (fires_gives copy _ Hr) as G; cbn [snd] in B, G.
    - unfold r4a_conditions_imply_body in H. destruct (fires_or_fails copy r) as [fired|?], (is_denial F r) eqn:D;
        passed H; injection H as <-; rewrite ?satisfies_cons; try tauto.
      apply N.eqb_eq in D. destruct copy; [done|]. rewrite D in G. by destruct (no_denial solution); apply G.
    - unfold r4b_body_implies_condition in H. passed H. destruct (keep _ _) as [|[k y] ?] eqn:K; [done|]. injection H as <-.
      assert (In y (conditions F copy r)).
      { apply in_unnumbered. exists k. eapply proj1, in_keep. rewrite K. by left. }
      rewrite !satisfies_cons, negate_is_not, B, <- conditions_mean. apply imply_to_or. auto.
    - unfold r4c_body_implies_head in H. passed H. injection H as <-.
      rewrite !satisfies_cons, negate_is_not, B. simpl. rewrite atom_means. apply imply_to_or. auto.
    - by eapply loop_is_true.
    - unfold r4e_atom_has_one_value in H. passed H. pose proof (true_is_possible solution a).
      destruct j as [|[[]|[]|]]; try discriminate H; injection H as <-; rewrite !satisfies_cons; simpl;
        rewrite ?(atom_means selected true); destruct (classic (side false a)), (classic (side true a)); tauto.
    - unfold r4f_selector_implies_clause in H. passed H. injection H as <-. apply satisfies_cons, imply_to_or. intros ->.
      apply at_position_spec, in_numbered in Heqo.
      rewrite each_is_map, nth_error_map, (proj1 (in_numbered _ _ _) is_chosen) in Heqo.
      injection Heqo as <-. apply is_met, in_unnumbered. exists j. by apply at_position_spec.
    - passed H. injection H as <-. apply NNPP. intros N. eapply propagation_is_sound; [done..|].
      intros y ?%has_set_of ?. apply N. by exists y.
  Qed.

  Lemma inferences_are_true steps :
    ∀ accepted next all, all_true accepted → infer_all F accepted next steps = Ok all → all_true all.
  Proof.
    induction steps as [|step steps IH]; cbn [infer_all]; intros accepted next all ? E; [by injection E as <-|].
    destruct (infer F accepted step) as [c|] eqn:?; [|done]. eapply IH, E. intros k x. unfold at_position. rewrite find_add.
    case_decide; [intros [= <-]; by eapply inference_is_true|apply H].
  Qed.

  Lemma chosen_is_not_refuted pf : refute n is_stable R goals pf ≠ Ok tt.
  Proof.
    unfold refute. intros H. destruct (infer_all _ _ _ _) as [accepted|] eqn:E; [|done].
    apply inferences_are_true in E; [|intros k c; unfold at_position; by rewrite find_empty].
    destruct (r6_each_goal_is_refuted _ _ _) eqn:r6; [|done]. revert r6. generalize (conclusions pf).
    induction (numbered goals) as [|[number g] rest IH]; [done|]. intros [|k ks]; [done|].
    cbn [r6_each_goal_is_refuted]. intros [own others]%andb_true_iff. destruct is_chosen as [[= -> ->]|?]; [|by eapply IH].
    destruct (at_position accepted k) as [c|] eqn:C; [|done]. apply E in C as (x&X%(all_in own)%has_set_of&So).
    revert So. apply negate_is_not. destruct X as [<-|?]; [done|by apply is_met].
  Qed.
End meaning.

Theorem refutation_is_sound n is_stable R goals pf side g :
  refute n is_stable R goals pf = Ok tt → is_solution n is_stable R side → In g goals → ¬ meets R side g.
Proof.
  intros H ? [k ?]%in_unnumbered [values ?].
  eapply chosen_is_not_refuted with (selected := {| its_goal := k; its_extras := values |}); eauto.
Qed.
