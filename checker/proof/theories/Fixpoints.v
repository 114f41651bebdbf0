(** What the papers prove of Γ and its fixpoints. A misreading in the definitions would break these. *)

From Coq Require Export Classical_Prop.
From Disputa Require Export Definitions.

Implicit Types (I : instance → Prop) (S T U X Y : literal → Prop).

Lemma strong_guards i k : guards Strong i k ↔ assumes (assumptions i) k.
Proof. unfold guards. naive_solver. Qed.

Lemma complement_twice l k : complement l = Some k → complement k = Some l.
Proof. destruct l as [[] ?]; naive_solver. Qed.

Lemma derived_antitone g I S T : S ⊆ T → derived g I T ⊆ derived g I S.
Proof. intros H l. induction 1 as [i ? _ ? G]. constructor; auto. intros k ? ?. eapply G; eauto. Qed.

Lemma derived_equal g I S T : S ≡ T → derived g I S ≡ derived g I T.
Proof. intros H l. split; apply derived_antitone, H. Qed.

Lemma twice_monotone g h I S T : S ⊆ T → derived g I (derived h I S) ⊆ derived g I (derived h I T).
Proof. intros H. by apply derived_antitone, derived_antitone. Qed.

Lemma seminormal_derives_less I S : Γs I S ⊆ Γ I S.
Proof. intros l. induction 1 as [i ? _ ? G]. constructor; auto. intros k ?%strong_guards. apply G. by left. Qed.

(** Knaster and Tarski. *)
Lemma least_fixpoint_is_fixed (F : (literal → Prop) → literal → Prop) :
  (∀ X Y, X ⊆ Y → F X ⊆ F Y) → least_fixpoint F ≡ F (least_fixpoint F).
Proof.
  intros monotone.
  assert (closed : F (least_fixpoint F) ⊆ least_fixpoint F).
  { intros l H X HX. apply HX. revert l H. apply monotone. intros l H. by apply H. }
  intros l. split; [|apply closed]. intros H. apply H. by apply monotone.
Qed.

Lemma game_is_fixed p o f I :
  is_true (game p o f I) ≡ derived p I (derived o I (is_true (game p o f I))).
Proof. apply (least_fixpoint_is_fixed (λ X, derived p I (derived o I X))), twice_monotone. Qed.

Lemma game_is_least p o f I X : derived p I (derived o I X) ⊆ X → is_true (game p o f I) ⊆ X.
Proof. intros H l L. by apply L. Qed.

(** Schweimeier and Schroeder: ΓsΓ and ΓsΓs have the same least fixpoint. *)
Theorem dung_may_be_played_seminormally I :
  is_true (the_model Dung I) ≡ is_true (game Seminormal Seminormal Seminormal I).
Proof.
  intros l. split; revert l; apply game_is_least; intros l H; apply game_is_fixed; revert l H;
    apply derived_antitone; [apply seminormal_derives_less|].
  intros l. induction 1 as [i Hi Hp IH G]. constructor; auto.
  intros k [A|[[_ C]|[[=] _]]]; [apply G; by left|].
  intros K%game_is_fixed. destruct K as [j _ _ Gj].
  apply (Gj (head i)); [right; left; auto using complement_twice|by constructor].
Qed.

(** The well-founded model that takes [-p] for an atom of its own. *)
Definition founded I : literal → Prop := is_true (game Strong Strong Strong I).

Definition admissible I T : Prop := T ⊆ Γ I (Γ I T) ∧ T ⊆ Γ I T.

Lemma complete_is_admissible I T : complete I T → admissible I T.
Proof. intros [H ?]. split; [apply H|done]. Qed.

Lemma founded_is_least I T : complete I T → founded I ⊆ T.
Proof. intros [H _]. apply game_is_least, H. Qed.

Lemma founded_is_complete I : complete I (founded I).
Proof.
  split; [apply game_is_fixed|]. apply game_is_least, derived_antitone. apply (game_is_fixed Strong Strong Strong).
