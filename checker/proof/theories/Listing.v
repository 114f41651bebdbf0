(** The tables: which literals are covered, which are members, and their labels. *)

From Disputa Require Export Evidence.

(** * Members *)

Record roster := { members : list (literal * label); labels : table literal label }.

(** The newest member comes first. *)
Definition enrol (r : roster) (m : literal * label) : roster :=
  if has (labels r) (fst m) then r else {| members := m :: members r; labels := add (fst m) (snd m) (labels r) |}.

Definition tidy (r : roster) : Prop :=
  List.NoDup (map fst (members r)) ∧ ∀ l a, In (l, a) (members r) ↔ hd_error (find (labels r) l) = Some a.

Lemma enrol_is_tidy r m : tidy r → tidy (enrol r m).
Proof.
  intros [once same]. unfold enrol, has. destruct m as [l a]; simpl.
  destruct (find (labels r) l) eqn:E; [|done].
  assert (new : ∀ b, ¬ In (l, b) (members r)) by (intros b; by rewrite same, E). split; simpl.
  - constructor; [|done]. intros ([]&?&?)%in_map_iff. naive_solver.
  - intros k b. rewrite find_add. case_decide; simpl; [naive_solver|]. rewrite <- same. naive_solver.
Qed.

Lemma enrol_all ms : ∀ r, tidy r →
  tidy (fold_left enrol ms r) ∧ ∀ m, In m (members (fold_left enrol ms r)) → In m ms ∨ In m (members r).
Proof.
  induction ms as [|m ms IH]; simpl; intros r H; [auto|]. destruct (IH _ (enrol_is_tidy r m H)) as [? from].
  split; [done|]. intros x [?|X]%from; [auto|]. unfold enrol in X. case_match; naive_solver.
Qed.

Definition listed_literals (es : list entry) : list (literal * label) :=
  rev_append (fold_left (λ all e, fold_left (λ all m, ((about e, fst m), snd m) :: all) (listed e) all) es []) [].

Definition is_fact (i : instance) : bool := is_nil (premises i) && is_nil (assumptions i).

Definition count {A} (xs : list A) : N := fold_left (λ n _, N.succ n) xs 0%N.

Definition read_members (P : program) (given : list (literal * label)) : result roster :=
  let first := fold_left enrol given {| members := []; labels := Empty |} in
  require (count (members first) =? count given)%N else F3 in
  Ok (fold_left enrol (each (λ i, (head i, fact)) (keep is_fact (ground_rules P))) first).

Lemma read_members_spec P given r : read_members P given = Ok r →
  tidy r ∧ ∀ m, In m (members r) → In m given ∨ snd m = fact.
Proof.
  unfold read_members. cbv zeta. intros H. passed H. injection H as <-.
  destruct (enrol_all given {| members := []; labels := Empty |}) as [first from].
  { split; [constructor|]. intros. simpl. by rewrite find_empty. }
  split; [by apply enrol_all|]. intros m M. apply enrol_all in M as [(?&<-&_)%in_each|[?|[]]%from]; auto.
Qed.

(** * Patterns and floors *)

Record listing := {
  roll : roster;
  defined : table predicate unit;
  floors : table predicate N;
  patterns : table predicate (list bool * table (list term) unit);
  (** The game has the guards [!L]. *)
  is_weak : bool }.

Definition all_groups (es : list entry) : list (predicate * group) :=
  fold_left (λ all e, each (pair (about e)) (groups e) ++ all) (rev_append es []) [].

Definition heads (P : program) : list predicate :=
  map (λ a, Hidden (bounded a)) (aggregates P) ++ rev_append (each concludes (rules P)) (each (λ i, fst (head i)) (ground_rules P)).

Definition tabulate (P : program) (es : list entry) (r : roster) (weak : bool) : listing :=
  {| roll := r; defined := set_of (heads P); floors := group_by about its_floor es; is_weak := weak;
     patterns := group_by fst (λ g, (ground_places (snd g), set_of (keys (snd g)))) (all_groups es) |}.

