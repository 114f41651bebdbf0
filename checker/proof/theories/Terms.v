(** Equality and hashes of terms, and whether a term has a shape. *)

From Disputa Require Export Table.

Lemma term_induction (Q : term → Prop) :
  Q Infimum → (∀ a, Q (Integer a)) → (∀ a, Q (Text a)) → (∀ m f xs, Forall Q xs → Q (Compound m f xs)) →
  Q Supremum → ∀ t, Q t.
Proof.
  intros ? ? ? compound ?. fix IH 1. intros [| | |m f xs|]; [by clear IH..| |done].
  apply compound. induction xs; constructor; [apply IH|done].
Qed.

Lemma shape_induction {A} (Q : shape A → Prop) :
  Q Hole → (∀ a, Q (Is a)) → (∀ m f parts, Forall Q parts → Q (Apply m f parts)) → ∀ s, Q s.
Proof.
  intros ? ? compound. fix IH 1. intros [| |m f xs]; [by clear IH..|].
  apply compound. induction xs; constructor; [apply IH|done].
Qed.

Global Instance term_eq_dec : EqDecision term.
Proof.
  refine (fix go (s t : term) : {s = t} + {s ≠ t} := _).
  decide equality; [apply Z.eq_dec|apply N.eq_dec|apply (List.list_eq_dec go)|apply N.eq_dec|apply bool_dec].
Defined.

Global Instance predicate_eq_dec : EqDecision predicate.
Proof. intros p q. unfold Decision. decide equality; apply N.eq_dec. Defined.

Global Instance verdict_eq_dec : EqDecision verdict.
Proof. solve_decision. Defined.

Global Instance hash_term : Hash term :=
  fix go t :=
    match t with
    | Integer a => Z.abs_N a
    | Text a => a
    | Compound _ f xs => fold_left (λ h x, mix h (go x)) xs f
    | Infimum | Supremum => 0%N
    end.

Global Instance hash_predicate : Hash predicate :=
  fix go p := match p with Positive n | Reserved n | Hidden n => n | Negative n => N.succ n | Falsum => 0%N | Denied p => go p end.

(** The arguments count last, so that literals which are near in a list are near in a trie. *)
Global Instance hash_literal : Hash literal := λ l, fold_left (λ h x, mix h (hash x)) (snd l) (hash (fst l)).

Section shapes.
  Context {A : Type}.

  Definition pair_all (pair : shape A → term → option (list (A * term))) :=
    fix go (shapes : list (shape A)) (xs : list term) : option (list (A * term)) :=
      match shapes, xs with
      | [], [] => Some []
      | s :: shapes, x :: xs => match pair s x, go shapes xs with Some a, Some b => Some (a ++ b) | _, _ => None end
      | _, _ => None
      end.

  (** Each leaf of a shape with the term that stands there, if the rest of the shape fits. *)
  Fixpoint pair_leaves (s : shape A) (t : term) : option (list (A * term)) :=
    match s, t with
    | Hole, _ => Some []
    | Is a, _ => Some [(a, t)]
    | Apply m f parts, Compound n g xs => if decide (m = n ∧ f = g) then pair_all pair_leaves parts xs else None
    | _, _ => None
    end.

  Definition paired (value : A → term) (o : option (list (A * term))) : Prop :=
    match o with Some pairs => Forall (λ p, value (fst p) = snd p) pairs | None => False end.

  Lemma pair_all_spec value shapes :
    Forall (λ s, ∀ t, fits value s t ↔ paired value (pair_leaves s t)) shapes →
    ∀ xs, Forall2 (fits value) shapes xs ↔ paired value (pair_all pair_leaves shapes xs).
  Proof.
    induction 1 as [|s shapes H _ IH]; intros [|x xs]; simpl; try (split; by inversion 1 || constructor).
    rewrite Forall2_cons, H, IH. destruct (pair_leaves s x), (pair_all _ shapes xs); simpl; rewrite ?Forall_app; tauto.
  Qed.

  Lemma pair_leaves_spec value s : ∀ t, fits value s t ↔ paired value (pair_leaves s t).
  Proof.
    induction s as [|a|m f parts IH] using shape_induction; intros t; simpl.
    - split; constructor.
    - rewrite Forall_singleton. split; [by inversion 1|simpl; intros <-; constructor].
    - destruct t; try (split; by inversion 1). case_decide as E; [destruct E; subst|split; inversion 1; naive_solver].
      rewrite <- pair_all_spec by done. split; [by inversion 1|by constructor].
  Qed.

  Definition pair_pattern (p : pattern A) (l : literal) : option (list (A * term)) :=
    if decide (fst p = fst l) then pair_all pair_leaves (snd p) (snd l) else None.

  Lemma pair_pattern_spec value p l : matches value p l ↔ paired value (pair_pattern p l).
  Proof.
    unfold matches, pair_pattern. rewrite pair_all_spec by (apply Forall_true; intros; apply pair_leaves_spec).
    case_decide; simpl; tauto.
  Qed.

  Fixpoint leaves (s : shape A) : list A :=
    match s with Hole => [] | Is a => [a] | Apply _ _ parts => flat_map leaves parts end.
