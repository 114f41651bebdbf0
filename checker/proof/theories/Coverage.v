(** The conditions C2a to C6b. They find each instance for a covered literal, but those that are spared. *)

From Disputa Require Export Strategy Join.

Definition is_not (c : condition) : bool := match c with Not _ => true | _ => false end.
Definition whole_leaf {A} (s : shape A) : option A := match s with Is a => Some a | _ => None end.

(** * A plan for each group of patterns, and each rule for its predicate *)

Record plan := { for_group : group; for_rule : rule; steps : list condition }.

Definition given (p : plan) : list operand := project (ground_places (for_group p)) (operands (for_rule p)).

Definition c2a_order_is_sound (g : group) (r : rule) (orders : list N) : result (plan * list N) :=
  let joined := keep (λ c, negb (is_not (snd c))) (numbered (body r)) in
  let order := take (length joined) orders in
  require forallb (λ c, existsb (N.eqb (fst c)) order) joined else C2a in
  let chosen := flat_map (λ k, map snd (keep (λ c, (fst c =? k)%N) joined)) order in
  let p := {| for_group := g; for_rule := r; steps := chosen |} in
  require forallb (λ t, is_ready (fst t) (snd t)) (turns (variables (given p)) chosen) else C2a in
  Ok (p, drop (length joined) orders).

Definition takes_the_body (p : plan) : Prop := ∀ c, In c (steps p) ↔ In c (body (for_rule p)) ∧ is_not c = false.

Lemma order_spec g r orders p more :
  c2a_order_is_sound g r orders = Ok (p, more) → for_group p = g ∧ for_rule p = r ∧ takes_the_body p.
Proof.
  unfold c2a_order_is_sound. cbv zeta. intros H. passed H. injection H as <- _. split_and!; [done..|].
  intros c. simpl. rewrite in_flat_map, (in_unnumbered (body r)). split.
  - intros (?&_&([k ?]&<-&[[? ?%negb_true_iff]%in_keep _]%in_keep)%in_map_iff). eauto.
  - intros [[k ?] N]. assert (J : In (k, c) (keep (λ c, negb (is_not (snd c))) (numbered (body r)))).
    { apply in_keep. simpl. by rewrite N. }
    pose proof (all_in Heqb _ J) as (j&?&?)%existsb_exists. exists j. split; [done|].
    apply in_map_iff. exists (k, c). by rewrite in_keep.
Qed.

Fixpoint read_plans (tasks : list (group * rule)) (orders : list N) (done : list plan) : result (list plan) :=
  match tasks with
  | [] => require is_nil orders else F3 in Ok done
  | (g, r) :: tasks => let! (p, orders) := c2a_order_is_sound g r orders in read_plans tasks orders (p :: done)
  end.

Lemma read_plans_spec tasks : ∀ orders done all, read_plans tasks orders done = Ok all →
  (∀ p, In p all → In p done ∨ In (for_group p, for_rule p) tasks ∧ takes_the_body p) ∧
  (∀ p, In p done → In p all) ∧ ∀ t, In t tasks → ∃ p, In p all ∧ (for_group p, for_rule p) = t.
Proof.
  induction tasks as [|[g r] tasks IH]; cbn [read_plans]; intros orders done all H; [passed H; naive_solver|].
  destruct (c2a_order_is_sound g r orders) as [[p more]|] eqn:O; [|discriminate].
  apply order_spec in O as (<-&<-&?). apply IH in H as (A&B&C). clear IH. simpl in *. split_and!.
  - intros q [[<-|?]|[? ?]]%A; auto.
  - auto.
  - intros t [<-|?]; eauto.
Qed.

(** In the order of the column [orders]. *)
Definition tasks (P : program) (es : list entry) : list (group * rule) :=
  let rules_for := group_by concludes id (rev_append (rules P) []) in
  flat_map (λ g, each (pair (snd g)) (find rules_for (fst g))) (all_groups es).

