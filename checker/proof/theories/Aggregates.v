(** The conditions G1 to G4, for an aggregate whose tuples are all fixed before its floor. *)

From Disputa Require Export Order Coverage.

(** * Given places. These only keep to the format: a join finds out for itself what is not bound. *)

Definition g1_hidden_pattern_is_given (places : table predicate nat) (g : predicate * group) : bool :=
  let mask := ground_places (snd g) in
  forallb (λ n, forallb id (take n mask) && forallb negb (drop n mask)) (find places (fst g)).

Definition c2a_given_places_are_bound (places : table predicate nat) (p : plan) : bool :=
  forallb (λ t, match snd t with
                | Premise q xs => forallb (λ n, forallb (is_bound (fst t)) (take n xs)) (find places q)
                | _ => true
                end) (turns (variables (given p)) (steps p)).

(** * Each pattern of a bound or a value asks about one group *)

Notation question := (aggregate * list bool * list term)%type.

Definition questions (P : program) (es : list entry) : list question :=
  let groups_for := group_by fst snd (all_groups es) in
  flat_map (λ a, flat_map (λ g, each (pair (a, ground_places g)) (keys g)) (find groups_for (Hidden (bounded a)))) (aggregates P).

Lemma in_questions P es a mask key : In (a, mask, key) (questions P es) ↔
  In a (aggregates P) ∧ ∃ g, In (Hidden (bounded a), g) (all_groups es) ∧ ground_places g = mask ∧ In key (keys g).
Proof.
  unfold questions. rewrite in_flat_map. setoid_rewrite in_flat_map. setoid_rewrite in_each. setoid_rewrite in_group_by. split.
  - intros (b&?&?&([? g]&?&?&<-)&?&[= -> <- ->]&?). simpl in *. subst. eauto.
  - intros (?&g&?&<-&?). exists a. split; [done|]. exists g. split; [by exists (Hidden (bounded a), g)|eauto].
Qed.

Definition group_index (a : aggregate) : predicate * list bool := (tuples a, repeat true (shared a) ++ repeat false (width a)).
Definition is_value (a : aggregate) : bool := match demands a with Equal => true | _ => false end.

Lemma relates_spec r s t : relates r s t = true ↔ related r s t.
Proof. destruct r; apply bool_decide_eq_true. Qed.

Lemma project_shared (G : list term) B last :
  project (repeat true (length G) ++ [last]) (G ++ [B]) = G ++ if last then [B] else [].
Proof. induction G; simpl; [by destruct last|congruence]. Qed.

