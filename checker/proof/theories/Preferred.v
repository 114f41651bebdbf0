(** Each admissible set lies in a preferred model.

    The usual proof takes Zorn's lemma. Here there are countably many arguments, so the first one
    that will do can be taken at each turn, and no axiom of choice is needed. *)

From stdpp Require Import countable.
From Disputa Require Export Fixpoints Terms.

Section greedy.
  Context {Task Item : Type} `{Countable Task} `{Countable Item}.
  Context (serves : Task → Item → Prop) (feasible : (Item → Prop) → Prop).
  Hypothesis feasible_subset : ∀ X Y : Item → Prop, X ⊆ Y → feasible Y → feasible X.
  Hypothesis feasible_empty : feasible (λ _, False).

  Definition candidate (n : nat) (X : Item → Prop) (c : Item) : Prop :=
    ∃ task, encode_nat task = n ∧ serves task c ∧ feasible (λ x, X x ∨ x = c).

  Definition first (Q : Item → Prop) (c : Item) : Prop := Q c ∧ ∀ d, Q d → encode_nat c ≤ encode_nat d.

  Fixpoint stage (n : nat) : Item → Prop :=
    match n with O => λ _, False | S n => λ c, stage n c ∨ first (candidate n (stage n)) c end.

  Lemma first_exists (Q : Item → Prop) c : Q c → ∃ d, first Q d.
  Proof.
    induction c as [c IH] using (induction_ltof1 _ encode_nat). intros Qc.
    destruct (classic (∃ d, Q d ∧ encode_nat d < encode_nat c)) as [(d&?&?)|N]; [by apply (IH d)|].
    exists c. split; [done|]. intros d ?. apply Nat.nlt_ge. eauto.
  Qed.

  Lemma stages_grow n m : n ≤ m → stage n ⊆ stage m.
  Proof. induction 1; simpl; auto. Qed.

  Lemma stage_is_feasible n : feasible (stage n).
  Proof.
    induction n as [|n IH]; [done|].
    destruct (classic (∃ c, first (candidate n (stage n)) c)) as [(c&C&least)|N].
    - pose proof C as (_&_&_&F). eapply feasible_subset, F. intros d [?|[D least']]; [auto|right].
      apply (inj encode_nat), Nat.le_antisymm; auto.
    - eapply feasible_subset, IH. simpl. naive_solver.
  Qed.

  Lemma task_is_served task c :
    serves task c → feasible (λ x, stage (encode_nat task) x ∨ x = c) → ∃ n d, stage n d ∧ serves task d.
  Proof.
    intros ? ?. set (n := encode_nat task).
    destruct (first_exists (candidate n (stage n)) c) as [d D]; [by exists task|].
    exists (S n), d. split; [by right|]. by destruct D as [(?&->%(inj encode_nat)&?&_) _].
  Qed.
End greedy.

(** * Patterns are countable *)

Lemma map_inverse {A B} (f : A → B) (g : B → A) xs : Forall (λ x, g (f x) = x) xs → map g (map f xs) = xs.
Proof. induction 1; simpl; congruence. Qed.

Fixpoint term_tree (t : term) : gen_tree (Z + N + bool * N) :=
  match t with
  | Infimum => GenNode 0 [] | Supremum => GenNode 1 []
  | Integer a => GenLeaf (inl (inl a)) | Text a => GenLeaf (inl (inr a))
  | Compound m f xs => GenNode 2 (GenLeaf (inr (m, f)) :: map term_tree xs)
  end.

Fixpoint tree_term (t : gen_tree (Z + N + bool * N)) : term :=
  match t with
  | GenLeaf (inl (inl a)) => Integer a | GenLeaf (inl (inr a)) => Text a
  | GenNode _ (GenLeaf (inr (m, f)) :: xs) => Compound m f (map tree_term xs)
  | GenNode 0 _ => Infimum | _ => Supremum
  end.

Local Instance term_countable : Countable term.
Proof.
  apply (inj_countable' term_tree tree_term). intros t.
  induction t using term_induction; simpl; by rewrite ?map_inverse.
Qed.

Fixpoint shape_tree (s : shape term) : gen_tree (term + bool * N) :=
  match s with
  | Hole => GenNode 0 [] | Is t => GenLeaf (inl t)
  | Apply m f xs => GenNode 0 (GenLeaf (inr (m, f)) :: map shape_tree xs)
  end.

Fixpoint tree_shape (t : gen_tree (term + bool * N)) : shape term :=
  match t with
  | GenLeaf (inl t) => Is t | GenNode _ (GenLeaf (inr (m, f)) :: xs) => Apply m f (map tree_shape xs) | _ => Hole
  end.

Lemma tree_shape_inverse s : tree_shape (shape_tree s) = s.
Proof. induction s using shape_induction; simpl; by rewrite ?map_inverse. Qed.

Local Instance shape_eq_dec : EqDecision (shape term).
Proof.
  intros s t. destruct (decide (shape_tree s = shape_tree t)) as [E|]; [left|right; congruence].
  by rewrite <- (tree_shape_inverse s), E, tree_shape_inverse.
Qed.

Local Instance shape_countable : Countable (shape term) := inj_countable' _ _ tree_shape_inverse.

Fixpoint predicate_code (p : predicate) : list N :=
  match p with
  | Positive n => [0; n] | Negative n => [1; n] | Reserved n => [2; n] | Hidden n => [4; n]
  | Falsum => [] | Denied p => 3 :: predicate_code p
  end%N.

Fixpoint code_predicate (code : list N) : predicate :=
  match code with
  | [] => Falsum | [0; n] => Positive n | [1; n] => Negative n | [2; n] => Reserved n | [4; n] => Hidden n
  | _ :: code => Denied (code_predicate code)
  end%N.

Local Instance predicate_countable : Countable predicate.
Proof. apply (inj_countable' predicate_code code_predicate). intros p. induction p; simpl; congruence. Qed.

(** * An argument is given by what it assumes false *)

Section arguments.
  Context (I : instance → Prop).
  Notation argument := (list assumption).
  Implicit Types (T U : literal → Prop) (A B : argument).

  Definition concluded A : literal → Prop := Γ I (λ k, ¬ assumes A k).
  Definition accepts T A : Prop := ∀ k, assumes A k → ¬ Γ I T k.

  Lemma assumes_both A B k : assumes (A ++ B) k ↔ assumes A k ∨ assumes B k.
  Proof. unfold assumes. setoid_rewrite in_app_iff. naive_solver. Qed.

  Lemma concluded_more A B : assumes A ⊆ assumes B → concluded A ⊆ concluded B.
  Proof. intros H. apply derived_antitone. naive_solver. Qed.

  Lemma derivation_is_an_argument T l : Γ I T l → ∃ A, concluded A l ∧ ∀ k, assumes A k → ¬ T k.
  Proof.
    induction 1 as [i Hi _ IH G].
    assert (∃ A, (∀ p, In p (premises i) → concluded A p) ∧ ∀ k, assumes A k → ¬ T k) as (A&HA&free).
    { induction (premises i) as [|p ps IHps]; [exists []; split; [done|by intros ? (?&[]&_)]|].
      destruct (IH p) as (A&?&?); [by left|]. destruct IHps as (B&?&?); [naive_solver|].
      exists (A ++ B). split; [|setoid_rewrite assumes_both; naive_solver].
      intros q [<-|?]; [apply (concluded_more A)|apply (concluded_more B)]; auto; intros; apply assumes_both; auto. }
    exists (A ++ assumptions i). split.
    - constructor; [done| |intros k ?%strong_guards N; apply N, assumes_both; auto].
      intros p ?. apply (concluded_more A); auto. intros. apply assumes_both; auto.
    - intros k [?|?]%assumes_both; [auto|by apply G, strong_guards].
  Qed.

  Lemma accepted_conclusion T A : accepts T A → concluded A ⊆ Γ I (Γ I T).
  Proof. intros H. apply derived_antitone. intros k ? ?. by eapply H. Qed.

  Context (start : literal → Prop) (start_admissible : admissible I start).

  Definition feasible (X : argument → Prop) : Prop := ∃ T, admissible I T ∧ start ⊆ T ∧ ∀ A, X A → accepts T A.

  (** A task is to conclude a literal, or to attack an argument. *)
  Definition serves (task : literal + argument) A : Prop :=
    match task with inl l => concluded A l | inr B => ∃ k, assumes B k ∧ concluded A k end.

  Notation chosen := (stage serves feasible).
  Definition limit (l : literal) : Prop := ∃ n A, chosen n A ∧ concluded A l.

  Lemma chosen_is_feasible n : feasible (chosen n).
  Proof. apply stage_is_feasible; [intros X Y ? (T&?&?&?); exists T; auto|by exists start]. Qed.

  Lemma served task T l :
    admissible I T → start ⊆ T → (∀ A, chosen (encode_nat task) A → accepts T A) → T l →
    (∀ A, concluded A l → serves task A) → ∃ n A, chosen n A ∧ serves task A.
  Proof.
    intros HT ? ? L ?. apply (proj1 HT), derivation_is_an_argument in L as (A&?&?).
    apply (task_is_served _ _ task A); [auto|]. exists T. naive_solver.
  Qed.

  Lemma limit_accepts n A : chosen n A → accepts limit A.
  Proof.
    intros C k K (B&concl&free)%derivation_is_an_argument.
    destruct (chosen_is_feasible (n `max` encode_nat (inr B : literal + argument))) as (T&HT&?&all).
    assert (∃ g, assumes B g ∧ T g) as (g&?&?).
    { apply NNPP. intros N. apply (all A) with k; [eapply stages_grow, C; lia|done|].
      eapply derived_antitone, concl. naive_solver. }
    destruct (served (inr B) T g) as (m&D&?&h&?&?); [done|done| |done|simpl; eauto|].
    - intros D HD. eapply all, stages_grow, HD. lia.
    - apply (free h); [done|by exists m, D].
  Qed.

  Lemma limit_is_admissible : admissible I limit.
  Proof.
    split; intros l (n&A&C&L); [by eapply accepted_conclusion; [eapply limit_accepts|]|].
    eapply derived_antitone, L. intros k (m&B&D&K) assumed.
    destruct (chosen_is_feasible (n `max` m)) as (T&[_ free]&_&all).
    apply (all A) with k; [eapply stages_grow, C; lia|done|].
    eapply derived_antitone; [apply free|]. eapply accepted_conclusion, K. eapply all, stages_grow, D. lia.
  Qed.

  Lemma limit_has_start : start ⊆ limit.
  Proof.
    intros l L. destruct (chosen_is_feasible (encode_nat (inl l : literal + argument))) as (T&?&?&?).
    apply (served (inl l) T l); auto.
  Qed.

  Lemma limit_is_maximal U : admissible I U → limit ⊆ U → U ⊆ limit.
  Proof.
    intros HU within l L. apply (served (inl l) U l); auto using limit_has_start.
    intros A C k K D. eapply limit_accepts; [done..|]. by eapply derived_antitone.
  Qed.

  Theorem admissible_lies_in_a_preferred_model : ∃ T, preferred I T ∧ start ⊆ T.
  Proof.
    exists limit. split; [|apply limit_has_start]. destruct limit_is_admissible as [defended free].
    split; [|intros U ?%complete_is_admissible; by apply limit_is_maximal].
    split; [|done]. intros l. split; [apply defended|]. apply limit_is_maximal; [|done].
    split; by apply twice_monotone.
  Qed.
End arguments.

Theorem there_is_a_preferred_model I : ∃ T, preferred I T.
Proof. destruct (admissible_lies_in_a_preferred_model I (λ _, False)) as (T&?&_); [done|eauto]. Qed.