Section listing.
  Context (L : listing).

  Definition floor (p : predicate) : N := hd 0%N (find (floors L) p).
  Definition is_member (l : literal) : bool := has (labels (roll L)) l.

  Definition label_of (l : literal) : label :=
    match find (labels (roll L)) l with a :: _ => a | [] => unlisted (floor (fst l)) end.

  (** One pattern covers all the literals with these arguments, where [None] is any term. *)
  Definition covers (p : predicate) (known : list (option term)) : bool :=
    existsb (λ g, match all_known (project (fst g) known) with Some key => has (snd g) key | None => false end)
            (find (patterns L) p) || negb (has (defined L) p).

  Definition covers_all (p : predicate) : bool :=
    existsb (λ g, forallb negb (fst g) && has (snd g) []) (find (patterns L) p) || negb (has (defined L) p).

  Definition covers_literal (l : literal) : bool := covers (fst l) (map Some (snd l)).

  (** [!L] has no rule of its own, so it counts as covered. Its label is right only under this. *)
  Definition c5_denials_are_covered (p : predicate) : bool :=
    match p with Denied _ => negb (is_weak L) || covers Falsum [] && (floor p =? floor Falsum)%N | _ => true end.

  Definition vouches (p : predicate) (known : list (option term)) : bool := covers p known && c5_denials_are_covered p.

  Definition covered (l : literal) : Prop := vouches (fst l) (map Some (snd l)) = true.

  Lemma vouches_for_each p known xs : vouches p known = true → agree known xs → covered (p, xs).
  Proof.
    unfold covered, vouches, covers. simpl. rewrite !andb_true_iff, !orb_true_iff, !existsb_exists.
    intros [[(g&?&H)|?] ?] A; [|auto]. split; [left|done]. exists g. split; [done|].
    destruct (all_known (project _ known)) as [key|] eqn:E; [|done].
    by rewrite project_map, (known_projection _ _ _ _ A E), all_known_map.
  Qed.

  Lemma covers_all_spec l : covers_all (fst l) = true → covers_literal l = true.
  Proof.
    unfold covers_all, covers_literal, covers. rewrite !orb_true_iff, !existsb_exists.
    intros [([mask set]&?&[open ?]%andb_true_iff)|?]; [left|auto]. exists (mask, set). split; [done|]. simpl in *.
    enough (∀ xs : list (option term), project mask xs = []) as -> by done.
    clear -open. induction mask as [|[] mask IH]; intros []; naive_solver.
  Qed.

  Lemma covered_covers l : covered l → covers_literal l = true.
  Proof. by intros [? _]%andb_true_iff. Qed.

  Lemma covers_covered l : covers_literal l = true → is_weak L = false ∨ (∀ p, fst l ≠ Denied p) → covered l.
  Proof.
    intros H plain. apply andb_true_iff. split; [done|]. unfold c5_denials_are_covered.
    destruct (fst l); try done. destruct plain as [->|]; naive_solver.
  Qed.

  Lemma no_member l : is_member l = false → label_of l = unlisted (floor (fst l)).
  Proof. unfold is_member, has, label_of. by destruct (find _ l). Qed.

  Context (is_tidy : tidy (roll L)).

  Lemma in_members l a : In (l, a) (members (roll L)) ↔ is_member l = true ∧ label_of l = a.
  Proof. rewrite (proj2 is_tidy). unfold is_member, has, label_of. destruct (find _ l); naive_solver. Qed.
End listing.

Lemma covered_by_a_pattern P es r weak l :
  covers_literal (tabulate P es r weak) l = true → In (fst l) (heads P) →
  ∃ g, In (fst l, g) (all_groups es) ∧ In (project (ground_places g) (snd l)) (keys g).
Proof.
  unfold covers_literal, covers. simpl. intros H D%has_set_of. rewrite D, orb_false_r in H.
  apply existsb_exists in H as (?&([p g]&?&E&<-)%in_group_by&K). simpl in *. subst.
  rewrite project_map, all_known_map in K. apply has_set_of in K. eauto.
Qed.

(** * Indexes on the members *)

Notation index := (table (list term) (list term)).

Record indexes := { rows : table predicate (list term); ready : table (predicate * list bool) index }.

Definition make_index (rows : table predicate (list term)) (key : predicate * list bool) : index :=
  if forallb id (snd key) then Empty else group_by (project (snd key)) id (find rows (fst key)).

(** Each index that is wanted is made once. *)
Definition make_indexes (L : listing) (wanted : list (predicate * list bool)) : indexes :=
  let rows := group_by (λ m, fst (fst m)) (λ m, snd (fst m)) (members (roll L)) in
  {| rows := rows;
     ready := fold_left (λ t key, if has t key then t else add key (make_index rows key) t) wanted Empty |}.

Definition index_on (X : indexes) (p : predicate) (mask : list bool) : index :=
  match find (ready X) (p, mask) with ix :: _ => ix | [] => make_index (rows X) (p, mask) end.

(** The arguments of the members that may agree with those that are known. *)
Definition search (L : listing) (p : predicate) (mask : list bool) (ix : index) (known : list (option term)) :=
  if forallb id mask
  then option_map (λ xs, if is_member L (p, xs) then [xs] else []) (all_known known)
  else option_map (find ix) (all_known (project mask known)).

Definition finds_all (L : listing) (X : indexes) : Prop :=
  ∀ p mask known found xs, search L p mask (index_on X p mask) known = Some found →
    agree known xs → is_member L (p, xs) = true → In xs found.

Lemma indexes_find_all L wanted : tidy (roll L) → finds_all L (make_indexes L wanted).
Proof.
  intros is_tidy p mask known found xs H A M. set (X := make_indexes L wanted) in H.
  assert (made : ∀ key ix, In ix (find (ready X) key) → ix = make_index (rows X) key).
  { clear. subst X. simpl. induction wanted as [|w wanted IH] using rev_ind; intros key ix; [simpl; by rewrite find_empty|].
    rewrite fold_left_app. simpl. case_match; [auto|]. rewrite find_add. case_decide; [|auto]. intros [?|?]; subst; auto. }
  replace (index_on X p mask) with (make_index (rows X) (p, mask)) in H.
  2: { unfold index_on. specialize (made (p, mask)). destruct (find (ready X) _); [done|]. symmetry. apply made. by left. }
  unfold search, make_index in H. simpl in H. destruct (forallb id mask).
  - destruct (all_known known) as [ys|] eqn:E; simplify_eq/=. apply all_known_spec in E as ->.
    apply agree_known in A as ->. rewrite M. by left.
  - destruct (all_known _) as [key|] eqn:E; simplify_eq/=. apply in_group_by. exists xs.
    split; [|eauto using known_projection]. apply in_group_by. exists ((p, xs), label_of L (p, xs)).
    by rewrite in_members.
Qed.
