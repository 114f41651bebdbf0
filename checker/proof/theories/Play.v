(** Coverage and strategy from end to end, with the instances for [!L]. *)

From Disputa Require Export Aggregates.

(** * The instances for [!L] *)

Definition denying (d : instance) (l : literal) : instance :=
  {| head := (Denied (fst l), snd l); premises := premises d; assumptions := assumptions d |}.

Definition denials_of (d : instance) : list instance :=
  if decide (head d = falsum) then map (denying d) (keep (λ l, present (complement l)) (premises d)) else [].

Lemma in_denials_of d i :
  In i (denials_of d) ↔ ∃ l, head d = falsum ∧ In l (premises d) ∧ complement l ≠ None ∧ i = denying d l.
Proof.
  unfold denials_of. case_decide; [|naive_solver]. rewrite in_map_iff. setoid_rewrite in_keep.
  split; intros [l ?]; exists l; destruct (complement l); naive_solver.
Qed.

Definition denied_predicates (P : program) : list predicate :=
  flat_map (λ i, if decide (fst (head i) = Falsum) then map (λ l, Denied (fst l)) (premises i) else [])
           (rev_append (each (instance_of (λ _, Infimum)) (rules P)) (ground_rules P)).

Lemma in_heads P i : instances P i → In (fst (head i)) (heads P).
Proof.
  unfold heads. rewrite in_app_iff, in_rev_append, !in_each, in_map_iff. intros [?|[(r&σ&?&_&->)|(a&?&[])]]; eauto.
Qed.

Lemma in_denied_predicates P d l :
  instances P d → head d = falsum → In l (premises d) → In (Denied (fst l)) (denied_predicates P).
Proof.
  intros [?|[(r&σ&?&_&->)|(a&_&[])]] F Hl; [..|done]; apply in_flat_map; setoid_rewrite in_rev_append.
  - exists d. rewrite F, decide_True, in_map_iff by done. eauto.
  - exists (instance_of (λ _, Infimum) r). rewrite in_each, decide_True, in_map_iff by by injection F.
    split; [eauto|]. apply in_flat_map in Hl as ([q xs| | | | | |]&?&Hl); try done. destruct Hl as [<-|[]].
    exists (q, map (value (λ _, Infimum)) xs). split; [done|]. apply in_flat_map. exists (Premise q xs). simpl. auto.
Qed.

Definition played_over (g : players) (P : program) : instance → Prop :=
  if has_denied g then with_denied (instances P) else instances P.

(** * All together *)

Record position := { tables : listing; instances_found : list found }.

Definition judged (L : listing) : list (literal * label) := keep (λ m, covers_literal L (fst m)) (members (roll L)).

Definition c6a_not_beaten_before_floor (L : listing) (m : literal * label) : bool :=
  negb (before (beaten (snd m)) (Some (floor L (fst (fst m))))).

Definition f3_nothing_is_given_twice (es : list entry) : bool :=
  distinct (each about es) && forallb (λ g, distinct (keys (snd g))) (all_groups es).

Definition play (g : players) (P : program) (e : evidence) : result position :=
  let given := listed_literals (entries e) in
  require f3_nothing_is_given_twice (entries e) else F3 in
  let! r := read_members P given in
  let L := tabulate P (entries e) r (has_denied g) in
  require forallb (λ m, covers_literal L (fst m)) given else C1 in
  require forallb (c6a_not_beaten_before_floor L) given else C6a in
  let! plans := read_plans (tasks P (entries e)) (orders e) [] in
  let places := group_by fst snd (given_places e) in
  require forallb (g1_hidden_pattern_is_given places) (all_groups (entries e)) else G1 in
  require forallb (c2a_given_places_are_bound places) plans else C2a in
  let X := make_indexes L (map group_index (aggregates P) ++ flat_map wanted_indexes plans) in
  let! ground := gather (ground_rule L) (ground_rules P) in
  let! flat := gather (flat_rule L X) plans in
  let! sure := gather (weigh L X g) (questions P (entries e)) in
  let own := rev_append sure (rev_append ground flat) in
  let all := if has_denied g then rev_append (flat_map denials_of own) own else own in
  let live := if has_denied g then set_of (denied_predicates P ++ heads P) else defined L in
  let! found := gather (meet L X g live) all in
  let! _ := check_strategy g (judged L) found in
  Ok {| tables := L; instances_found := found |}.

