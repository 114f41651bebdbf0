(** A check gives a value, or the numbered condition that failed. With the last two it has given up. *)

From Disputa Require Export Definitions.

Inductive fault :=
  | F3 | C1 | C2a | C2b | C3a | C3b | C4 | C6a | C6b | C7
  | G1 | G2 | G3
  | S1 | S2 | S3 | S4 | S5a | S5b
  | R1c | R2a | R2b | R3 | R4 | R5 | R6 | R7a | R7c | R8
  | V1a | V1b | V2b | V3
  | Limit | Unsettled.

Inductive result (A : Type) := Ok (a : A) | Rejected (why : fault).
Arguments Ok {A}. Arguments Rejected {A}.

Notation "'let!' x := a 'in' b" := (match a with Ok x => b | Rejected why => Rejected why end)
  (at level 200, x pattern, a at level 100, b at level 200, only parsing).
Notation "'require' test 'else' why 'in' b" := (if test : bool then b else Rejected why)
  (at level 200, test at level 100, why at level 9, b at level 200, only parsing).

(** Takes apart the checks that a hypothesis says have passed. *)
Ltac passed H :=
  repeat lazymatch type of H with
  | (if ?test then _ else Rejected _) = Ok _ => destruct test eqn:?; [|discriminate H]
  | (match ?a with Ok _ => _ | Rejected _ => _ end) = Ok _ => destruct a eqn:?; [|discriminate H]
  | (match ?a with Some _ => _ | None => Rejected _ end) = Ok _ => destruct a eqn:?; [|discriminate H]
  | (let (_, _) := ?a in _) = Ok _ => destruct a eqn:?
  end.

Definition present {A} (o : option A) : bool := if o then true else false.
Definition is_nil {A} (xs : list A) : bool := if xs then true else false.

Lemma is_nil_true {A} (xs : list A) : is_nil xs = true ↔ xs = [].
Proof. by destruct xs. Qed.

Lemma all_in {A} {f : A → bool} {xs} : forallb f xs = true → ∀ x, In x xs → f x = true.
Proof. apply forallb_forall. Qed.

Lemma in_rev_append {A} (x : A) xs ys : In x (rev_append xs ys) ↔ In x xs ∨ In x ys.
Proof. by rewrite rev_append_rev, in_app_iff, <- in_rev. Qed.

(** The loops below keep the stack shallow, since a list can have millions of entries. *)
Section gather.
  Context {A B : Type} (f : A → result (list B)).

  Fixpoint gather_onto (xs : list A) (found : list B) : result (list B) :=
    match xs with [] => Ok found | x :: xs => let! ys := f x in gather_onto xs (rev_append ys found) end.

  Definition gather xs := gather_onto xs [].

  Lemma gather_onto_spec xs : ∀ found all, gather_onto xs found = Ok all →
    (∀ x, In x xs → ∃ ys, f x = Ok ys) ∧
    ∀ y, In y all ↔ In y found ∨ ∃ x ys, In x xs ∧ f x = Ok ys ∧ In y ys.
  Proof.
    induction xs as [|x xs IH]; simpl; intros found all H; [naive_solver|].
    passed H. apply IH in H as [? H]. split; [naive_solver|]. intros y. rewrite H, in_rev_append. clear IH H.
    split; [intros [[?|?]|(?&?&?&?&?)]; eauto 9|intros [?|(?&ys&[<-|?]&?&?)]; eauto 9].
    do 2 left. congruence.
  Qed.

  Lemma gather_sound {xs all y} : gather xs = Ok all → In y all → ∃ x ys, In x xs ∧ f x = Ok ys ∧ In y ys.
  Proof. by intros [_ H]%gather_onto_spec [[]|]%H. Qed.

  Lemma gather_complete {xs all x} : gather xs = Ok all → In x xs → ∃ ys, f x = Ok ys ∧ ∀ y, In y ys → In y all.
  Proof. intros [E H]%gather_onto_spec X. destruct (E x X) as [ys ?]. exists ys. split; [done|]. intros. apply H. eauto 6. Qed.
End gather.

Definition keep {A} (f : A → bool) (xs : list A) : list A :=
  rev_append (fold_left (λ kept x, if f x then x :: kept else kept) xs []) [].

Lemma keep_is_filter {A} (f : A → bool) xs : keep f xs = List.filter f xs.
Proof.
  unfold keep. change (List.filter f xs) with (rev_append [] (List.filter f xs)). generalize (@nil A) at 1 3.
  induction xs as [|x xs IH]; intros kept; simpl; [done|]. rewrite IH. by destruct (f x).
Qed.

Lemma in_keep {A} (f : A → bool) xs x : In x (keep f xs) ↔ In x xs ∧ f x = true.
Proof. rewrite keep_is_filter. apply filter_In. Qed.

Definition each {A B} (f : A → B) (xs : list A) : list B := rev_append (fold_left (λ ys x, f x :: ys) xs []) [].

Lemma each_is_map {A B} (f : A → B) xs : each f xs = map f xs.
Proof.
  unfold each. change (map f xs) with (rev_append [] (map f xs)). generalize (@nil B) at 1 3.
  induction xs as [|x xs IH]; intros ys; simpl; [done|]. by rewrite IH.
Qed.

Lemma in_each {A B} (f : A → B) xs y : In y (each f xs) ↔ ∃ x, f x = y ∧ In x xs.
Proof. rewrite each_is_map. apply in_map_iff. Qed.

Fixpoint traverse {A B} (f : A → result B) (xs : list A) : result (list B) :=
  match xs with [] => Ok [] | x :: xs => let! y := f x in let! ys := traverse f xs in Ok (y :: ys) end.

Lemma traverse_spec {A B} (f : A → result B) xs : ∀ ys, traverse f xs = Ok ys → Forall2 (λ x y, f x = Ok y) xs ys.
Proof. induction xs; simpl; intros ys H; passed H; simplify_eq; auto. Qed.

Lemma paired_left {A B} {R : A → B → Prop} {xs ys x} : Forall2 R xs ys → In x xs → ∃ y, In y ys ∧ R x y.
Proof. induction 1; simpl; naive_solver. Qed.

Lemma paired_right {A B} {R : A → B → Prop} {xs ys y} : Forall2 R xs ys → In y ys → ∃ x, In x xs ∧ R x y.
Proof. induction 1; simpl; naive_solver. Qed.
