(** Hash tries that keep a list of values for each key. No proof depends on the hash being good. *)

From Disputa Require Export Result.

Class Hash (K : Type) := hash : K → N.

Inductive quarter := Q0 | Q1 | Q2 | Q3.

(** The digits of a number in base 4, the highest first, so that neighbours share most of a path. *)
Fixpoint digits (fuel : nat) (h : N) (path : list quarter) : list quarter :=
  match fuel with
  | O => path
  | S fuel =>
      if (h =? 0)%N then path else
      let half := N.div2 h in
      digits fuel (N.div2 half)
        ((if N.odd half then if N.odd h then Q3 else Q2 else if N.odd h then Q1 else Q0) :: path)
  end.

Definition depth : nat := 10.

Inductive table (K V : Type) := Empty | Node (bucket : list (K * list V)) (t0 t1 t2 t3 : table K V).
Arguments Empty {K V}. Arguments Node {K V}.

Section table.
  Context {K V : Type} `{EqDecision K} `{Hash K}.

  Fixpoint in_bucket (k : K) (bucket : list (K * list V)) : list V :=
    match bucket with [] => [] | (k', vs) :: rest => if decide (k = k') then vs else in_bucket k rest end.

  Fixpoint to_bucket (k : K) (v : V) (bucket : list (K * list V)) : list (K * list V) :=
    match bucket with
    | [] => [(k, [v])]
    | (k', vs) :: rest => if decide (k = k') then (k', v :: vs) :: rest else (k', vs) :: to_bucket k v rest
    end.

  Fixpoint bucket_at (path : list quarter) (t : table K V) : list (K * list V) :=
    match t, path with
    | Empty, _ => []
    | Node bucket _ _ _ _, [] => bucket
    | Node _ t0 t1 t2 t3, q :: path => bucket_at path match q with Q0 => t0 | Q1 => t1 | Q2 => t2 | Q3 => t3 end
    end.

  Definition blank : table K V := Node [] Empty Empty Empty Empty.

  Fixpoint add_at (path : list quarter) (k : K) (v : V) (t : table K V) : table K V :=
    match (if t then blank else t) with
    | Empty => Empty
    | Node b t0 t1 t2 t3 =>
        match path with
        | [] => Node (to_bucket k v b) t0 t1 t2 t3
        | Q0 :: path => Node b (add_at path k v t0) t1 t2 t3
        | Q1 :: path => Node b t0 (add_at path k v t1) t2 t3
        | Q2 :: path => Node b t0 t1 (add_at path k v t2) t3
        | Q3 :: path => Node b t0 t1 t2 (add_at path k v t3)
        end
    end.

  (** The newest value comes first. *)
  Definition find (t : table K V) (k : K) : list V := in_bucket k (bucket_at (digits depth (hash k) []) t).
  Definition add (k : K) (v : V) (t : table K V) : table K V := add_at (digits depth (hash k) []) k v t.
  Definition has (t : table K V) (k : K) : bool := negb (is_nil (find t k)).

  Lemma in_to_bucket k k' v b : in_bucket k' (to_bucket k v b) = if decide (k' = k) then v :: in_bucket k' b else in_bucket k' b.
  Proof. induction b as [|[] b IH]; simpl; repeat (case_decide; simpl); congruence. Qed.

  Lemma bucket_at_empty path : bucket_at path Empty = [].
  Proof. by destruct path. Qed.

  Lemma bucket_at_same k v path : ∀ t, bucket_at path (add_at path k v t) = to_bucket k v (bucket_at path t).
  Proof. induction path as [|[] path IH]; intros []; simpl; by rewrite ?IH, ?bucket_at_empty. Qed.

  Lemma bucket_at_other k k' v path : k' ≠ k → ∀ other t,
    in_bucket k' (bucket_at other (add_at path k v t)) = in_bucket k' (bucket_at other t).
  Proof.
    intros N. induction path as [|[] path IH]; intros [|[] other] []; simpl;
      by rewrite ?IH, ?in_to_bucket, ?bucket_at_empty, ?decide_False.
  Qed.

  Lemma find_empty k : find Empty k = [].
  Proof. unfold find. by rewrite bucket_at_empty. Qed.

  Lemma find_add k v t k' : find (add k v t) k' = if decide (k' = k) then v :: find t k' else find t k'.
  Proof.
    unfold find, add. case_decide; [subst|by apply bucket_at_other].
    by rewrite bucket_at_same, in_to_bucket, decide_True.
  Qed.

  Lemma has_true t k : has t k = true ↔ ∃ v, In v (find t k).
  Proof. unfold has. destruct (find t k); simpl; naive_solver. Qed.

  Lemma has_empty k : has Empty k = false.
  Proof. unfold has. by rewrite find_empty. Qed.

  Lemma has_add k v t k' : has (add k v t) k' = true ↔ k' = k ∨ has t k' = true.
  Proof. unfold has. rewrite find_add. case_decide; naive_solver. Qed.

  Definition group_by {A} (key : A → K) (val : A → V) (xs : list A) : table K V :=
    fold_left (λ t x, add (key x) (val x) t) xs Empty.

  Lemma in_group_by {A} (key : A → K) (val : A → V) xs k v :
    In v (find (group_by key val xs) k) ↔ ∃ x, In x xs ∧ key x = k ∧ val x = v.
  Proof.
    unfold group_by. induction xs as [|x xs IH] using rev_ind; simpl; [rewrite find_empty; naive_solver|].
    rewrite fold_left_app. simpl. rewrite find_add. setoid_rewrite in_app_iff.
    case_decide; simpl; rewrite IH; clear IH; naive_solver.
  Qed.

  Lemma has_group_by {A} (key : A → K) (val : A → V) xs k :
    has (group_by key val xs) k = true ↔ ∃ x, In x xs ∧ key x = k.
  Proof. rewrite has_true. setoid_rewrite in_group_by. naive_solver. Qed.
End table.

Global Opaque find add.
Arguments has : simpl never.
Arguments group_by : simpl never.

Section sets.
  Context {K : Type} `{EqDecision K} `{Hash K}.

  Definition set_of (xs : list K) : table K unit := group_by id (λ _, tt) xs.

  Lemma has_set_of xs k : has (set_of xs) k = true ↔ In k xs.
  Proof. unfold set_of. rewrite has_group_by. naive_solver. Qed.

  Fixpoint distinct_from (seen : table K unit) (xs : list K) : bool :=
    match xs with [] => true | x :: xs => if has seen x then false else distinct_from (add x tt seen) xs end.

  Definition distinct : list K → bool := distinct_from Empty.

  Lemma distinct_spec xs : distinct xs = true → List.NoDup xs.
  Proof.
    enough (∀ seen, distinct_from seen xs = true → List.NoDup xs ∧ ∀ x, In x xs → has seen x ≠ true) by naive_solver.
    induction xs as [|x xs IH]; simpl; intros seen D; [split; [constructor|done]|].
    destruct (has seen x) eqn:E; [done|]. apply IH in D as [? D]. setoid_rewrite has_add in D.
    split; [constructor; naive_solver|]. intros y [<-|?]; [congruence|naive_solver].
  Qed.

  Fixpoint unique_from (seen : table K unit) (xs kept : list K) : list K :=
    match xs with
    | [] => kept
    | x :: xs => if has seen x then unique_from seen xs kept else unique_from (add x tt seen) xs (x :: kept)
    end.

  Definition unique (xs : list K) : list K := unique_from Empty xs [].

  Lemma unique_spec xs : List.NoDup (unique xs) ∧ ∀ x, In x (unique xs) ↔ In x xs.
  Proof.
    enough (∀ seen kept, List.NoDup kept → (∀ x, has seen x = true ↔ In x kept) →
              List.NoDup (unique_from seen xs kept) ∧ ∀ x, In x (unique_from seen xs kept) ↔ In x xs ∨ In x kept) as E.
    { destruct (E Empty []) as [? S]; [constructor|intros; by rewrite has_empty|]. setoid_rewrite S. simpl. naive_solver. }
    induction xs as [|x xs IH]; simpl; intros seen kept ? S; [naive_solver|]. destruct (has seen x) eqn:E.
    - apply S in E. destruct (IH seen kept) as [? M]; [done..|]. setoid_rewrite M. clear IH M S. naive_solver.
    - destruct (IH (add x tt seen) (x :: kept)) as [? M]; [constructor; [by rewrite <- S, E|done]|..].
      + intros y. rewrite has_add, S. simpl. intuition.
      + setoid_rewrite M. simpl. split; [done|tauto].
  Qed.
End sets.

(** A prime just below 4 ^ [depth], and a factor that keeps small pairs apart. *)
Definition modulus : N := 1048573.
Definition factor : N := 1021.
Definition mix (h k : N) : N := ((h * factor + k) mod modulus)%N.

Global Instance hash_number : Hash N := λ n, n.
Global Instance hash_bool : Hash bool := λ b, if b then 1%N else 0%N.
Global Instance hash_list {A} `{Hash A} : Hash (list A) := λ xs, fold_left (λ h x, mix h (hash x)) xs 0%N.
Global Instance hash_pair {A B} `{Hash A} `{Hash B} : Hash (A * B) := λ p, mix (hash (fst p)) (hash (snd p)).

(** Each entry with its position. *)
Fixpoint number_onto {A} (next : N) (xs : list A) (done : list (N * A)) : list (N * A) :=
  match xs with [] => rev_append done [] | x :: xs => number_onto (N.succ next) xs ((next, x) :: done) end.

Definition numbered {A} (xs : list A) : list (N * A) := number_onto 0 xs [].

Lemma in_numbered {A} (xs : list A) k x : In (k, x) (numbered xs) ↔ nth_error xs (N.to_nat k) = Some x.
Proof.
  enough (∀ next done, In (k, x) (number_onto next xs done) ↔
            In (k, x) done ∨ ∃ j, nth_error xs j = Some x ∧ N.to_nat k = N.to_nat next + j) as E.
  { unfold numbered. rewrite E. simpl. naive_solver. }
  induction xs as [|y xs IH]; intros next done; simpl.
  - rewrite in_rev_append. split; [naive_solver|]. intros [?|([]&[=]&_)]. auto.
  - rewrite IH. simpl. split.
    + intros [[[= -> ->]|?]|(j&?&?)]; [right; exists 0|auto|right; exists (S j)]; split; (done || lia).
    + intros [?|([|j]&E&?)]; simpl in *; [auto| |right; exists j; split; [done|lia]].
      left; left. f_equal; [lia|congruence].
Qed.

Lemma numbered_once {A} (xs : list A) k x y : In (k, x) (numbered xs) → In (k, y) (numbered xs) → x = y.
Proof. rewrite !in_numbered. congruence. Qed.

Lemma in_unnumbered {A} (xs : list A) x : In x xs ↔ ∃ k, In (k, x) (numbered xs).
Proof.
  setoid_rewrite in_numbered. split; [|intros []; by eapply nth_error_In].
  intros [j ?]%In_nth_error. exists (N.of_nat j). by rewrite Nat2N.id.
Qed.

Global Opaque numbered.