Record is_played (g : players) (P : program) (L : listing) (all : list found) : Prop := {
  roll_is_tidy : tidy (roll L);
  weakness : is_weak L = has_denied g;
  defines : ∀ p, has (defined L) p = true ↔ In p (heads P);
  listed_are_covered : ∀ m, In m (members (roll L)) → covers_literal L (fst m) = true ∨ snd m = fact;
  is_covered : coverage g (played_over g P) (covered L) (label_of L) (judged L) all;
  is_won : check_strategy g (judged L) all = Ok tt }.

Theorem play_is_sound g P e pos : play g P e = Ok pos → is_played g P (tables pos) (instances_found pos).
Proof.
  unfold play. cbv zeta. intros H. destruct (f3_nothing_is_given_twice _); [|done].
  destruct (read_members _ _) as [r|] eqn:R; [|done]. apply read_members_spec in R as [is_tidy from].
  set (L := tabulate _ _ _ _) in H. change r with (roll L) in is_tidy, from.
  destruct (forallb (λ m, covers_literal L _) _) eqn:c1; [|done].
  destruct (forallb (c6a_not_beaten_before_floor L) _) eqn:c6a; [|done].
  destruct (read_plans _ _ _) as [plans|] eqn:Pl; [|done]. apply read_plans_spec in Pl as (plan_sound&_&planned).
  destruct (forallb (g1_hidden_pattern_is_given _) _); [|done]. destruct (forallb (c2a_given_places_are_bound _) _); [|done].
  set (X := make_indexes _ _) in H. assert (HX : finds_all L X) by by apply indexes_find_all. clearbody X.
  destruct (gather (ground_rule L) _) as [ground|] eqn:G; [|done].
  destruct (gather (flat_rule L X) _) as [flat|] eqn:F; [|done].
  destruct (gather (weigh L X g) _) as [sure|] eqn:A; [|done].
  set (own := rev_append sure _) in H. set (all := if has_denied g then rev_append _ own else own) in H.
  set (live := if has_denied g then _ else defined L) in H.
  destruct (gather (meet _ _ _ _) _) as [found|] eqn:M; [|done].
  destruct (check_strategy _ _ _) as [[]|] eqn:S; [|done]. injection H as <-. simpl.
  assert (c6 : ∀ l s, beaten (label_of L l) = Some s → (floor L (fst l) ≤ s)%N).
  { intros l s B. destruct (is_member L l) eqn:?; [|rewrite no_member in B by done; by injection B as <-].
    destruct (from (l, label_of L l)) as [E%(all_in c6a)|E]; [by apply in_members| |simpl in E; by rewrite E in B].
    unfold c6a_not_beaten_before_floor in E. simpl in E. rewrite B in E. by apply N.ltb_ge, negb_true_iff. }
  assert (own_sound : ∀ i, In i own → instances P i ∧ is_grounded L i).
  { intros i [K|[K|K]%in_rev_append]%in_rev_append.
    - apply (gather_sound _ A) in K as ([[a ?] ?]&?&[? _]%in_questions&E&?).
      eapply weighing_is_sound in E as [? ?]; [|done..]. split; [do 2 right; eauto|done].
    - apply (gather_sound _ G) in K as (j&?&?&[E _]%ground_rule_spec&[-> ?]%E). split; [by left|done].
    - apply (gather_sound _ F) in K as (p&?&[[]|[[_ ?]%in_tasks ?]]%plan_sound&E&?).
      eapply flat_rule_is_sound in E as (?&σ&?&?); [|done..]. split; [right; left; eauto|done]. }
  assert (own_complete : ∀ i, instances P i → covers_literal L (head i) = true →
            (In i own ∨ falls_short L i) ∨ (head i ≠ falsum ∧ is_spared g (covered L) (label_of L) i)).
  { intros i Hi C. unfold own. rewrite !in_rev_append. pose proof (in_heads _ _ Hi) as D.
    destruct Hi as [Hi|[(s&σ&?&?&->)|(a&?&W)]]; [left|left|right].
    - destruct (gather_complete _ G Hi) as (?&[_ E]%ground_rule_spec&?). destruct (E C); auto 6.
    - apply covered_by_a_pattern in C as (gr&?&?); [|done].
      destruct (planned (gr, s)) as (p&Hp&[= <- <-]); [by apply in_tasks|].
      destruct (gather_complete _ F Hp) as (?&E&?). apply plan_sound in Hp as [[]|[_ ?]].
      apply (flat_rule_is_complete L X HX _ _ σ) in E as [?|?]; auto 6.
    - split; [by destruct W|]. apply covered_by_a_pattern in C as (gr&?&?); [|done].
      destruct (gather_complete _ A (x := (a, ground_places gr, project (ground_places gr) (snd (head i))))) as (?&?&_).
      + apply in_questions. split; [done|]. exists gr. by destruct W.
      + by eapply weighing_is_complete. }
  assert (all_sound : ∀ i, In i all → played_over g P i ∧ is_grounded L i).
  { unfold all, played_over. destruct (has_denied g); [|done].
    intros i [(d&[? ?]%own_sound&(l&?&?&?&->)%in_denials_of)%in_flat_map|[? ?]%own_sound]%in_rev_append;
      (split; [|done]); [right; by exists d, l|by left]. }
  assert (all_complete : ∀ i, played_over g P i → covered L (head i) →
            (In i all ∨ falls_short L i) ∨ is_spared g (covered L) (label_of L) i).
  { unfold all, played_over. intros i. destruct (has_denied g) eqn:W.
    2: { intros Hi K%covered_covers%(own_complete _ Hi). clear -K. tauto. }
    rewrite in_rev_append. intros [Hi|(d&l&Hd&E&?&?&->)] C.
    { destruct (own_complete i) as [[?|?]|[_ ?]]; auto using covered_covers. }
    left. apply andb_true_iff in C as [_ C].
    change (negb true || covers L Falsum [] && (floor L (Denied (fst l)) =? floor L Falsum)%N = true) in C.
    apply andb_true_iff in C as [? same%N.eqb_eq].
    destruct (own_complete d Hd) as [[?|(p&?&?&?&low)]|[? _]]; [by rewrite E| | |done].
    - do 2 left. apply in_flat_map. exists d. rewrite in_denials_of. eauto 7.
    - right. exists p. simpl. rewrite E in low. by rewrite same. }
  assert (all_live : ∀ i, played_over g P i → has live (fst (head i)) = true).
  { unfold live, played_over. intros i. destruct (has_denied g); [|by intros ?%in_heads%has_set_of].
    rewrite has_set_of, in_app_iff.
    intros [?|(d&l&?&?&?&_&->)]; [right; by apply in_heads|left; by apply (in_denied_predicates P d l)]. }
  assert (met : ∀ i fs, In i all → meet L X g live i = Ok fs →
            ∃ f, fs = [f] ∧ origin f = i ∧ faithful g (played_over g P) (covered L) (label_of L) f).
  { intros i fs [? ?]%all_sound ?. by eapply meet_spec. }
  clear A. split; [done|done|apply has_set_of|intros m [?%(all_in c1)|?]%from; auto|split|done].
  - intros f (i&fs&A&E&Hf)%(gather_sound _ M). destruct (met i fs A E) as (?&->&_&?). by destruct Hf as [<-|[]].
  - intros i Hi C. destruct (all_complete i Hi C) as [[A|(p&?&?&?%no_member&?)]|?]; [..|by right].
    + destruct (gather_complete _ M A) as (fs&E&?). destruct (met i fs A E) as (f&->&?&_). left. exists f. auto using in_eq.
    + right. apply (premise_is_out _ _ _ _ p (floor L (fst p))); [done..|]. intros s ?%c6. lia.
  - intros l C%covered_covers. destruct (is_member L l) eqn:?; [left|right; eexists; by apply no_member].
    apply in_keep. by rewrite in_members.
Qed.

(** * The whole program *)

Definition c7_whole_program_is_covered (counts : predicate → bool) (P : program) (L : listing) : bool :=
  forallb (λ p, negb (counts p) || covers_all L p) (heads P).

Lemma everything_is_covered counts g P L all l :
  is_played g P L all → c7_whole_program_is_covered counts P L = true → counts (fst l) = true → covers_literal L l = true.
Proof.
  intros H whole C. apply covers_all_spec. destruct (has (defined L) (fst l)) eqn:D.
  - apply (defines _ _ _ _ H), (all_in whole) in D. by rewrite C in D.
  - unfold covers_all. by rewrite D, orb_true_r.
Qed.