End shapes.

Definition is_match (p : pattern term) (l : literal) : bool :=
  match pair_pattern p l with Some pairs => bool_decide (Forall (λ p, fst p = snd p) pairs) | None => false end.

Lemma is_match_spec p l : is_match p l = true ↔ matches id p l.
Proof. rewrite pair_pattern_spec. unfold is_match. destruct (pair_pattern p l); [apply bool_decide_eq_true|done]. Qed.

Lemma fill_equal σ τ s : (∀ a, In a (leaves s) → value σ a = value τ a) → fill σ s = fill τ s.
Proof.
  induction s as [|a|m f parts IH] using shape_induction; simpl; intros H; f_equal; [auto|].
  apply map_ext_in. intros s S. rewrite List.Forall_forall in IH. apply IH; [done|].
  intros a ?. apply H, in_flat_map. eauto.
Qed.

(** * Arguments that are known in some places *)

Definition agree (known : list (option term)) (xs : list term) : Prop :=
  Forall2 (λ k x, ∀ t, k = Some t → x = t) known xs.

(** The entries in the places that a mask marks. *)
Fixpoint project {A} (mask : list bool) (xs : list A) : list A :=
  match mask, xs with
  | true :: mask, x :: xs => x :: project mask xs
  | false :: mask, _ :: xs => project mask xs
  | _, _ => []
  end.

Lemma project_map {A B} (f : A → B) mask : ∀ xs, project mask (map f xs) = map f (project mask xs).
Proof. induction mask as [|[] mask IH]; intros []; simpl; by rewrite ?IH. Qed.

Fixpoint all_known (known : list (option term)) : option (list term) :=
  match known with
  | [] => Some []
  | Some t :: known => option_map (cons t) (all_known known)
  | None :: _ => None
  end.

Lemma all_known_spec known : ∀ xs, all_known known = Some xs → known = map Some xs.
Proof.
  induction known as [|[] known IH]; simpl; intros xs H; simplify_eq; [done|].
  destruct (all_known known); simplify_eq/=. f_equal. auto.
Qed.

Lemma all_known_map xs : all_known (map Some xs) = Some xs.
Proof. induction xs as [|x xs IH]; simpl; by rewrite ?IH. Qed.

Lemma agree_known xs ys : agree (map Some xs) ys ↔ ys = xs.
Proof.
  split; [|intros ->; induction xs; constructor; naive_solver].
  revert ys. induction xs; inversion 1; subst; f_equal; auto.
Qed.

Lemma agree_project mask : ∀ known xs, agree known xs → agree (project mask known) (project mask xs).
Proof. induction mask as [|[] mask IH]; intros ? ? []; simpl; try constructor; try apply IH; done. Qed.

Lemma known_projection mask known xs key :
  agree known xs → all_known (project mask known) = Some key → project mask xs = key.
Proof. intros A E%all_known_spec. apply agree_known. rewrite <- E. by apply agree_project. Qed.
