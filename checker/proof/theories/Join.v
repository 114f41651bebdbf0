(** A join goes through every way to satisfy a rule's conditions, where a premise ranges over the members. *)

From Coq Require Import Zpow_alt.
From Disputa Require Export Listing.

(** * Values for some of the variables *)

Notation values := (list (N * term)).
Notation equations := (list (operand * term)).

Fixpoint value_in (e : values) (v : N) : option term :=
  match e with [] => None | (w, t) :: e => if (v =? w)%N then Some t else value_in e v end.

Definition known (e : values) (a : operand) : option term :=
  match a with Constant t => Some t | Variable_ v => value_in e v end.

Definition extends (σ : N → term) (e : values) : Prop := ∀ v t, value_in e v = Some t → σ v = t.
Definition solves (σ : N → term) (qs : equations) : Prop := Forall (λ q, value σ (fst q) = snd q) qs.

Definition total (e : values) (v : N) : term := default Infimum (value_in e v).

Lemma total_extends e : extends (total e) e.
Proof. unfold total. by intros v t ->. Qed.

Lemma known_value {σ e a t} : extends σ e → known e a = Some t → value σ a = t.
Proof. destruct a; naive_solver. Qed.

Lemma known_agree σ e xs : extends σ e → agree (map (known e) xs) (map (value σ) xs).
Proof. intros E. induction xs; constructor; eauto using known_value. Qed.

Fixpoint bind (e : values) (qs : equations) : option values :=
  match qs with
  | [] => Some e
  | (a, t) :: qs =>
      match known e a, a with
      | Some s, _ => if decide (s = t) then bind e qs else None
      | None, Variable_ v => bind ((v, t) :: e) qs
      | None, Constant _ => None
      end
  end.

Lemma bind_spec σ qs : ∀ e, (∃ e', bind e qs = Some e' ∧ extends σ e') ↔ extends σ e ∧ solves σ qs.
Proof.
  unfold solves. induction qs as [|[a t] qs IH]; intros e; simpl; [rewrite Forall_nil; naive_solver|].
  rewrite Forall_cons. simpl. destruct (known e a) as [s|] eqn:K.
  - pose proof (λ E, @known_value σ _ _ _ E K). case_decide; rewrite ?IH; clear IH; naive_solver.
  - destruct a as [|v]; [done|]. rewrite IH. clear IH.
    enough (extends σ ((v, t) :: e) ↔ extends σ e ∧ σ v = t) by tauto. unfold extends. simpl in *. split.
    + intros H. split; [intros w s ?|]; apply H; [|by rewrite N.eqb_refl]. destruct (N.eqb_spec w v); congruence.
    + intros [? ?] w s. destruct (N.eqb_spec w v); naive_solver.
Qed.

Definition bind_each (e : values) (ways : list equations) : list values :=
  fold_left (λ all qs, match bind e qs with Some e' => e' :: all | None => all end) ways [].

Lemma in_bind_each e ways e' : In e' (bind_each e ways) ↔ ∃ qs, In qs ways ∧ bind e qs = Some e'.
Proof.
  unfold bind_each. induction ways as [|qs ways IH] using rev_ind; [naive_solver|].
  rewrite fold_left_app. setoid_rewrite in_app_iff. simpl.
  destruct (bind e qs) eqn:B; simpl; rewrite IH; clear IH; (split; [naive_solver|]);
    intros (?&[?|[<-|[]]]&?); eauto; first [left|exfalso]; congruence.
Qed.

Lemma solves_own σ xs : solves σ (combine xs (map (value σ) xs)).
Proof. induction xs; by constructor. Qed.

Lemma solves_combine σ xs : ∀ ts, length xs = length ts → solves σ (combine xs ts) → map (value σ) xs = ts.
Proof. induction xs; intros [] [=]; inversion 1; simpl; f_equal; auto. Qed.

(** * Arithmetic *)

Definition integer_limit : Z := 2 ^ 63.

Definition c2b_no_overflow (t : term) : bool :=
  match t with Integer a => (- integer_limit <=? a)%Z && (a <? integer_limit)%Z | _ => true end.

Definition assign (a : operand) (computed : option term) : result (list equations) :=
  match computed with None => Ok [] | Some t => require c2b_no_overflow t else C2b in Ok [[(a, t)]] end.

Definition provided (test : bool) (qs : equations) : result (list equations) := Ok (if test then [qs] else []).

(** A power is taken by squaring, and not at all where it is sure to overflow. *)
Definition compute (v : operand) (op : binary) (s t : term) : result (list equations) :=
  match op, s, t with
  | Power, Integer a, Integer b =>
      require (Z.abs a <=? 1)%Z || (b <=? 64)%Z else C2b in
      assign v (if (a =? 0)%Z && (b <? 0)%Z then None else Some (Integer (Zpower_alt a b)))
  | _, _, _ => assign v (apply_binary op s t)
  end.

Definition divide_exactly (x : operand) (product factor : term) : result (list equations) :=
  match product, factor with
  | Integer r, Integer k =>
      require negb (k =? 0)%Z else C2a in assign x (if (Z.rem r k =? 0)%Z then Some (Integer (Z.quot r k)) else None)
  | _, _ => Ok []
  end.

Definition relates (r : relation) (s t : term) : bool :=
  match r with
  | Equal => bool_decide (s = t) | Less => bool_decide (order s t = Lt) | Greater => bool_decide (order s t = Gt)
  | Unequal => bool_decide (s ≠ t) | AtLeast => bool_decide (order s t ≠ Lt) | AtMost => bool_decide (order s t ≠ Gt)
  end.

Definition longest_interval : Z := 10000000.

(** So many integers, down from [high]. *)
Definition count_down (high : Z) (n : N) : Z * list Z := N.iter n (λ s, (Z.pred (fst s), fst s :: snd s)) (high, []).

Lemma count_down_spec high n : fst (count_down high n) = (high - Z.of_N n)%Z ∧
  ∀ k, In k (snd (count_down high n)) ↔ (high - Z.of_N n < k ≤ high)%Z.
Proof.
  unfold count_down. induction n as [|n [next IH]] using N.peano_ind; [simpl; split; lia|].
  rewrite N.iter_succ. simpl. rewrite next. split; [lia|]. intros k. rewrite IH. lia.
Qed.

Definition between (v : operand) (given : option term) (low high : term) : result (list equations) :=
  match given, low, high with
  | Some (Integer k), Integer a, Integer b => provided ((a <=? k)%Z && (k <=? b)%Z) []
  | None, Integer a, Integer b =>
      require (b - a <? longest_interval)%Z else Limit in
      Ok (each (λ k, [(v, Integer k)]) (snd (count_down b (Z.to_N (b - a + 1)))))
  | _, _, _ => Ok []
  end.

(** The ways to satisfy a condition that is no premise. *)
Definition solutions (e : values) (c : condition) : result (list equations) :=
  match c with
  | Premise _ _ | Not _ => Rejected C2a
  | Compare r a b =>
      match known e a, known e b, r with
      | Some s, Some t, _ => provided (relates r s t) []
      | Some s, None, Equal => provided true [(b, s)]
      | None, Some t, Equal => provided true [(a, t)]
      | _, _, _ => Rejected C2a
      end
  | Build v m f parts =>
      match known e v, all_known (map (known e) parts) with
      | Some (Compound n g xs), _ => provided (bool_decide (m = n ∧ f = g ∧ length parts = length xs)) (combine parts xs)
      | Some _, _ => Ok []
      | None, Some xs => provided true [(v, Compound m f xs)]
      | None, None => Rejected C2a
      end
  | Unary v op a =>
      match known e a, known e v, op with
      | Some s, _, _ => assign v (apply_unary op s)
      | None, Some r, Negate => assign a (apply_unary Negate r)
      | _, _, _ => Rejected C2a
      end
  | Binary v op a b =>
      match known e a, known e b, known e v, op with
      | Some s, Some t, _, _ => compute v op s t
      | None, Some t, Some r, Add => assign a (apply_binary Subtract r t)
      | Some s, None, Some r, Add => assign b (apply_binary Subtract r s)
      | None, Some t, Some r, Subtract => assign a (apply_binary Add r t)
      | Some s, None, Some r, Subtract => assign b (apply_binary Subtract s r)
      | None, Some t, Some r, Multiply => divide_exactly a r t
      | Some s, None, Some r, Multiply => divide_exactly b r s
      | _, _, _, _ => Rejected C2a
      end
  | Interval v low high =>
      match known e low, known e high with Some s, Some t => between v (known e v) s t | _, _ => Rejected C2a end
  end.

Section solutions.
  Context (σ : N → term).

  (** If there is a result, σ solves one of its ways just if Q holds. *)
  Definition decides (r : result (list equations)) (Q : Prop) : Prop :=
    ∀ ways, r = Ok ways → (∃ qs, In qs ways ∧ solves σ qs) ↔ Q.

  Lemma nothing_decides (Q : Prop) : ¬ Q → decides (Ok []) Q.
  Proof. intros ? ? [= <-]. naive_solver. Qed.

  Lemma provided_decides test qs (Q : Prop) : (test = true ∧ solves σ qs ↔ Q) → decides (provided test qs) Q.
  Proof. intros H ? [= <-]. rewrite <- H. destruct test; naive_solver. Qed.

  Lemma assign_decides a o (Q : Prop) : (o = Some (value σ a) ↔ Q) → decides (assign a o) Q.
  Proof.
    intros H. destruct o as [t|]; simpl; [|apply nothing_decides; by rewrite <- H]. case_match; [|done].
    apply (provided_decides true). unfold solves. rewrite Forall_singleton, <- H. naive_solver.
  Qed.

  Lemma compute_decides v op s t : decides (compute v op s t) (apply_binary op s t = Some (value σ v)).
  Proof.
    destruct op; try by apply assign_decides. destruct s, t; try by apply assign_decides.
    unfold compute. destruct (_ || _); [|done]. apply assign_decides. simpl. rewrite Zpower_equiv. by case_match.
  Qed.

  Lemma quotient_decides x r k : decides (divide_exactly x r k) (apply_binary Multiply (value σ x) k = Some r).
  Proof.
    destruct r as [|r| | |], k as [|k| | |]; try by apply nothing_decides; destruct (value σ x).
    simpl. destruct (Z.eqb_spec k 0); [done|]. apply assign_decides. pose proof (Z.quot_rem' r k). split.
    - destruct (Z.eqb_spec (Z.rem r k) 0); [|done]. intros [= <-]. simpl. do 2 f_equal. lia.
    - destruct (value σ x); try done. intros [= <-]. by rewrite Z.rem_mul, Z.quot_mul.
  Qed.

  Lemma between_decides v given s t : (∀ r, given = Some r → value σ v = r) →
    decides (between v given s t) (∃ k a b, value σ v = Integer k ∧ s = Integer a ∧ t = Integer b ∧ (a ≤ k ≤ b)%Z).
  Proof.
    intros V. destruct given as [r|]; [rewrite (V r) by done; destruct r|]; clear V;
      destruct s as [|a| | |]; try (apply nothing_decides; by intros (?&?&?&?&?&?&?));
      destruct t as [|b| | |]; try (apply nothing_decides; by intros (?&?&?&?&?&?&?)).
    - apply provided_decides. unfold solves. rewrite Forall_nil, andb_true_iff, !Z.leb_le. naive_solver.
    - intros ways H. simpl in H. passed H. injection H as <-. unfold solves. split.
      + intros (?&(k&<-&K%count_down_spec)%in_each&?%Forall_inv). exists k, a, b. split_and!; (done || lia).
      + intros (k&?&?&?&[= <-]&[= <-]&?). exists [(v, Integer k)]. split; [|by repeat constructor].
        apply in_each. exists k. split; [done|]. apply count_down_spec. lia.
  Qed.

  Lemma multiply_commutes s t : apply_binary Multiply s t = apply_binary Multiply t s.
  Proof. destruct s, t; simpl; by rewrite 1?Z.mul_comm. Qed.

  Lemma solutions_decide e c : extends σ e → decides (solutions e c) (satisfied σ c).
  Proof.
    intros E. assert (K : ∀ a t, known e a = Some t → value σ a = t) by eauto using known_value.
    destruct c as [| |r a b|v m f parts|v op a|v op a b|v low high]; try done; simpl.
    - destruct (known e a) eqn:A, (known e b) eqn:B; rewrite ?(K _ _ A), ?(K _ _ B); destruct r; try done;
        apply provided_decides; unfold solves; simpl; rewrite ?bool_decide_eq_true, ?Forall_singleton, ?Forall_nil;
        simpl; intuition congruence.
    - destruct (known e v) as [t|] eqn:V; [rewrite (K _ _ V); destruct t; try by apply nothing_decides|].
      + apply provided_decides. rewrite bool_decide_eq_true. split.
        * intros [(->&->&?) ?]. f_equal. symmetry. by apply solves_combine.
        * intros [= -> -> ->]. rewrite map_length. auto using solves_own.
      + destruct (all_known _) as [xs|] eqn:A; [|done]. apply all_known_spec in A.
        pose proof (known_agree σ e parts E) as H. rewrite A in H. apply agree_known in H as ->.
        apply provided_decides. unfold solves. rewrite Forall_singleton. tauto.
    - destruct (known e a) eqn:A; [rewrite (K _ _ A); by apply assign_decides|].
      destruct (known e v) as [r|] eqn:V; [rewrite (K _ _ V)|done]. destruct op; try done. apply assign_decides.
      destruct r, (value σ a); simpl; split; intros; simplify_eq; by rewrite ?Z.opp_involutive, ?negb_involutive.
    - destruct (known e a) as [s|] eqn:A, (known e b) as [t|] eqn:B; rewrite ?(K _ _ A), ?(K _ _ B);
        [apply compute_decides| | |done];
        (destruct (known e v) as [r|] eqn:V; [rewrite (K _ _ V)|done]); destruct op; try done;
        try apply quotient_decides; try (rewrite multiply_commutes; apply quotient_decides); apply assign_decides;
        lazymatch goal with |- _ = Some ?x ↔ _ => destruct x end; destruct r; try destruct s; try destruct t;
        try done; simpl; split; intros [= ?]; do 2 f_equal; lia.
    - destruct (known e low) eqn:A, (known e high) eqn:B; try done. rewrite (K _ _ A), (K _ _ B).
      apply between_decides, K.
  Qed.
End solutions.

(** * The order of a join *)

Definition is_bound (bound : list N) (a : operand) : bool :=
  match a with Constant _ => true | Variable_ v => existsb (N.eqb v) bound end.

Definition variables (xs : list operand) : list N := flat_map (λ a, match a with Variable_ v => [v] | _ => [] end) xs.

Definition mentions (c : condition) : list operand :=
  match c with
  | Premise _ xs => xs | Not p => flat_map leaves (snd p) | Compare _ a b | Unary a _ b => [a; b]
  | Build v _ _ parts => v :: parts | Binary v _ a b | Interval v a b => [v; a; b]
  end.

Definition is_ready (bound : list N) (c : condition) : bool :=
  let has := is_bound bound in
  let is_factor a := match a with Constant t => bool_decide (t ≠ Integer 0) | _ => false end in
  match c with
  | Premise _ _ => true
  | Not _ => false
  | Compare Equal a b | Unary a Negate b => has a || has b
  | Compare _ a b | Interval _ a b => has a && has b
  | Build v _ _ parts => has v || forallb has parts
  | Unary _ _ a => has a
  | Binary v op a b =>
      has a && has b ||
      has v && match op with Add | Subtract => has a || has b | Multiply => is_factor a || is_factor b | _ => false end
  end.

(** Each condition, with the variables that are bound when its turn comes. *)
Fixpoint turns (bound : list N) (cs : list condition) : list (list N * condition) :=
  match cs with [] => [] | c :: cs => (bound, c) :: turns (variables (mentions c) ++ bound) cs end.

(** * The join *)

Section join.
  Context (L : listing) (X : indexes) (complete_indexes : finds_all L X).

  Definition c3a_reached_premise_is_covered p mask ix (xs : list operand) (e : values) : result (list values) :=
    let given := map (known e) xs in
    require vouches L p given else C3a in
    match search L p mask ix given with
    | Some found => Ok (bind_each e (each (combine xs) found))
    | None => Rejected C2a
    end.

  Definition solve (c : condition) (e : values) : result (list values) :=
    let! ways := solutions e c in Ok (bind_each e ways).

  Definition advance (bound : list N) (c : condition) (es : list values) : result (list values) :=
    match c with
    | Premise p xs =>
        let mask := map (is_bound bound) xs in
        gather (c3a_reached_premise_is_covered p mask (index_on X p mask) xs) es
    | _ => gather (solve c) es
    end.

  Fixpoint join (bound : list N) (cs : list condition) (es : list values) : result (list values) :=
    match cs with
    | [] => Ok es
    | c :: cs => let! next := advance bound c es in join (variables (mentions c) ++ bound) cs next
    end.

  Definition is_met (σ : N → term) (c : condition) : Prop := satisfied σ c ∧ ∀ l, In l (premise_of σ c) → covered L l.
  Definition lacks (σ : N → term) (c : condition) : Prop :=
    ∃ l, In l (premise_of σ c) ∧ covered L l ∧ is_member L l = false.
  Definition among (σ : N → term) (es : list values) : Prop := ∃ e, In e es ∧ extends σ e.

  Lemma among_bind_each σ e ways : among σ (bind_each e ways) ↔ extends σ e ∧ ∃ qs, In qs ways ∧ solves σ qs.
  Proof.
    unfold among. setoid_rewrite in_bind_each. split.
    - intros (e'&(qs&?&?)&?). destruct (proj1 (bind_spec σ qs e)); eauto.
    - intros (?&qs&?&?). destruct (proj2 (bind_spec σ qs e)) as (?&?&?); eauto.
  Qed.

  Definition refines σ c (step : values → result (list values)) : Prop :=
    ∀ e next, step e = Ok next →
      (among σ next → extends σ e ∧ is_met σ c) ∧ (extends σ e → satisfied σ c → among σ next ∨ lacks σ c).

  Lemma solve_refines σ c : refines σ c (solve c).
  Proof.
    intros e next H. unfold solve in H. destruct (solutions e c) as [ways|] eqn:S; simplify_eq.
    pose proof (λ E, solutions_decide σ e c E ways S) as D. rewrite among_bind_each. split; [|tauto].
    intros [? ?]. split; [done|]. split; [tauto|by destruct c].
  Qed.

  Lemma premise_refines σ p mask xs :
    refines σ (Premise p xs) (c3a_reached_premise_is_covered p mask (index_on X p mask) xs).
  Proof.
    intros e next H. unfold c3a_reached_premise_is_covered in H. cbv zeta in H. passed H. injection H as <-.
    assert (C : extends σ e → covered L (p, map (value σ) xs)) by eauto using vouches_for_each, known_agree.
    rewrite among_bind_each. split.
    - intros [E _]. split_and!; [done|]. split; [done|]. intros ? [<-|[]]. auto.
    - intros E _. destruct (is_member L (p, map (value σ) xs)) eqn:M; [left|right; eexists; simpl; eauto].
      split; [done|]. eexists. split; [|apply (solves_own σ xs)]. apply in_each. eauto using known_agree.
  Qed.

  Lemma advance_spec σ bound c es next : advance bound c es = Ok next →
    (among σ next → among σ es ∧ is_met σ c) ∧ (among σ es → satisfied σ c → among σ next ∨ lacks σ c).
  Proof.
    intros H. assert (∃ step, refines σ c step ∧ gather step es = Ok next) as (step&R&G).
    { destruct c; eexists; (split; [|exact H]); auto using solve_refines, premise_refines. }
    split.
    - intros (e'&(e&ys&?&S&?)%(gather_sound _ G)&?). destruct (proj1 (R _ _ S)); [by exists e'|]. split; [by exists e|done].
    - intros (e&(ys&S&?)%(gather_complete _ G)&?) ?. destruct (proj2 (R _ _ S)) as [(e'&?&?)|]; auto.
      left. exists e'. auto.
  Qed.

  Theorem join_spec σ cs : ∀ bound es all, join bound cs es = Ok all →
    (among σ all → among σ es ∧ ∀ c, In c cs → is_met σ c) ∧
    (among σ es → (∀ c, In c cs → satisfied σ c) → among σ all ∨ ∃ c, In c cs ∧ lacks σ c).
  Proof.
    induction cs as [|c cs IH]; simpl; intros bound es all H; [naive_solver|].
    destruct (advance bound c es) as [next|] eqn:A; [|done].
    apply (advance_spec σ) in A as [A1 A2]. apply IH in H as [H1 H2]. clear IH. split.
    - intros [[? ?]%A1 ?]%H1. split; [done|]. intros ? [<-|?]; auto.
    - intros ? ?. destruct A2; eauto. destruct H2 as [|(?&?&?)]; eauto.
  Qed.
End join.
