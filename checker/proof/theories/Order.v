(** Terms are in a total order, so an aggregate does not depend on the order of its tuples. *)

From Disputa Require Export Terms.

(** How s stands to t, t to u, and s to u. *)
Definition chain (a b c : comparison) : Prop := (a = Eq → c = b) ∧ (b = Eq → c = a) ∧ (a = b → c = a).

Lemma chain_or_else a b c a' b' c' :
  chain a b c → (a = Eq → b = Eq → chain a' b' c') → chain (a or_else a') (b or_else b') (c or_else c').
Proof. unfold chain. destruct a, b, c; intuition congruence. Qed.

Lemma nat_chain a b c : chain (Nat.compare a b) (Nat.compare b c) (Nat.compare a c).
Proof. unfold chain. destruct (Nat.compare_spec a b), (Nat.compare_spec b c), (Nat.compare_spec a c); done || lia. Qed.

Lemma integer_chain a b c : chain (Z.compare a b) (Z.compare b c) (Z.compare a c).
Proof. unfold chain. destruct (Z.compare_spec a b), (Z.compare_spec b c), (Z.compare_spec a c); done || lia. Qed.

Lemma name_chain a b c : chain (N.compare a b) (N.compare b c) (N.compare a c).
Proof. rewrite <- !N2Z.inj_compare. apply integer_chain. Qed.

Definition each_in_order := fix each xs ys := match xs, ys with x :: xs, y :: ys => order x y or_else each xs ys | _, _ => Eq end.

Definition within_rank (s t : term) : comparison :=
  match s, t with
  | Integer a, Integer b => Z.compare a b
  | Text a, Text b => N.compare a b
  | Compound m f xs, Compound n g ys =>
      Bool.compare m n or_else Nat.compare (length xs) (length ys) or_else N.compare f g or_else each_in_order xs ys
  | _, _ => Eq
  end.

Lemma order_by_rank s t : order s t = Nat.compare (rank s) (rank t) or_else within_rank s t.
Proof. by destruct s. Qed.

Lemma same_rank s t : Nat.compare (rank s) (rank t) = Eq →
  match s with
  | Integer _ => ∃ b, t = Integer b | Text _ => ∃ b, t = Text b | Compound _ _ _ => ∃ n g ys, t = Compound n g ys | _ => t = s
  end.
Proof. destruct s as [| | |? ? []|], t as [| | |? ? []|]; try done; eauto. Qed.

Theorem order_is_transitive s : ∀ t u, chain (order s t) (order t u) (order s u).
Proof.
  induction s as [|a|a|m f xs IH|] using term_induction; intros t u; rewrite !order_by_rank;
    (apply chain_or_else; [apply nat_chain|]); intros T%same_rank U%same_rank; cbv beta iota in T.
  1, 5: by subst t; cbv beta iota in U; subst u.
  1, 2: destruct T as [b ->], U as [c ->]; first [apply integer_chain|apply name_chain].
  destruct T as (n&g&ys&->), U as (o&h&zs&->). cbn [within_rank].
  apply chain_or_else; [by destruct m, n, o|intros _ _].
  apply chain_or_else; [apply nat_chain|intros Y%Nat.compare_eq Z%Nat.compare_eq].
  apply chain_or_else; [apply name_chain|intros _ _]. revert ys zs Y Z.
  induction IH as [|x xs ? _ IH]; intros [] [] [=] [=]; [done|]. cbn [each_in_order]. apply chain_or_else; auto.
Qed.

Lemma opposite_or_else a b : CompOpp (a or_else b) = CompOpp a or_else CompOpp b.
Proof. by destruct a. Qed.

Theorem order_is_antisymmetric s : ∀ t, order t s = CompOpp (order s t).
Proof.
  induction s as [|a|a|m f xs IH|] using term_induction; intros t; rewrite !order_by_rank, opposite_or_else, <- Nat.compare_antisym;
    (destruct (Nat.compare _ _); [|done..]); destruct t as [| | |n g ys|]; try done;
      [apply Z.compare_antisym|apply N.compare_antisym|].
  cbn [within_rank]. rewrite !opposite_or_else, <- Nat.compare_antisym, <- N.compare_antisym.
  replace (CompOpp (each_in_order xs ys)) with (each_in_order ys xs); [by destruct m, n|]. revert ys.
  induction IH as [|x xs H _ IH]; intros []; try done. cbn [each_in_order]. by rewrite opposite_or_else, H, IH.
Qed.

Lemma both_equal a b : a or_else b = Eq → a = Eq ∧ b = Eq.
Proof. by destruct a. Qed.

Theorem order_is_total s : ∀ t, order s t = Eq → s = t.
Proof.
  induction s as [|a|a|m f xs IH|] using term_induction; intros t; rewrite order_by_rank; intros [T%same_rank E]%both_equal;
    [done|destruct T as [b ->]; f_equal; by apply Z.compare_eq|destruct T as [b ->]; f_equal; by apply N.compare_eq| |done].
  destruct T as (n&g&ys&->). apply both_equal in E as [? [Y%Nat.compare_eq [->%N.compare_eq E]%both_equal]%both_equal].
  f_equal; [by destruct m, n|]. revert ys Y E. induction IH as [|x xs ? _ IH]; intros [] [=]; [done|].
  intros [? ?]%both_equal. f_equal; auto.
Qed.

Lemma extreme_commutes side s t u : side ≠ Eq → extreme side s (extreme side t u) = extreme side t (extreme side s u).
Proof.
  pose proof (order_is_transitive s t u) as A. pose proof (order_is_transitive t s u) as B.
  pose proof (order_is_total s t). pose proof (order_is_antisymmetric s t) as O. unfold extreme, chain in *.
  destruct A as (_&_&A), B as (_&_&B). intros ?.
  destruct (decide (order t u = side)), (decide (order s u = side)); repeat case_decide; try done.
  1, 2: rewrite O in *; rewrite H; [done|]; by destruct (order s t), side.
  - rewrite A in * by congruence. congruence.
  - rewrite B in * by congruence. congruence.
Qed.

Lemma folds_alike {A B} (f : A → B → B) start xs ys :
  (∀ x y z, f x (f y z) = f y (f x z)) → Permutation xs ys → foldr f start xs = foldr f start ys.
Proof. intros ?. induction 1; simpl; congruence. Qed.

Theorem value_is_of_a_set a X Y : Permutation X Y → value_of a X = value_of a Y.
Proof.
  intros H. unfold value_of. eapply Permutation_map in H.
  destruct (computes a); simpl; [by rewrite H|f_equal|f_equal|..]; apply folds_alike; try exact H; intros;
    first [lia|by apply extreme_commutes].
Qed.