Qed.

Lemma complete_equal I T U : T ≡ U → complete I T → complete I U.
Proof.
  intros E [H K]. split; intros l.
  - rewrite <- E, H. by apply derived_equal, derived_equal.
  - rewrite <- E, <- (derived_equal _ _ _ _ E). apply K.
Qed.

Lemma grounded_is_founded I T : grounded I T ↔ T ≡ founded I.
Proof.
  split.
  - intros [C L] l. split; [apply L, founded_is_complete|by apply founded_is_least].
  - intros E. split; [|intros U ? l ?%E; by eapply founded_is_least].
    eapply complete_equal, founded_is_complete. intros l. by rewrite E.
Qed.

(** Without explicit negation, the well-founded model is the least complete one. *)
Theorem well_founded_is_the_least_complete_model I :
  (∀ i p, I i → fst (head i) ≠ Negative p) →
  let M := the_model WellFounded I in
  grounded I (is_true M) ∧ is_false M ≡ is_false (model_of I (is_true M)).
Proof.
  intros plain M.
  assert (same : ∀ g h, let T := is_true (game Strong g h I) in Γ I T ⊆ Γs I T).
  { intros g h T l. induction 1 as [i Hi _ IH G]. constructor; auto.
    intros k [A|[[_ C]|[[=] _]]]; [apply G; by left|].
    intros K%game_is_fixed. destruct K as [j Hj _ _].
    pose proof (λ p, plain i p Hi). pose proof (λ p, plain j p Hj). destruct (head i) as [[] ?], (head j); naive_solver. }
  split.
  - apply grounded_is_founded. intros l.
    split; revert l; apply game_is_least; intros l H; apply game_is_fixed; revert l H; apply derived_antitone;
      [apply (same Strong Strong)|apply seminormal_derives_less].
  - intros l. split; intros H ?; apply H; [by apply (same Seminormal Seminormal)|by apply seminormal_derives_less].
Qed.

Lemma stable_is_complete I T : stable I T → complete I T.
Proof. intros [H _]. split; [|apply H]. intros l. rewrite H. by apply derived_equal. Qed.

Theorem stable_is_preferred I T : stable I T → preferred I T.
Proof.
  intros H. split; [by apply stable_is_complete|]. intros U [_ free] within l L.
  apply H. eapply derived_antitone, free, L. done.
Qed.

Theorem stable_is_semi_stable I only T : stable I T → semi_stable I only T.
Proof. intros H. split; [by apply stable_is_complete|]. intros U _ _ l (_&D&[]). by apply H. Qed.

(** The coherence principle of WFSX: where the complement is true, a literal is false. *)
Theorem well_founded_is_coherent I l k :
  complement l = Some k → is_true (the_model WellFounded I) k → is_false (the_model WellFounded I) l.
Proof. intros C K H. destruct H as [i _ _ G]. apply (G k); [right; left|]; done. Qed.

(** Two admissible sets are admissible together, unless one attacks the other. *)
Lemma admissible_union I X Y :
  admissible I X → admissible I Y → Y ⊆ Γ I X → admissible I (λ l, X l ∨ Y l).
Proof.
  intros [X1 X2] [Y1 Y2] YX.
  assert (XY : X ⊆ Γ I Y) by (intros l ?%X1; by eapply derived_antitone).
  split; intros l [H|H].
  - eapply twice_monotone, X1, H. auto.
  - eapply twice_monotone, Y1, H. auto.
  - eapply derived_antitone, X1, H. naive_solver.
  - eapply derived_antitone, Y1, H. naive_solver.
Qed.

Lemma models_are_complete f I T : models f I T → complete I T.
Proof. destruct f; [done|by intros []|by intros []|apply stable_is_complete|by intros []]. Qed.

Lemma holds_monotone I T U n l : T ⊆ U → holds (model_of I T) n l → holds (model_of I U) n l.
Proof. intros H. destruct n; simpl; [|apply H]. intros N D. by eapply N, derived_antitone. Qed.