Lemma in_tasks P es g r : In (g, r) (tasks P es) ↔ In (concludes r, g) (all_groups es) ∧ In r (rules P).
Proof.
  unfold tasks. rewrite in_flat_map. setoid_rewrite in_each. setoid_rewrite in_group_by. setoid_rewrite in_rev_append.
  split; [intros ([]&?); naive_solver|]. intros [? ?]. exists (concludes r, g). simpl. eauto 9.
Qed.

Definition wanted_indexes (p : plan) : list (predicate * list bool) :=
  flat_map (λ t, match snd t with Premise q xs => [(q, map (is_bound (fst t)) xs)] | _ => [] end)
           (turns (variables (given p)) (steps p)) ++
  flat_map (λ c, match c with Not (q, shapes) => [(q, map (λ s, present (whole_leaf s)) shapes)] | _ => [] end)
           (body (for_rule p)).

(** * The instances *)

Section instances.
  Context (L : listing) (X : indexes) (complete_indexes : finds_all L X).

  Definition c6b_floors_rise (head premise : predicate) : bool := (floor L premise <=? floor L head)%N.
  Definition vouches_for (l : literal) : bool := vouches L (fst l) (map Some (snd l)).
  Definition vouches_for_pattern (p : pattern term) : bool := vouches L (fst p) (map whole_leaf (snd p)).

  Definition ground_rule (i : instance) : result (list instance) :=
    if negb (covers_literal L (head i)) then Ok [] else
    require forallb vouches_for (premises i) && forallb (λ a, vouches_for_pattern (fst a)) (assumptions i) else C3b in
    require forallb (λ l, c6b_floors_rise (fst (head i)) (fst l)) (premises i) else C6b in
    Ok (if forallb (is_member L) (premises i) then [i] else []).

  (** The operands that an instance shows. *)
  Definition shown (r : rule) : list operand :=
    operands r ++ flat_map (λ c, match c with Premise _ _ | Not _ => mentions c | _ => [] end) (body r).

  Definition flat_rule (p : plan) : result (list instance) :=
    let r := for_rule p in
    require forallb (λ c, match c with Premise q _ => c6b_floors_rise (concludes r) q | _ => true end) (body r) else C6b in
    let! all := join L X (variables (given p)) (steps p) (bind_each [] (each (combine (given p)) (keys (for_group p)))) in
    let needed := shown r in
    require forallb (λ e, forallb (λ a, present (known e a)) needed) all else C2a in
    Ok (each (λ e, instance_of (total e) r) all).

  Definition is_grounded (i : instance) : Prop := ∀ p, In p (premises i) → covered L p.

  Definition falls_short (i : instance) : Prop :=
    ∃ p, In p (premises i) ∧ covered L p ∧ is_member L p = false ∧ (floor L (fst p) ≤ floor L (fst (head i)))%N.

  Lemma ground_rule_spec i all : ground_rule i = Ok all →
    (∀ j, In j all → j = i ∧ is_grounded i) ∧ (covers_literal L (head i) = true → In i all ∨ falls_short i).
  Proof.
    unfold ground_rule. destruct (covers_literal L (head i)); simpl; intros H; [|naive_solver].
    passed H. injection H as <-. apply andb_true_iff in Heqb as [C _].
    destruct (forallb (is_member L) _) eqn:M; simpl.
    - split; [|auto]. intros j [<-|[]]. split; [done|]. exact (all_in C).
    - split; [done|]. intros _. right. apply NNPP. intros N. apply not_true_iff_false in M. apply M, forallb_forall.
      intros p P. destruct (is_member L p) eqn:?; [done|]. destruct N. exists p.
      split_and!; [done|exact (all_in C _ P)|done|]. apply N.leb_le, (all_in Heqb0 _ P).
  Qed.

  Lemma same_instance σ τ r : (∀ a, In a (shown r) → value σ a = value τ a) → instance_of σ r = instance_of τ r.
  Proof.
    unfold shown, instance_of. setoid_rewrite in_app_iff. setoid_rewrite in_flat_map. intros H.
    rewrite !flat_map_concat_map. f_equal; f_equal; apply map_ext_in; [auto|..].
    - intros [] C; try done. simpl. do 2 f_equal. apply map_ext_in. eauto 6.
    - intros [|[q shapes]| | | | |] C; try done. simpl. do 3 f_equal. apply map_ext_in. intros s S.
      apply fill_equal. intros a A. apply H. right. eexists. split; [done|]. apply in_flat_map. eauto.
  Qed.

  Lemma flat_rule_is_sound p all i : takes_the_body p → flat_rule p = Ok all → In i all →
    is_grounded i ∧ ∃ σ, (∀ c, In c (body (for_rule p)) → satisfied σ c) ∧ i = instance_of σ (for_rule p).
  Proof.
    unfold flat_rule. cbv zeta. intros B H. passed H. injection H as <-. intros (e&<-&E)%in_each.
    destruct (proj1 (join_spec L X complete_indexes (total e) _ _ _ _ Heqr)) as [_ met]; [exists e; auto using total_extends|].
    assert (M : ∀ c, In c (body (for_rule p)) → is_met L (total e) c).
    { intros c C. destruct (is_not c) eqn:N; [by destruct c|by apply met, B]. }
    split; [intros l (c&?&?)%in_flat_map; by eapply M|]. exists (total e). split; [apply M|done].
  Qed.

  Lemma flat_rule_is_complete p all σ (i := instance_of σ (for_rule p)) : takes_the_body p → flat_rule p = Ok all →
    (∀ c, In c (body (for_rule p)) → satisfied σ c) →
    In (project (ground_places (for_group p)) (snd (head i))) (keys (for_group p)) → In i all ∨ falls_short i.
  Proof.
    unfold flat_rule. cbv zeta. intros B H S K. passed H. injection H as <-.
    destruct (proj2 (join_spec L X complete_indexes σ _ _ _ _ Heqr)) as [(e&E&?)|(c&[C _]%B&l&P&?&?)].
    - apply among_bind_each. split; [done|]. eexists. split; [|apply (solves_own σ (given p))].
      apply in_each. eexists. split; [done|]. unfold given. by rewrite <- project_map.
    - intros c [? _]%B. auto.
    - left. apply in_each. exists e. split; [|done]. apply same_instance. intros x [t ?]%(all_in (all_in Heqb0 _ E))%present_true.
      transitivity t; [|symmetry]; eauto using known_value, total_extends.
    - right. exists l. split_and!; [apply in_flat_map; eauto|done..|]. apply (all_in Heqb) in C.
      destruct c; try done. destruct P as [<-|[]]. by apply N.leb_le.
  Qed.

  (** * Their guards *)

  (** The literals that a [not] matches and that can be members, and a label for the others. *)
  Definition c4_negation_is_covered (p : pattern term) : result (list literal * list label) :=
    let known := map whole_leaf (snd p) in
    require vouches_for_pattern p else C4 in
    match all_known known with
    | Some xs => Ok ([(fst p, xs)], [])
    | None =>
        let mask := map present known in
        match search L (fst p) mask (index_on X (fst p) mask) known with
        | Some found => Ok (keep (is_match p) (each (pair (fst p)) found), [unlisted (floor L (fst p))])
        | None => Rejected C4
        end
    end.

  Lemma fits_agree shapes xs : Forall2 (fits id) shapes xs → agree (map whole_leaf shapes) xs.
  Proof. induction 1 as [|? ? ? ? []]; constructor; naive_solver. Qed.

  Lemma negation_spec p ks others : c4_negation_is_covered p = Ok (ks, others) →
    (∀ k, In k ks → matches id p k) ∧ (∀ a, In a others → a = unlisted (floor L (fst p))) ∧
    ∀ k, matches id p k → covered L k ∧ (In k ks ∨ In (label_of L k) others).
  Proof.
    unfold c4_negation_is_covered. cbv zeta. intros H. passed H.
    assert (C : ∀ k, matches id p k → covered L k).
    { intros [q xs] [E ?]. simpl in E. subst. eauto using vouches_for_each, fits_agree. }
    destruct (all_known _) as [xs|] eqn:K; passed H; injection H as <- <-.
    - apply all_known_spec in K. split_and!; [|done|].
      + intros k [<-|[]]. split; [done|]. simpl. clear -K. revert xs K.
        induction (snd p) as [|[] ? IH]; intros [] [=]; subst; repeat constructor; auto.
      + intros [q ys] M. split; [auto|]. destruct M as [E A%fits_agree]. simpl in *. rewrite K in A.
        apply agree_known in A. subst. auto.
    - split_and!; [by intros k [_ ?%is_match_spec]%in_keep|naive_solver|]. intros [q ys] M. split; [auto|].
      pose proof M as [E A%fits_agree]. simpl in E. subst.
      destruct (is_member L (fst p, ys)) eqn:?; [left|right; left; by rewrite no_member].
      apply in_keep. split; [apply in_each; eauto|by apply is_match_spec].
  Qed.

  Definition assume (a : assumption) : result (list literal * list label) :=
    let! (ks, others) := c4_negation_is_covered (fst a) in
    let exceptions := set_of (snd a) in
    Ok (if is_nil (snd a) then ks else keep (λ k, negb (has exceptions k)) ks, others).

  Lemma assume_spec a ks others : assume a = Ok (ks, others) →
    (∀ k, In k ks → matches id (fst a) k ∧ ¬ In k (snd a)) ∧ (∀ b, In b others → ∃ f, b = unlisted f) ∧
    ∀ k, matches id (fst a) k ∧ ¬ In k (snd a) → covered L k ∧ (In k ks ∨ In (label_of L k) others).
  Proof.
    unfold assume. destruct (c4_negation_is_covered _) as [[all ?]|] eqn:E; [|done]. apply negation_spec in E as (?&?&C).
    intros [= E ->]. assert (K : ∀ k, In k ks ↔ In k all ∧ ¬ In k (snd a)).
    { intros k. subst ks. destruct (is_nil _) eqn:N; [apply is_nil_true in N as ->; simpl; tauto|].
      by rewrite in_keep, negb_true_iff, <- not_true_iff_false, has_set_of. }
    setoid_rewrite K. split_and!; [intros k []; auto|eauto|]. intros k [?%C ?]. tauto.
  Qed.

  Context (g : players) (I : instance → Prop).

  (** The predicates that can have an instance. *)
  Context (live : table predicate unit) (all_live : ∀ i, I i → has live (fst (head i)) = true).

  Definition plays (test : kind → bool) : bool := test (proponent g) || test (opponent g).
  Definition has_denied : bool := plays (λ k, match k with Weak => true | _ => false end).
  Definition has_complements : bool := plays (λ k, match k with Strong => false | _ => true end) || last_pass g.

  Definition c4a_guard_is_covered (is_used : bool) (rival : option literal) : result (list label) :=
    match rival with
    | Some k => if is_used && has live (fst k) then require vouches_for k else C4 in Ok [label_of L k] else Ok []
    | None => Ok []
    end.

  Definition meet (i : instance) : result (list found) :=
    let! nots := traverse assume (assumptions i) in
    let! rival := c4a_guard_is_covered has_complements (complement (head i)) in
    let! denial := c4a_guard_is_covered has_denied (denied (head i)) in
    let ks := flat_map fst nots in
    Ok [{| origin := i; negations := ks; of_head := label_of L (head i); of_premises := map (label_of L) (premises i);
           of_negations := flat_map snd nots ++ each (label_of L) ks; of_complement := rival; of_denied := denial |}].

  Notation stand_for := (stand_for I (covered L) (label_of L)).

  Lemma guard_spec o labels : c4a_guard_is_covered true o = Ok labels → stand_for labels (λ k, o = Some k).
  Proof.
    destruct o as [k|]; simpl; [|by intros [= <-]]. destruct (has live (fst k)) eqn:V; intros H; passed H; injection H as <-.
    - split; [intros ? [= <-] _; simpl; auto|intros ? [<-|[]]; eauto].
    - split; [|done]. intros ? [= <-] (i&?%all_live&<-). congruence.
  Qed.

  Lemma stand_for_both xs ys (A B Q : literal → Prop) :
    stand_for xs A → stand_for ys B → (∀ k, Q k ↔ A k ∨ B k) → stand_for (xs ++ ys) Q.
  Proof.
    intros [A1 A2] [B1 B2] E. split; setoid_rewrite in_app_iff; setoid_rewrite E.
    - intros k [G|G] R; [destruct (A1 k G R)|destruct (B1 k G R)]; auto.
    - intros a [[(?&?&?)|?]%A2|[(?&?&?)|?]%B2]; eauto.
  Qed.

  Lemma meet_spec i all : meet i = Ok all → I i → is_grounded i →
    ∃ f, all = [f] ∧ origin f = i ∧ faithful g I (covered L) (label_of L) f.
  Proof.
    unfold meet. intros H ? ?. destruct (traverse _ _) as [nots|] eqn:N; [|done]. apply traverse_spec in N.
    destruct (c4a_guard_is_covered has_complements _) as [rival|] eqn:R; [|done].
    destruct (c4a_guard_is_covered has_denied _) as [denial|] eqn:D; [|done].
    injection H as <-. eexists. do 2 (split; [done|]).
    assert (assumed : ∀ k, In k (flat_map fst nots) → assumes (assumptions i) k).
    { intros k ([]&(p&?&(?&_)%assume_spec)%(paired_right N)&?)%in_flat_map. exists p. auto. }
    assert (others : ∀ a, In a (flat_map snd nots) → ∃ f, a = unlisted f).
    { intros a ([]&(p&?&(_&?&_)%assume_spec)%(paired_right N)&?)%in_flat_map. auto. }
    assert (each_one : ∀ k, assumes (assumptions i) k →
              covered L k ∧ (In k (flat_map fst nots) ∨ In (label_of L k) (flat_map snd nots))).
    { intros k (p&([]&?&(_&_&S)%assume_spec)%(paired_left N)&M). rewrite !in_flat_map.
      destruct (S k M) as [? [?|?]]; eauto. }
    assert (strong : stand_for (flat_map snd nots ++ each (label_of L) (flat_map fst nots)) (guards Strong i)).
    { split; setoid_rewrite strong_guards; setoid_rewrite in_app_iff; setoid_rewrite in_each.
      - intros k [? [?|?]]%each_one _; eauto.
      - intros a [?|(k&?&A%assumed)]; [auto|]. left. exists k. by destruct (each_one k A). }
    split; try done; [|intros k [? [?|?%others]]%each_one; auto].
    intros k U. assert (k ≠ Strong → has_complements = true) as C.
    { unfold has_complements, plays. destruct U as [->|[->|[->|[_ ->]]]]; destruct (proponent g), (opponent g); done. }
    assert (seminormal : k ≠ Strong →
      stand_for (rival ++ flat_map snd nots ++ each (label_of L) (flat_map fst nots)) (guards Seminormal i)).
    { intros ?. rewrite C in R by done. eapply stand_for_both; [exact (guard_spec _ _ R)|exact strong|].
      unfold guards. clear. naive_solver. }
    destruct k; [exact strong|by apply seminormal|].
    replace has_denied with true in D.
    2: { unfold has_denied, plays. destruct U as [[=]|[<-|[<-|[[=] _]]]]; by rewrite ?orb_true_r. }
    eapply stand_for_both; [exact (guard_spec _ _ D)|by apply seminormal|]. unfold guards. clear. naive_solver.
  Qed.
End instances.