Section weighing.
  Context (L : listing) (X : indexes) (complete_indexes : finds_all L X) (g : players).

  Definition is_fixed_in (limit : N) (l : literal) : bool := is_in_for_all g (Some limit) (label_of L l).

  Definition is_fixed_out (limit : N) (l : literal) : bool :=
    let a := label_of L l in
    negb (is_member L l) || before (beaten a) (Some limit) && negb (present (won a) || present (in_last_pass a)).

  (** The tuples that are fixed in, if the others are fixed out. *)
  Definition g2_group_is_covered (a : aggregate) (G : list term) : result (list literal) :=
    let limit := floor L (Hidden (bounded a)) in
    require c6b_floors_rise L (Hidden (bounded a)) (tuples a) else C6b in
    match c4_negation_is_covered L X (group_of a G) with
    | Rejected _ => Rejected G2
    | Ok (all, _) =>
        require forallb (λ l, is_fixed_in limit l || is_fixed_out limit l) all else Unsettled in
        Ok (unique (keep (is_fixed_in limit) all))
    end.

  (** A bound that is met is in for every player, though not before its floor. *)
  Definition g3_bound_is_held (l : literal) : bool :=
    let a := label_of L l in
    let is_late step := negb (before step (Some (N.succ (floor L (fst l))))) in
    is_in_for_all g None a && is_late (won a) && is_late (reached a) && is_late (in_last_pass a).

  Definition weigh (q : question) : result (list instance) :=
    let '(a, mask, key) := q in
    let G := take (shared a) key in
    require bool_decide (mask = repeat true (shared a) ++ [negb (is_value a)] ∧ length G = shared a) else G1 in
    let! sure := g2_group_is_covered a G in
    let total := value_of a sure in
    let B := nth (shared a) key total in
    let l := (Hidden (bounded a), G ++ [B]) in
    require negb (is_value a) || c2b_no_overflow total else C2b in
    if relates (demands a) total B
    then require g3_bound_is_held l else G3 in Ok [{| head := l; premises := sure; assumptions := [(group_of a G, sure)] |}]
    else Ok [].

  Lemma group_spec a G sure (limit := floor L (Hidden (bounded a))) : g2_group_is_covered a G = Ok sure →
    List.NoDup sure ∧ (∀ l, In l sure → matches id (group_of a G) l ∧ is_fixed_in limit l = true) ∧
    ∀ l, matches id (group_of a G) l → covered L l ∧ (In l sure ∨ ∃ t, label_of L l = unlisted t ∧ (t ≤ limit)%N).
  Proof.
    unfold g2_group_is_covered. fold limit. cbv zeta. intros H. destruct (c6b_floors_rise _ _ _) eqn:rise; [|done].
    apply N.leb_le in rise. destruct (c4_negation_is_covered _ _ _) as [[all others]|] eqn:E; [|done].
    apply negation_spec in E as (?&unlisted&complete); [|done]. passed H. injection H as <-.
    destruct (unique_spec (keep (is_fixed_in limit) all)) as [? same]. setoid_rewrite same. setoid_rewrite in_keep.
    split_and!; [done|intros l []; auto|]. intros l M. destruct (complete l M) as [? [K|?%unlisted]]; [|eauto].
    split; [done|]. pose proof (all_in Heqb l K) as [?|[N%negb_true_iff|[B N]%andb_true_iff]%orb_true_iff]%orb_true_iff;
      [auto|right..].
    - rewrite no_member by done. destruct M as [<- _]. eauto.
    - apply before_step in B as (t&B&?). exists t. split; [|lia].
      by destruct (label_of L l) as [[] [] []]; simplify_eq/=; injection B as ->.
  Qed.

  Lemma weighing_is_sound a mask key all i : weigh (a, mask, key) = Ok all → In i all → way a i ∧ is_grounded L i.
  Proof.
    unfold weigh. cbv zeta. intros H. destruct (bool_decide _) eqn:M; [apply bool_decide_eq_true in M as [_ ?]|done].
    destruct (g2_group_is_covered _ _) as [sure|] eqn:E; [apply group_spec in E as (?&inside&C)|done].
    destruct (_ || _); [|done]. destruct (relates _ _ _) eqn:R; passed H; injection H as <-; [intros [<-|[]]|done].
    split; [|intros l [? _]%inside; by apply C]. constructor; [done|apply incl_refl|apply inside|].
    intros Y ? ? ?. rewrite (value_is_of_a_set a Y sure); [by apply relates_spec|].
    apply Coq.Sorting.Permutation.NoDup_Permutation; [done..|].
    split; auto.
  Qed.

  Lemma weighing_is_complete a mask all i : (∀ l s, beaten (label_of L l) = Some s → (floor L (fst l) ≤ s)%N) →
    way a i → weigh (a, mask, project mask (snd (head i))) = Ok all → is_spared g (covered L) (label_of L) i.
  Proof.
    intros floors [G B some free size within group holds]. unfold weigh. cbv zeta. cbn [head snd]. intros H.
    destruct (bool_decide _) eqn:M; [apply bool_decide_eq_true in M as [-> _]|done].
    rewrite <- size, project_shared, take_app in H.
    destruct (g2_group_is_covered _ _) as [sure|] eqn:E; [apply group_spec in E as (?&inside&C)|done].
    apply NNPP. intros N. assert (R : related (demands a) (value_of a sure) B).
    { apply holds; [done|intros l K|intros l K].
      - destruct (C l) as [? [?|(t&?&?)]]; [auto|done|]. destruct N. apply (premise_is_out _ _ _ _ l t); [done..|].
        intros s S%floors. simpl in S. lia.
      - apply NNPP. intros ?. destruct (inside l K) as [? ((t&?&?)%before_step&U&_)%in_for_all_spec].
        apply N, (guard_is_in _ _ _ _ l t); [by exists (group_of a G, free); simpl; auto|by apply C|done|by rewrite U|].
        intros s S%floors. simpl in S. lia. }
    replace (nth _ _ _) with B in H.
    2: { rewrite app_nth2, Nat.sub_diag by lia. unfold is_value. revert R. by destruct (demands a). }
    apply relates_spec in R. rewrite R in H. passed H. apply N, head_is_in; [done|].
    unfold g3_bound_is_held in Heqb0. cbv zeta in Heqb0. by do 3 apply andb_true_iff in Heqb0 as [Heqb0 _].
  Qed.
End weighing.
